"""The patient's languages, each of which is a folder of data in `resources/languages`."""

import re
import tomllib
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cache
from importlib.resources import files
from importlib.resources.abc import Traversable
from typing import Any

from models.errors import InputError
from models.translation import SOURCE_LANGUAGE, _

_FOLDERS = files("resources").joinpath("languages")

DEFAULT_LANGUAGE = SOURCE_LANGUAGE
"""A patient's language until another is chosen. Its wording and boards fill the gaps in any other folder."""

_PATTERN_KEYS = ("who_wrote", "signatures", "history", "history_fields", "reply_marks")


@dataclass(frozen=True)
class LanguageRules:
    """What a folder's `language.toml` says. Only the name and the alphabet have no default."""

    name: str
    """In English. The windows translate it."""
    alphabet: str
    """The capitals, in the order of their keys."""
    voice: str
    """An eSpeak NG voice. By default it is the folder's name."""
    word_list: str
    """A language of wordfreq. By default it is the folder's name."""

    keyboard: Sequence[str] = ()
    """Rows, with | between their cells. By default the alphabet fills five rows."""
    other_keyboards: Mapping[str, Sequence[str]] = field(default_factory=dict)
    scanning: str = ""
    """The keys with spaces between them, the likeliest first. By default the sentences are counted."""
    morse: Mapping[str, str] = field(default_factory=dict)
    """The codes of the letters beyond A to Z."""
    keypad: Mapping[str, str] = field(default_factory=dict)
    """The telephone key of each small letter that is not one of a to z with an accent."""

    small_letters: Mapping[str, str] = field(default_factory=dict)
    """By their capitals, where Unicode pairs them otherwise."""
    optional_accents: str = ""
    """Small letters whose words are also suggested when the accent is left out."""
    opening_marks: Mapping[str, str] = field(default_factory=dict)
    """What is put before a sentence, by the mark that ends it."""
    capital_nouns: Mapping[str, str] = field(default_factory=dict)
    """Where nouns have capitals: regular expressions for a `noun`, an `article` and an `adjective`."""
    both_spellings: Sequence[str] = ()
    """Words that stay as likely as they were when `spelling.txt` gives them a second spelling."""
    decimal_mark: str = ","
    code_page: str = "cp1252"
    """How Windows saved text before UTF-8."""
    pronunciation: Mapping[str, str] = field(default_factory=dict)
    """Regular expressions for what the voice misreads, each with what it is given instead."""

    vocabulary_size: int = 70_000
    trigram: Mapping[str, str] = field(default_factory=dict)
    """Packages that carry a Sphinx trigram, each with the file's path in it."""
    shortest_stem: int = 0
    """Unlisted words are built from an ending and a known word of at least this length. 0 builds none."""
    harmony_vowels: str = ""
    """The vowels, where a stem's last one decides its endings."""
    between_choices: str = ""
    """A regular expression for the word between the choices of a question."""
    after_choices: str = ""
    """The same for a word that follows each choice."""


@cache
def rules_of(language: str) -> LanguageRules:
    """Returns a language's rules. One without a folder, as of an imported file, has the defaults."""
    if language not in LANGUAGES:
        return LanguageRules(language, "", language, language)
    return _read_rules(language)


def require_language(language: str) -> str:
    """Returns the code, or says which languages there are."""
    if language in FOLDER_FAULTS:
        raise InputError(FOLDER_FAULTS[language])
    if language not in LANGUAGES:
        raise InputError(
            _("There is no language '{language}'; choose from {languages}.").format(
                language=language, languages=", ".join(LANGUAGES)
            )
        )
    return language


def language_file(language: str, name: str) -> Traversable:
    return _FOLDERS.joinpath(language, name)


def language_table(language: str, name: str) -> dict[str, Any]:
    """Returns the content of a TOML file in a language's folder. A file that is not there is empty."""
    path = language_file(language, name)
    with naming_faults(path):
        return tomllib.loads(path.read_text(encoding="utf-8-sig")) if path.is_file() else {}


@contextmanager
def naming_faults(path: Traversable) -> Iterator[None]:
    """Turns an error in reading a translator's file into one that names the file and the cause."""
    try:
        yield
    except UnicodeError as error:
        raise InputError(_("{path} must be saved as UTF-8.").format(path=path)) from error
    except KeyError as error:
        raise InputError(_("{path} lacks {key}.").format(path=path, key=error)) from error
    except (ValueError, TypeError, re.error) as error:
        raise InputError(f"{path}: {error}") from error


def program_wording(key: str) -> list[str]:
    """Returns what mail programs and messengers write in any language, by its key in `exports.toml`."""
    return [entry for table in _export_tables() for entry in table.get(key, ())]


@cache
def _export_tables() -> list[dict[str, Any]]:
    others = tomllib.loads(files("resources").joinpath("exports.toml").read_text(encoding="utf-8"))
    return [*(language_table(language, "exports.toml") for language in LANGUAGES), others]


def language_lines(language: str, name: str) -> list[str]:
    """Returns the lines of a text file in a language's folder."""
    return resource_lines("languages", language, name)


def resource_lines(*path: str) -> list[str]:
    """Returns the lines of a file among the resources, without comments. A missing file has none."""
    file = files("resources").joinpath(*path)
    with naming_faults(file):
        lines = file.read_text(encoding="utf-8-sig").splitlines() if file.is_file() else []
    return [line for line in lines if line.strip() and not line.startswith("#")]


def _read_rules(language: str) -> LanguageRules:
    stated: dict[str, Any] = {"voice": language, "word_list": language}
    stated |= language_table(language, "language.toml")
    blank = LanguageRules("", "", "", "")
    with naming_faults(language_file(language, "language.toml")):
        rules = LanguageRules(**stated)
        for key, value in stated.items():
            default = getattr(blank, key)
            _require_kind(key, value, list if isinstance(default, tuple) else type(default))
    return rules


def _check_exports(language: str) -> None:
    table = language_table(language, "exports.toml")
    with naming_faults(language_file(language, "exports.toml")):
        for key, entries in table.items():
            _require_kind(key, entries, list)
            if key in _PATTERN_KEYS:
                re.compile("|".join(entries))


def _require_kind(key: str, value: object, kind: type) -> None:
    if not isinstance(value, kind):
        example = {str: '"…"', list: '["…", "…"]', dict: '{ "…" = "…" }', int: "123"}[kind]
        raise InputError(_("Write it as {key} = {example}").format(key=key, example=example))


def _find_folders() -> tuple[tuple[str, ...], dict[str, str]]:
    """Returns the usable languages, and what is wrong with each other folder.

    Every patient's run reads two files of all the folders, so a mistake in those leaves that folder out.
    """
    usable = []
    faults = {}
    for folder in _FOLDERS.iterdir():
        if folder.joinpath("language.toml").is_file():
            try:
                _read_rules(folder.name)
                _check_exports(folder.name)
                usable.append(folder.name)
            except InputError as error:
                faults[folder.name] = str(error)
    return tuple(sorted(usable, key=lambda code: (code != DEFAULT_LANGUAGE, code))), faults


LANGUAGES, FOLDER_FAULTS = _find_folders()
