"""Measures how late the screen and the sound are."""

from PySide6.QtWidgets import QProgressBar, QWidget

from models.errors import InputError
from models.translation import _, lazy
from screens.forms.form import Form
from screens.widgets import button, captioned, choices, column, label, named, row
from workstation.live.messages.display_and_sound import UseSound
from workstation.live.messages.to_engine import MeasureTiming, StopRun
from workstation.live.messages.to_window import EngineDied, Refused, TimingState
from workstation.sessions.clinician import ClinicianSession
from workstation.store.computer.amplifier_setup import AmplifierSetup, Timing

_HOW = {
    False: lazy(
        "Tape a photodiode over the square in the middle of the patient's screen, and wire it "
        "to an input. The square flashes 30 times: nobody with photosensitive epilepsy may "
        "watch."
    ),
    True: lazy(
        "Wire the headphone output to an input through an isolating attenuator, with nobody "
        "on the amplifier. Thirty low tones are played."
    ),
}


class TimingForm(Form):
    """Measures and stores the latency of the screen or the sound."""

    def __init__(self, parent: QWidget, session: ClinicianSession, only_by_ear: bool | None = None) -> None:
        """Opens the form.

        With `only_by_ear` it offers the sound alone if true, and the screen alone if false.
        """
        super().__init__(parent, _("Timing"))
        if not (session.engine.amplifier and session.engine.choice):
            self.close()
            raise InputError(_("Connect an amplifier first, on the Amplifier page."))
        self.setMinimumWidth(620)
        self._session = session
        self._choice = session.engine.choice
        info = session.engine.amplifier
        self._measured: dict[bool, Timing | None] = {}
        others = [name for name in info.montage.names if name not in info.montage.eeg]
        inputs = [_("Simulated sensor")] if self._choice.kind == "simulated" else [*others, *info.montage.eeg]
        outputs = {False: _("The screen"), True: _("The sound")}
        offered = outputs if only_by_ear is None else {only_by_ear: outputs[only_by_ear]}
        self._what = choices(_("Measure"), offered)
        self._input = choices(_("Sensor on"), {name: name for name in inputs})
        self._how, self._answer = label(role="quiet"), label(role="answer")
        self._progress = named(_("Progress"), QProgressBar(textVisible=False))
        self._start, forget = (
            button(_("Measure"), self._measure),
            button(_("Use no correction"), lambda: self._found(None)),
        )
        self._what.currentIndexChanged.connect(self._show)
        session.listeners.append(self._on_event)
        self.finished.connect(self._leave)
        hint = label(
            (
                _(
                    "A new correction counts from the next calibration on: a model that learnt without "
                    "one has absorbed the delay."
                )
            ),
            "quiet",
        )
        body = column(
            captioned(self._what, self._input),
            self._how,
            row(self._start, forget, (self._progress, 1)),
            self._answer,
            hint,
        )
        self._show()
        self.present(body, self._store)

    def _output(self, by_ear: bool) -> str | None:
        return self._session.chart.settings.sound.headphones if by_ear else None

    def _measure(self) -> None:
        sound = UseSound(self._session.chart.settings.sound) if self._what.currentData() else None
        self._session.engine.send(MeasureTiming(self._input.currentData(), sound))
        self._busy(True)
        self._answer.setText(_("Measuring…"))

    def _busy(self, busy: bool) -> None:
        for control in (self._start, self._what):
            control.setEnabled(not busy)

    def _on_event(self, news: object) -> None:
        if isinstance(news, TimingState) and news.progress is not None:
            self._progress.setValue(round(100 * news.progress))
        elif isinstance(news, TimingState | Refused | EngineDied):
            self._busy(False)
            self._progress.reset()
            if isinstance(news, TimingState) and news.timing:
                self._found(news.timing)
            else:
                self._answer.setText(news.problem if isinstance(news, TimingState) else self._session.problem)

    def _found(self, timing: Timing | None) -> None:
        self._measured[self._what.currentData()] = timing
        self._show()

    def _show(self) -> None:
        by_ear = self._what.currentData()
        stored = AmplifierSetup.load(self._session.store.folder).timing(self._choice, self._output(by_ear))
        self._how.setText(str(_HOW[by_ear]))
        if not (timing := self._measured.get(by_ear, stored)):
            self._answer.setText(_("There is no correction."))
            return
        verdict = (
            _("That is steady enough.")
            if timing.is_steady
            else _("Such jitter blurs the responses, and no correction removes it.")
        )
        self._answer.setText(
            _(
                "Delay {delay_ms:.0f} ms, jitter {jitter_ms:.1f} ms (SD), from {found} of {presented} "
                "stimuli. {verdict}"
            ).format(
                delay_ms=1000 * timing.delay_s,
                jitter_ms=1000 * timing.jitter_s,
                found=timing.found,
                presented=timing.presented,
                verdict=verdict,
            )
        )

    def _store(self) -> None:
        setup = AmplifierSetup.load(self._session.store.folder)
        for by_ear, timing in self._measured.items():
            setup = setup.with_timing(self._choice, self._output(by_ear), timing)
        setup.save(self._session.store.folder)

    def _leave(self) -> None:
        self._session.listeners.remove(self._on_event)
        if not self._start.isEnabled():
            self._session.engine.send(StopRun())
