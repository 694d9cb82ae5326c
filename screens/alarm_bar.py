"""The top of both windows: the alarm, its test, and what keeps either from working."""

from collections.abc import Callable

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QWidget

from models.translation import _
from screens.widgets import BANNER_HEIGHT, Banner, column, with_key
from workstation.live.messages.display_and_sound import ANSWER_KEY, UncoverDisplay
from workstation.safety.other_room import outcome
from workstation.sessions.bedside import Bedside


class AlarmBar(QWidget):
    """Shows the most urgent banner in the place of the window's title, so that no button moves."""

    def __init__(
        self, bedside: Bedside, attempt: Callable[[Callable[[], object]], None], fault: Banner
    ) -> None:
        super().__init__()
        self._bedside = bedside
        self._ringing, self._test, self._covered = Banner("alarm"), Banner("fault"), Banner("fault")
        self._ringing.add_hint(_("or press F12"))
        answer = self._ringing.add_button(_("Acknowledge"), lambda: attempt(bedside.acknowledge_alarm))
        with_key(answer, ANSWER_KEY)
        self._test.add_button(_("Ring again"), lambda: attempt(bedside.alarm.test))
        self._test.add_button(_("I heard it"), lambda: attempt(bedside.alarm.confirm_test))
        self._covered.add_button(
            _("Show the patient display"), lambda: attempt(lambda: bedside.engine.send(UncoverDisplay()))
        )
        self._banners = (self._ringing, self._covered, fault, self._test)
        self.title = QWidget()
        """What stands here while all is well."""
        self.setLayout(column(*self._banners, self.title))
        self.set_narrow(False)

    def set_narrow(self, narrow: bool) -> None:
        """Fits the bar to a narrow window, which has no room to keep free.

        Its buttons stand at the bottom instead.
        """
        for banner in self._banners:
            banner.set_narrow(narrow)
        self._narrow = narrow
        self._size_title()

    def _size_title(self) -> None:
        self.title.setFixedHeight(0 if self._narrow else BANNER_HEIGHT)

    def refresh(self, asks_about_test: bool) -> None:
        alarm = self._bedside.alarm
        view = self._bedside.engine.view
        ringing = alarm.unanswered
        sent = " ".join(map(outcome, alarm.deliveries.of(ringing.time if ringing else None)))
        question = _("That was a test of the alarm. Could you hear it well?")
        waits = _("The patient cannot see their display behind this window, and has to wait.")
        self._ringing.say(f"⚠  {alarm.headline}\n{sent}" if ringing else "")
        self._test.say(f"{question} {sent}" if alarm.test_is_open and asks_about_test else "")
        self._covered.say(waits if self._bedside.runs.running and view and view.covered else "")
        shown = next((banner for banner in self._banners if banner.text), self.title)
        if shown is self.title and shown.isHidden():
            # The second half of a double click must find nothing where the banner's button was.
            shown.setFixedHeight(self.height())
            QTimer.singleShot(QApplication.doubleClickInterval(), self, self._size_title)
        for each in (*self._banners, self.title):
            if each is not shown:
                each.hide()
        shown.show()
