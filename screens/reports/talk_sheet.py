"""The sheet "How to talk with me", with a paper letter board for when the computer fails."""

from collections.abc import Sequence
from pathlib import Path

from models.language.folders import LANGUAGES
from models.translation import current_language
from paradigms.layout import preset_for
from paradigms.symbols import NO, YES
from paradigms.wording import Wording, wording
from screens.reports.document import Document
from screens.widgets import shortened
from workstation.records.rows import Patient
from workstation.records.settings import Settings

_URGENT_PHRASES, _PHRASES_IN_A_ROW = 6, 3
_LONGEST_PHRASE = 90
_STEPS = ("face", "rows", "cells", "write", "guess")


def write_talk_sheet(path: Path, patient: Patient, settings: Settings, phrases: Sequence[str]) -> None:
    """Writes it in the patient's language, and also in the windows' if that is another."""
    own = wording(patient.language)
    readers = wording(current_language()) if current_language() in LANGUAGES else own
    languages = [own] if readers is own else [own, readers]

    def in_each(prompt: str) -> str:
        return " / ".join(words.prompts[prompt] for words in languages)

    sheet = Document(own.prompts["paper_title"], patient)
    sheet.blanks({in_each("paper_yes"): settings.yes_sign, in_each("paper_no"): settings.no_sign})
    sheet.text(own.prompts["paper_opening"], "answer")
    _instruct(sheet, own)
    glosses = {}
    if readers is not own:
        sheet.heading(readers.prompts["paper_title"])
        sheet.text(readers.prompts["paper_opening"])
        _instruct(sheet, readers)
        # The shipped phrases stand in the same order in every language.
        glosses = dict(zip([*_keys(own), *own.phrases], [*_keys(readers), *readers.phrases], strict=True))
    sheet.heading(in_each("paper_board"), new_page=True)
    sheet.board(_board_rows(own, phrases or own.phrases), glosses)
    sheet.save(path, most_pages=2)


def _instruct(sheet: Document, words: Wording) -> None:
    prompts = words.prompts
    sheet.text(prompts["paper_check"])
    sheet.heading(prompts["paper_how"])
    sheet.steps(prompts[f"paper_step_{step}"] for step in _STEPS)
    sheet.text(prompts["paper_no_sign"])


def _keys(words: Wording) -> list[str]:
    others = [words.prompts[name] for name in ("paper_space", "paper_mistake", "paper_end")]
    return [words.labels[YES], words.labels[NO], *others]


def _board_rows(words: Wording, phrases: Sequence[str]) -> list[list[str]]:
    """Returns what is urgent first, since rows are read from the top. The letters lie as in the speller."""
    urgent = [shortened(each, _LONGEST_PHRASE) for each in phrases[:_URGENT_PHRASES]]
    letters = [
        [cell if cell and cell.isalpha() else "" for cell in row] for row in preset_for(words.language)
    ]
    return [
        _keys(words),
        *(urgent[first : first + _PHRASES_IN_A_ROW] for first in range(0, len(urgent), _PHRASES_IN_A_ROW)),
        *letters,
        list("1234567890"),
    ]
