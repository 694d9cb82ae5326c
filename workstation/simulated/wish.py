"""What a simulated patient wants."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Wish:
    kind: Literal["write", "speak", "phrase", "rest", "help", "play", "sleep"]
    """`speak` writes the text and then has it spoken. `sleep` attends to nothing until the next wish."""
    text: str = ""
