"""The caregiver's first page."""

from PySide6.QtGui import QShowEvent

from models.translation import _
from screens.caregiver.panels import Panel, centred
from screens.widgets import column, label, row, set_or_hide


class StartPanel(Panel):
    """The one button that starts the day."""

    def build(self) -> None:
        self._hint, self._trouble = centred("", "answer"), label(role="problem")
        start, name = self.big_button(_("Start"), self.session.start, "start"), centred("", "large")
        name.setText(self.session.patient.name)
        self.setLayout(layout := column(None, name, row(None, start, None), self._hint, None, self._trouble))
        layout.setSpacing(28)
        self.setFocusProxy(start)

    def showEvent(self, event: QShowEvent) -> None:
        self.setFocus()

    def refresh(self) -> None:
        set_or_hide(self._trouble, self.session.trouble)
        self._hint.setText(
            _("The last session ended unexpectedly. What was written is saved: press Start to go on.")
            if self.bedside.watch.unfinished
            else _("Put the cap on, switch it on, and press Start.")
        )
