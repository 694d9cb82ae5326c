"""Finds a patient's step time with them, in a test of about a minute."""

import time
from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtWidgets import QLabel, QWidget

from models.errors import InputError
from models.translation import _
from paradigms.sounds import MIDDLE
from paradigms.switch.gate import SwitchGate, SwitchSettings
from paradigms.switch.step_finder import ROUNDS, TARGET, StepFinder
from paradigms.wording import wording
from screens.display.switch_keys import SwitchKeys
from screens.forms.form import Form
from screens.painters.lettering import BLACK, MARK
from screens.widgets import button, column, label, row
from workstation.live.messages.display_and_sound import Key, TrySound, UseSound
from workstation.sessions.clinician import ClinicianSession

# A sound that is tried out is heard this long after it is asked for.
_SOUND_LEAD_S = 0.3


class StepTimeForm(Form):
    """Shows or speaks the test's letters, and hands the step time that it finds to `use`."""

    def __init__(
        self, parent: QWidget, session: ClinicianSession, switch: SwitchSettings, use: Callable[[float], None]
    ) -> None:
        super().__init__(parent, _("Find the step time"))
        self.setMinimumSize(640, 260 if switch.by_ear else 560)
        self._session = session
        self._switch = switch
        self._use = use
        self._gate = SwitchGate(switch)
        self._finder: StepFinder | None = None
        self._instruction = wording(session.chart.patient.language).prompts["press_at"].format(letter=TARGET)
        self._keys = SwitchKeys(self._take)
        self._keys.key = switch.key
        self.letter = QLabel(alignment=Qt.AlignmentFlag.AlignCenter)
        self.letter.setMinimumHeight(260)
        self.letter.setStyleSheet(f"background: {BLACK.name()}; color: {MARK.name()}; font-size: 200px")
        self.letter.setVisible(not switch.by_ear)
        self.state = label(_("It takes about a minute."), "notice")
        self._start = button(_("Start"), self.start, "main")
        self._timer = QTimer(self, interval=20)
        self._timer.timeout.connect(self.follow)
        how = (
            _("The patient hears letters, one after the other.")
            if switch.by_ear
            else _("Turn this screen to the patient. Letters come one after the other.")
        )
        told = label(" ".join([how, _("Tell them:"), f"“{self._instruction}”"]))
        self._say("")
        body = column(told, (self.letter, 1), self.state, row(self._start, None))
        self.present(body, self._hand_over, _("Use this step time"))
        # The window has a key before any button does, which Space or Enter would press.
        self.windowHandle().installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        return self._keys.takes(event)

    def start(self) -> None:
        self._finder = StepFinder(self._switch.step_s, np.random.default_rng(), time.perf_counter())
        self._say(self._instruction)
        self._timer.start()

    def follow(self) -> None:
        if not (finder := self._finder):
            return
        if problem := self._switch.by_ear and self._session.engine.sound.problem:
            self._finder = None
            self.state.setText(problem)
            return
        if finder.advance(time.perf_counter()):
            self._say(finder.letter)
        self.letter.setText(finder.letter)
        self._start.setEnabled(finder.over)
        self.state.setText(_outcome(finder))

    def _take(self, key: Key) -> None:
        if (began_s := self._gate.take(key.down, key.wall_s)) is not None and self._finder:
            self._finder.press(began_s - (_SOUND_LEAD_S if self._switch.by_ear else 0.0), key.wall_s)

    def _say(self, text: str) -> None:
        """Speaks to a patient who goes by ear. With no text it only opens the headphones."""
        if self._switch.by_ear:
            chart = self._session.chart
            use = UseSound(chart.settings.sound, chart.patient.language, chart.settings.voice)
            self._session.engine.send(TrySound(use, MIDDLE if text else None, text))

    def _hand_over(self) -> None:
        if not (self._finder and self._finder.step_s):
            raise InputError(_("There is no result yet. Press Start, and let the test run to its end."))
        self._use(self._finder.step_s)


def _outcome(finder: StepFinder) -> str:
    if finder.step_s:
        return _("A step of {seconds:.1f} s suits this patient.").format(seconds=finder.step_s)
    if not finder.failed:
        return _("Presses so far: {count} of {all}").format(count=finder.counted, all=ROUNDS)
    if finder.missed > finder.early:
        return _("Too often no press came. See that the patient can reach the switch, and start again.")
    return _(
        "Too many presses came at other letters. Explain it once more, see that breathing does not press "
        "the switch, and start again."
    )
