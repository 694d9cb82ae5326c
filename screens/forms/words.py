"""What a caregiver can change: the phrase board, the names, and the questions of known answer."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QPlainTextEdit, QWidget

from devices.lists import read_list
from models.translation import _
from paradigms.wording import Wording
from screens.file_dialogs import load_button
from screens.forms.form import Form
from screens.widgets import column, label, named, row
from workstation.records.settings import Settings


class WordsForm(Form):
    """Edits the phrase board, the names and the known questions."""

    def __init__(
        self, parent: QWidget, settings: Settings, words: Wording, save: Callable[..., object]
    ) -> None:
        super().__init__(parent, _("Phrases and names"))
        self.resize(1000, 560)
        questions = settings.questions or words.questions
        contents = {
            _("Phrase board"): settings.phrases or words.phrases,
            _("Names and special words"): settings.names,
            _("Questions whose answer is yes"): [question for question, yes in questions.items() if yes],
            _("Questions whose answer is no"): [question for question, yes in questions.items() if not yes],
        }
        boxes = []
        parts = []
        remark = label(role="problem")
        for title, lines in contents.items():
            boxes.append(
                box := named(title, QPlainTextEdit(plainText="\n".join(lines), tabChangesFocus=True))
            )
            load = load_button(self, _("Load: {title}").format(title=title), partial(_load, box), remark)
            parts.append(column(row((label(title, "heading"), 1), load), (box, 1)))

        if settings.boards_file:
            boxes[0].setPlainText(_("The phrases are on the boards now. Edit them there."))
            boxes[0].setEnabled(False)

        def entered() -> None:
            phrases, names, yes, no = (
                [" ".join(line.split()) for line in box.toPlainText().splitlines() if line.strip()]
                for box in boxes
            )
            save(
                phrases=phrases if not settings.boards_file else settings.phrases,
                names=names,
                questions=dict.fromkeys(yes, True) | dict.fromkeys(no, False),
            )

        hint = label(
            _("One on each line. The speller suggests the names. The questions test yes and no."),
            "quiet",
        )
        self.present(column(hint, (row(parts[0], parts[1], column(*parts[2:])), 1), remark), entered)


def _load(box: QPlainTextEdit, path: Path) -> list[str]:
    entries, warnings = read_list(path)
    # As an edit, which can be undone.
    box.selectAll()
    box.insertPlainText("\n".join(entries.values()))
    return warnings
