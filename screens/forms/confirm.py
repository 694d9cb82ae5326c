"""Asks before a conversation or an unanswered alarm is left."""

from collections.abc import Callable

from PySide6.QtWidgets import QPushButton, QWidget

from models.translation import _
from screens.forms.form import Form
from screens.widgets import label


class ConfirmForm(Form):
    """A question before something is ended.

    Enter and Escape both cancel, so that a stray key ends nothing.
    """

    main_role = "stop"

    def __init__(self, parent: QWidget, at_stake: str, verb: str, action: Callable[[], object]) -> None:
        super().__init__(parent, _("Are you sure?"))
        self.setMinimumWidth(520)
        self.present(label(at_stake, "answer"), action, verb)
        cancel = next(each for each in self.findChildren(QPushButton) if not each.isDefault())
        cancel.setDefault(True)
        cancel.setFocus()
