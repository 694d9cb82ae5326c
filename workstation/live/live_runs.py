"""The two kinds of run that the engine's process carries out: a patient's, and a latency measurement."""

import sqlite3
import time
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from devices.amplifiers.no_cap import NoCap
from devices.amplifiers.replay import ReplayAmplifier
from devices.amplifiers.simulated_sensor import SimulatedSensor
from models.errors import InputError
from models.translation import _, lazy
from paradigms.applications.shell import Shell
from paradigms.interfaces import Reason, Utterance
from paradigms.latency import PROBE_SOUND
from paradigms.sounds import speech
from workstation.calibration.families import family_of
from workstation.engine.engine import Run
from workstation.live.connection import AmplifierConnection
from workstation.live.correspondence.replies import ReplyKeeper, reply_keeper
from workstation.live.devices import Devices
from workstation.live.messages.display_and_sound import Key, OpenDisplay
from workstation.live.messages.to_engine import MeasureTiming, StartRun, VoiceChoice
from workstation.live.messages.to_window import Report, RunEnded, TimingState
from workstation.live.neural.process import NeuralProcess
from workstation.live.presenter import LivePresenter
from workstation.live.reporter import Reporter
from workstation.live.sound.feedback import AudioFeedback
from workstation.live.sound.sound_setup import sound_for, voice_for
from workstation.offline.data_checks import trained_on
from workstation.offline.recordings import read_for_patient
from workstation.offline.replays import require_stimuli
from workstation.protocols.registry import find_paradigm
from workstation.records.rows import RunStatus
from workstation.runs.latency import TimingRun, stored_delay_s
from workstation.runs.presses import speaks_movement_cues
from workstation.runs.stored_run import StoredRun
from workstation.simulation.switch_user import SwitchUser
from workstation.simulation.typist import Typist
from workstation.store.database.disk import disk_warning
from workstation.store.neural_files import neural_path
from workstation.store.patient_files.connections import Connections, connections
from workstation.store.patient_files.own_boards import boards_are_lost
from workstation.store.store import Store
from workstation.system.log import log

NO_AMPLIFIER = lazy("Connect an amplifier first, on the Amplifier page.")


class LiveRun(ABC):
    """A run on open devices, with the display and the sound that it needs."""

    devices: Devices
    _presenter: LivePresenter
    _by_ear: bool
    _display: OpenDisplay | None

    def start(self, run: Run, speed: float) -> None:
        self.devices.set_speed(speed)
        self._set_up_presenter()
        self.devices.engine.start(run)

    def set_speed(self, speed: float) -> None:
        if self.devices.set_speed(speed):
            self.devices.engine.restart_trial()
            self._set_up_presenter()

    def step(self) -> RunStatus | None:
        """How it has ended, if it has."""
        self.devices.step()
        return None if self.devices.engine.run else "finished"

    def take_key(self, key: Key) -> None:
        self.devices.engine.take_key(
            key.down, (time.perf_counter() - key.wall_s) * self.devices.clock.speed, key.second
        )

    def stop(self) -> None:
        self.devices.engine.stop()
        self.devices.set_speed(1.0)
        self._presenter.release()

    @abstractmethod
    def report(self, reporter: Reporter) -> None: ...

    @abstractmethod
    def end(self, status: RunStatus, remark: str) -> Report:
        """Ends a run that has been stopped, and returns what the window is to be told."""

    def _set_up_presenter(self) -> None:
        simulated = self.devices.amplifier.info.kind.startswith("simulated")
        self._presenter.set_up(self.devices.clock, self._by_ear, self._display, simulated)


class PatientRun(LiveRun):
    """A run that enters a patient's record: on the connected amplifier, or the replay of a file."""

    def __init__(
        self,
        command: StartRun,
        store: Store,
        connection: AmplifierConnection | None,
        presenter: LivePresenter,
        random: np.random.Generator,
        on_utterance: Callable[[Utterance], None],
    ) -> None:
        plan = command.plan
        recording = None
        if command.replay:
            patient_id = store.session(plan.session_id).patient_id
            settings = store.settings(patient_id)
            model = store.model_in_use(patient_id)
            recording = read_for_patient(command.replay, settings, streamed=True, model=model)
            require_stimuli(recording, family_of(settings.paradigm))
            replay = ReplayAmplifier(recording)
            self.devices = Devices(lambda now_s: replay, True, presenter)
            plan = replace(plan, follows=True, grid=recording.matrix)
        elif plan.settings and not find_paradigm(plan.settings.paradigm).needs_eeg:
            simulated = store.patient(store.session(plan.session_id).patient_id).simulated
            self.devices = Devices(lambda now_s: NoCap(now_s, simulated), simulated, presenter)
        elif connection:
            self.devices = connection.devices
            self.devices.reseed(int(random.integers(2**31)))
        else:
            raise InputError(NO_AMPLIFIER)
        disk_warning(store.folder)
        delay_s = stored_delay_s(store, connection.choice if connection else None, plan)
        accepted = self.devices.accepted_signals[plan.session_id]
        stored = StoredRun(store, plan, self.devices.amplifier, random, on_utterance, delay_s, accepted)
        self.stored = stored
        patient = stored.patient
        settings = stored.settings
        spec = find_paradigm(stored.settings.paradigm)
        info = self.devices.amplifier.info
        log.info(
            "Run: %s, paradigm %s, decoder %s, amplifier %s with %d channels at %g Hz",
            plan.kind,
            settings.paradigm,
            stored.model and stored.model.description.decoder,
            info.kind,
            len(info.montage.names),
            info.rate_hz,
        )
        if connection and connection.markers and not plan.follows:
            stored.run.on_stimulus = connection.markers.send_at
        self._doubts = " ".join(trained_on(stored.model, recording)) if stored.model and recording else ""
        if participant := self.devices.participant:
            participant.sit_down(Typist(settings.grid, patient.language))
            participant.want(*filter(None, [command.intent]))
        self._presenter = presenter
        self._by_ear = spec.goes_by_ear(settings) and not plan.follows
        unseen = plan.follows or (self._by_ear and patient.vision == "none")
        self._display = (
            None
            if unseen
            else OpenDisplay(settings.full_screen, stored.record.simulated, settings.switch.key_names)
        )
        voice = voice_for(store, patient, settings) if plan.kind == "free" else VoiceChoice()
        self.feedback = AudioFeedback(presenter.sound, settings, patient.language, voice)
        self._lost = store.repairs
        store.repairs = []
        self.sending_problem = ""
        """Why the latest message or command has failed, if it has."""
        self.connections = Connections()
        if plan.kind == "free":
            self._look_for_own_things(store)
        self._store = store
        self.replies: ReplyKeeper | None = None
        if isinstance(participant, SwitchUser):
            participant.hold_s = settings.switch.hold_s
        presenter.needs_sight = not self.feedback.by_ear
        if plan.kind in ("free", "check") or not spec.flashes:
            sound = sound_for(store, patient, settings, self._by_ear)
            if stored.run.movement and speaks_movement_cues(settings) and not sound.keys:
                sound = replace(sound, keys=(speech(" "),))
            presenter.sound.use(sound)
        self._neural = None
        if stored.predictor and settings.neural_file:
            path = neural_path(store, settings.neural_file)
            known = not settings.ngram_file
            self._neural = NeuralProcess(path, stored.predictor.words, patient.language, known)
            stored.predictor.adviser = self._neural

    def start(self, run: Run, speed: float) -> None:
        super().start(run, speed)
        self.replies = reply_keeper(self._store, self.stored, self.connections, self.feedback.by_ear)

    def step(self) -> RunStatus | None:
        status = super().step()
        self.feedback.follow(self.devices.engine.scene, self.devices.clock.speed == 1)
        return "failed" if self.stored.pointless else status

    def interrupt(self) -> Shell:
        """Ends the trial and any open question, so that someone can show the patient something else."""
        if not isinstance(shell := self.stored.application, Shell):
            raise InputError(_("Start communicating first."))
        self.devices.engine.restart_trial(for_a_person=True)
        self.stored.drop_question()
        return shell

    def report(self, reporter: Reporter) -> None:
        self.stored.look_after_disk()
        reporter.on_run(self.devices, self.stored, self._warnings())

    def _look_for_own_things(self, store: Store) -> None:
        if boards_are_lost(store, self.stored.patient, self.stored.settings):
            self._lost.append(_("The patient's own boards cannot be read, so they have the built-in ones."))
        try:
            self.connections = connections(store, self.stored.patient.id)
        except InputError as error:
            self._lost.append(str(error))

    def _warnings(self) -> tuple[str, ...]:
        found = list(filter(None, [*self._lost, self.stored.movement_problem, self.sending_problem]))
        switch, movement = self.stored.run.switch, self.stored.run.movement
        if self.replies and (warning := self.replies.warning):
            found.append(warning)
        if (check := self.stored.signal_check) and check.warning:
            found.insert(0, str(check.warning))
        if self.stored.run.usability.is_reversed():
            found.insert(0, Reason.REVERSED.sentence)
        if self.stored.run.usability.stutter.goes_on(self.devices.clock.now()):
            found.insert(0, _("The signal, sound or display keeps dropping out, so the patient cannot call."))
        if self.feedback.voice.failed:
            found.append(_("The patient's own voice has failed, so the built-in one speaks."))
        if switch and not switch.scans and (fault := switch.fault(self.devices.clock.now())):
            found.append(str(fault.sentence))
        elif switch and not switch.has_been_pressed:
            found.append(_("The switch has not been pressed yet. See that it works before you leave."))
        if movement and not movement.scans and (fault := movement.fault(self.devices.clock.now())):
            found.insert(0, str(fault.sentence))
        return tuple(found)

    def end(self, status: RunStatus, remark: str) -> RunEnded:
        if self.replies:
            self.replies.close()
        if self._neural:
            self._neural.close()
            if self._neural.failed:
                self._doubts = _("The neural model could not be run, so the dictionary predicted alone.")
        try:
            self.stored.end(status)
        except (OSError, sqlite3.Error) as error:
            remark = remark or _("What the model has learnt could not be saved: {error}.").format(error=error)
        remark = remark or self.stored.saving_problem or self._doubt_about_test() or self._doubts
        return RunEnded(self.stored.record, remark)

    def _doubt_about_test(self) -> str:
        """Returns what was wrong with the signal at the end of a copy task or a check."""
        check, is_test = self.stored.signal_check, self.stored.record.kind in ("copy", "check")
        return str(check.warning) if is_test and check and check.warning else ""


class LatencyRun(LiveRun):
    """Measures how late the screen or the sound is. The simulated patient gets a simulated sensor."""

    def __init__(
        self, command: MeasureTiming, connection: AmplifierConnection | None, presenter: LivePresenter
    ) -> None:
        if connection is None or isinstance(connection.devices.amplifier, ReplayAmplifier):
            raise InputError(NO_AMPLIFIER)
        simulated = connection.devices.participant is not None
        self.devices = Devices(SimulatedSensor, True, presenter) if simulated else connection.devices
        self._presenter = presenter
        self._by_ear = command.sound is not None
        self._display = None if command.sound else OpenDisplay(False, simulated)
        self.timing = TimingRun(
            self.devices.amplifier.info, "Sensor" if simulated else command.channel, self._by_ear
        )
        if command.sound:
            presenter.sound.use(replace(command.sound, keys=(PROBE_SOUND,)))

    def report(self, reporter: Reporter) -> None:
        reporter.on_timing(self.timing.run.task.progress)

    def end(self, status: RunStatus, remark: str) -> TimingState:
        try:
            return TimingState(None, self.timing.result() if status == "finished" else None)
        except InputError as error:
            return TimingState(None, None, str(error))
