"""The caregiver's first page."""

from PySide6.QtGui import QShowEvent

from models.translation import _
from screens.caregiver.handover import HandoverPanel
from screens.caregiver.panels import Panel, centred
from screens.forms.sheets import TalkSheetForm, save_caregiver_sheet
from screens.widgets import button, column, label, row, set_or_hide
from workstation.sessions.preparation import fallback_steps, start_hint


class StartPanel(Panel):
    """The one button that starts the day, with the handover beside it."""

    def build(self) -> None:
        session = self.session
        self._hint, self._fallback = centred("", "answer"), centred("", "quiet")
        self._trouble = label(role="problem")
        start = self.big_button(_("Start"), session.start, "start")
        name = centred("", "large")
        name.setText(session.patient.name)
        sheets = row(
            None,
            button(
                _("Caregiver's sheet"),
                lambda: save_caregiver_sheet(self, self.bedside, session.patient, self._attempt),
            ),
            button(
                _("How to talk with me"),
                lambda: TalkSheetForm(self, self.bedside, session.patient, self._attempt),
            ),
            None,
        )
        other_way = button(_("Another way"), self.ask_for_way)
        main = column(
            None,
            name,
            row(None, start, None),
            self._hint,
            self._fallback,
            row(None, other_way, None),
            None,
            sheets,
        )
        main.setSpacing(18)
        self._handover = HandoverPanel(session, self.bedside, self._attempt)
        self._handover.setMinimumWidth(380)
        halves = row((main, 3), (self._handover, 2))
        halves.setSpacing(28)
        self.setLayout(column((halves, 1), self._trouble))
        other_way.setVisible(bool(session.ways.others))
        self.setFocusProxy(start)

    def showEvent(self, event: QShowEvent) -> None:
        self.setFocus()

    def refresh(self) -> None:
        ways = self.session.ways.all
        set_or_hide(self._trouble, self.session.trouble)
        self._hint.setText(
            _("The last session ended unexpectedly. What was written is saved: press Start to go on.")
            if self.bedside.watch.unfinished
            else start_hint(ways[0])
        )
        set_or_hide(self._fallback, "\n".join(fallback_steps(ways)))
        self._handover.refresh()
        self._handover.setVisible(not self._handover.is_empty)
