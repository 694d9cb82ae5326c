"""What the patient reads and hears, in their own language."""

import json
from collections.abc import Mapping, Sequence
from functools import cache
from string import Formatter
from typing import Any

from pydantic import BaseModel, ConfigDict

from models.errors import InputError
from models.language.folders import DEFAULT_LANGUAGE, language_file, naming_faults, require_language
from models.translation import _
from paradigms.symbols import DELETE, SPACE, label_of

_BY_KEY = ("labels", "prompts", "signs", "scripts", "vocabulary")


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
        """Returns the options in words: a stretch of letters by its ends, and all else by name."""
        letters = [symbol for symbol in symbols if len(symbol) == 1 and symbol.isalnum()]
        if len(letters) <= 3:
            return ", ".join(self.spoken(symbol, labels) for symbol in symbols)
        others = [self.spoken(symbol, labels) for symbol in symbols if symbol not in letters]
        first, last = (self.spoken(letters[end], labels) for end in (0, -1))
        return ", ".join([f"{first} {self.prompts['to']} {last}", *others])


@cache
def wording(language: str) -> Wording:
    """Returns a language's wording. What its folder lacks is said in the default language, not left out."""
    content = stated_wording(DEFAULT_LANGUAGE)
    own = stated_wording(require_language(language))
    prompts = content["prompts"]
    with naming_faults(language_file(language, "wording.json")):
        for field, value in own.items():
            content[field] = content[field] | value if field in _BY_KEY else value
        words = Wording(language=language, **content)
        # Otherwise a translated placeholder would fail only in the middle of a conversation.
        for key, text in prompts.items():
            if _placeholders(words.prompts[key]) - _placeholders(text):
                raise InputError(
                    _("'{key}' must keep the placeholders of: {text}").format(key=key, text=text)
                )
    return words


def _placeholders(text: str) -> set[str]:
    return {name for _text, name, _format, _conversion in Formatter().parse(text) if name is not None}


def stated_wording(language: str) -> dict[str, Any]:
    """Returns what a language's own `wording.json` holds."""
    path = language_file(language, "wording.json")
    with naming_faults(path):
        return dict(json.loads(path.read_bytes())) if path.is_file() else {}
