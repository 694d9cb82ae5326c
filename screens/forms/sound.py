"""Where the sound goes, how loud it is, and whether left is left."""

from collections.abc import Callable

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QWidget

from models.translation import _, lazy
from paradigms.sounds import LEFT, RIGHT
from screens.forms.form import Form
from screens.widgets import button, captioned, choices, column, fill, label, number, row, set_role, tick
from workstation.live.messages.display_and_sound import TrySound, UseSound
from workstation.live.sound.sound_setup import BLUETOOTH, ONE_OUTPUT
from workstation.records.settings import SoundSettings
from workstation.sessions.clinician import ClinicianSession

_SYSTEM = {"": lazy("The system's own output")}


class SoundForm(Form):
    """Chooses and tries the headphones and the room's loudspeaker."""

    def __init__(self, parent: QWidget, session: ClinicianSession, save: Callable[..., object]) -> None:
        super().__init__(parent, _("Sound"))
        self.setMinimumWidth(600)
        self._session = session
        saved = session.chart.settings.sound
        self._headphones = choices(
            _("Stimuli, for the patient"), {saved.headphones: saved.headphones} | _SYSTEM, saved.headphones
        )
        self._loudspeaker = choices(
            _("Messages and alarm, for the room"),
            {saved.loudspeaker: saved.loudspeaker} | _SYSTEM,
            saved.loudspeaker,
        )
        self._volume = number(_("Volume of the stimuli"), saved.volume_db, (-50, 0), "dB")
        self._swapped = tick(_("Left and right are the wrong way round"))
        self._swapped.setChecked(saved.swapped)
        self._state = label(role="notice")
        for box in (self._headphones, self._loudspeaker):
            box.activated.connect(lambda: self._try(None))
        checks = row(
            button(_("Play on the left"), lambda: self._try(LEFT)),
            button(_("Play on the right"), lambda: self._try(RIGHT)),
            None,
            button(_("Look for outputs"), lambda: self._try(None)),
        )
        hint = label(
            _(
                "Listen yourself before the patient does, and leave the computer's own volume alone "
                "afterwards. The patient cannot take the headphones off."
            ),
            "quiet",
        )
        body = column(
            captioned(self._headphones, self._loudspeaker, self._volume),
            checks,
            self._swapped,
            hint,
            self._state,
        )
        timer = QTimer(self, interval=100)
        timer.timeout.connect(self._follow)
        timer.start()
        self._state.setText(_("Looking for outputs…"))
        self._before = session.engine.sound
        self._try(None)
        self.present(body, lambda: save(sound=self._entered()))

    def _entered(self) -> SoundSettings:
        return SoundSettings(
            headphones=self._headphones.currentData(),
            loudspeaker=self._loudspeaker.currentData(),
            volume_db=self._volume.value(),
            swapped=self._swapped.isChecked(),
        )

    def _try(self, side: int | None) -> None:
        session = self._session
        session.engine.send(
            TrySound(
                UseSound(self._entered(), session.chart.patient.language, session.chart.settings.voice), side
            )
        )

    def _follow(self) -> None:
        if (state := self._session.engine.sound) is self._before:
            return
        self._before = state
        for box in (self._headphones, self._loudspeaker):
            names = [*state.outputs, box.currentData()]
            fill(
                box,
                _SYSTEM | {name: state.outputs.get(name, name) for name in names if name},
                box.currentData(),
            )
        summary = (
            state.problem
            or state.remark
            or (str(ONE_OUTPUT) if state.one_output else _("Both outputs are open."))
        )
        self._state.setText(f"{summary}\n{BLUETOOTH}" if state.bluetooth else summary)
        set_role(self._state, "problem" if state.problem or state.bluetooth else "notice")
