"""The operator's language, through gettext. Every layer translates a message where it makes it.

Use `_` in a function, `ngettext` for a plural, `pgettext` where the same English has another meaning
elsewhere, and `lazy` for text that is defined at import. What the patient reads and hears is in
`paradigms.wording` instead, since their language is their own.
"""

import gettext
from dataclasses import dataclass
from importlib.resources import files
from string import Formatter
from typing import TypeAlias

SOURCE_LANGUAGE = "en"
"""The language in which the messages stand in the source."""
_DECIMAL_COMMA = ("de", "tr")
_language = SOURCE_LANGUAGE
_catalogue = gettext.NullTranslations()


def use_language(code: str) -> None:
    """Sets the language of this process. A language without a catalogue gives English."""
    global _language, _catalogue
    _language = SOURCE_LANGUAGE
    _catalogue = gettext.NullTranslations()
    if (compiled := files("resources").joinpath("translations", f"{code}.mo")).is_file():
        with compiled.open("rb") as file:
            _language = code
            _catalogue = gettext.GNUTranslations(file)


def current_language() -> str:
    return _language


def _(message: str) -> str:
    # gettext keeps the catalogue's header under the empty message.
    return _with_commas(_catalogue.gettext(message)) if message else ""


def ngettext(singular: str, plural: str, number: int) -> str:
    return _with_commas(_catalogue.ngettext(singular, plural, number))


def pgettext(context: str, message: str) -> str:
    """Translates a message that has several meanings in English. The context names the one that is meant."""
    return _with_commas(_catalogue.pgettext(context, message))


def decimal(number: float, spec: str = "g") -> str:
    """Formats a number as the operator's language writes it."""
    text = format(number, spec)
    if _language not in _DECIMAL_COMMA:
        return text
    text = text.translate(str.maketrans(".,", ",."))
    return f"%{text[:-1]}" if _language == "tr" and text.endswith("%") else text.replace("%", "\u00a0%")


class _Numbers(Formatter):
    def format_field(self, value: object, format_spec: str) -> str:
        return decimal(value, format_spec) if isinstance(value, int | float) else format(value, format_spec)


class _Template(str):
    """A message whose numbers get the language's decimal mark."""

    def format(self, *args: object, **values: object) -> str:
        return _Numbers().format(self, *args, **values)


def _with_commas(message: str) -> str:
    return _Template(message) if _language in _DECIMAL_COMMA and "{" in message else message


def N_(message: str) -> str:
    """Marks a message that is stored in English, and goes through `_` when it is shown."""
    return message


@dataclass(frozen=True)
class LazyText:
    """A message that is translated when it becomes a string."""

    message: str

    def __str__(self) -> str:
        return f"{_(self.message)}"

    def format(self, **values: object) -> str:
        return _(self.message).format(**values)


def lazy(message: str) -> LazyText:
    return LazyText(message)


Text: TypeAlias = str | LazyText


def english(text: Text) -> str:
    """Returns a text's English form, for storing. `_` translates it again."""
    return text.message if isinstance(text, LazyText) else text
