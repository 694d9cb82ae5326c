"""What the patient reads and hears, in their own language."""

import json
from collections.abc import Mapping, Sequence
from functools import cache
from importlib.resources import files
from typing import Any

from pydantic import BaseModel, ConfigDict

from models.errors import InputError
from models.translation import _
from paradigms.symbols import DELETE, SPACE, label_of

LANGUAGES = ("en", "de", "tr")


class Wording(BaseModel):
    """The labels, prompts and phrases of one patient language."""

    model_config = ConfigDict(frozen=True)

    language: str
    labels: dict[str, str]
    prompts: dict[str, str]
    signs: dict[str, str]
    """Names for what a voice would misread, or pass over in silence."""
    scripts: dict[str, str]
    """What is read to the patient before each block of a screening."""
    vocabulary: dict[str, tuple[str, ...]]
    """Words that are looked for in a caregiver's question, by what they mean."""
    phrases: tuple[str, ...]
    questions: dict[str, bool]
    care: tuple[str, ...]
    """Sentences of daily care, for simulated patients to write."""
    probes: tuple[str, ...]
    """Sentences that the language model has not seen, for forecasts."""

    def spoken(self, symbol: str, labels: Mapping[str, str]) -> str:
        names = {
            SPACE: self.prompts["space"],
            DELETE: self.prompts["delete"],
            **self.labels,
            **labels,
            **self.signs,
        }
        return label_of(symbol, names)

    def spoken_list(self, symbols: Sequence[str], labels: Mapping[str, str]) -> str:
        """A stretch of letters by its ends, and all else by name."""
        letters = [symbol for symbol in symbols if len(symbol) == 1 and symbol.isalnum()]
        if len(letters) <= 3:
            return ", ".join(self.spoken(symbol, labels) for symbol in symbols)
        others = [self.spoken(symbol, labels) for symbol in symbols if symbol not in letters]
        first, last = (self.spoken(letters[end], labels) for end in (0, -1))
        return ", ".join([f"{first} {self.prompts['to']} {last}", *others])


@cache
def wording(language: str) -> Wording:
    """Returns a language's wording, joined from the files in its folder."""
    if language not in LANGUAGES:
        raise InputError(
            _("There is no language '{language}'; choose from {languages}.").format(
                language=language, languages=", ".join(LANGUAGES)
            )
        )
    content: dict[str, Any] = {}
    for part in sorted(files("resources").joinpath("languages", language).iterdir(), key=str):
        if not part.name.endswith(".json"):
            continue
        for field, value in json.loads(part.read_bytes()).items():
            content[field] = content[field] | value if field in content else value
    return Wording(language=language, **content)
