"""The forms of a small movement. Settings name them without loading any signal processing."""

from typing import Literal, TypeAlias

Form: TypeAlias = Literal["pulse", "held", "burst"]
