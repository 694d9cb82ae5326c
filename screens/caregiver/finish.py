"""The end of the day's session."""

from PySide6.QtWidgets import QPlainTextEdit, QWidget

from models.translation import Text, _, lazy
from screens.forms.form import Form
from screens.widgets import captioned, choices, column, label, named
from workstation.sessions.caregiver import CaregiverSession

COMFORT: dict[int | None, Text] = {
    None: lazy("Not asked"),
    1: lazy("1: very uncomfortable"),
    2: "2",
    3: "3",
    4: "4",
    5: lazy("5: very comfortable"),
}


class FinishForm(Form):
    """The patient goes on talking while it is open, so that they can still be asked, and can still call."""

    blocks_window = False

    def __init__(self, parent: QWidget, session: CaregiverSession) -> None:
        super().__init__(parent, _("Finish"))
        self.setMinimumWidth(520)
        comfort = choices(_("How comfortable was it for the patient?"), COMFORT)
        note = named(
            _("A note for the clinic"), QPlainTextEdit(tabChangesFocus=True, placeholderText=_("Optional"))
        )
        note.setMaximumHeight(110)
        hint = label(
            _("Tell the patient that you are ending it. They cannot call for help this way afterwards."),
            "quiet",
        )
        body = column(
            captioned(comfort),
            label(_("A note for the clinic, and for whoever presses Start next")),
            note,
            hint,
        )
        self.present(
            body, lambda: session.finish(note.toPlainText().strip(), comfort.currentData()), _("Finish now")
        )
