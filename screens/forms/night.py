"""The night's controls, for the caregiver's side panel and the clinician's Communicate page."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from models.translation import _
from screens.widgets import button, column, label, row, set_role, tick
from workstation.engine.presenter import NightOrder
from workstation.sessions.bedside import Bedside
from workstation.sessions.night import NightSession


class NightBox(QWidget):
    """Starts and ends the night, tests a call at night, and shows how long that took."""

    def __init__(self, bedside: Bedside, attempt: Callable[[Callable[[], object]], object]) -> None:
        super().__init__()
        self._night = NightSession(bedside)
        self._attempt = attempt
        # The second half of a double click on All is well would begin a test, in which a call is held back.
        self._toggle = button("", lambda: self._order("end" if self._night.is_on else "start"), once=True)
        self._test = button("", lambda: self._order("end_test" if self._testing else "test"), once=True)
        self._clock = tick(_("Show a dim clock"))
        self._clock.clicked.connect(lambda on: self._order("clock" if on else "no_clock"))
        self._shows_clock = False
        self._sentence = label()
        # A switch that sends Space must not press these.
        for each in (self._toggle, self._test, self._clock):
            each.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        buttons = row((self._toggle, 1), (self._test, 1))
        self.setLayout(layout := column(buttons, row(self._clock, None), self._sentence))
        layout.setSpacing(6)
        self.refresh()

    def refresh(self) -> None:
        night = self._night
        status = self._night.status
        self.setEnabled(night.is_possible)
        self._toggle.setText(
            _("End the night") if night.is_on and not self._testing else _("Start the night")
        )
        self._toggle.setEnabled(not self._testing)
        titles = {"running": _("Stop the test"), "called": _("All is well")}
        self._test.setText(titles.get(status.test, _("Test a call")))
        self._test.setEnabled(self._testing or not night.is_paused)
        # Only a change, or the tick would jump back while the order is on its way.
        if status.shows_clock != self._shows_clock:
            self._shows_clock = status.shows_clock
            self._clock.setChecked(status.shows_clock)
        self._sentence.setText(night.sentence if night.is_possible else "")
        set_role(self._sentence, "problem" if status.test == "failed" else "")

    @property
    def _testing(self) -> bool:
        return self._night.status.test in ("running", "called")

    def _order(self, order: NightOrder) -> None:
        self._attempt(lambda: self._night.order(order))
