"""The engine's process: it carries out the window's commands, steps the engine and reports back."""

import sqlite3
import time
from contextlib import suppress
from itertools import product
from pathlib import Path
from typing import cast

import numpy as np
from threadpoolctl import threadpool_limits

from devices.amplifiers.amplifier import AmplifierChoice
from devices.amplifiers.live import LiveAmplifier
from devices.amplifiers.lsl_discovery import limit_discovery
from devices.amplifiers.replay import ReplayAmplifier
from models.errors import InputError
from models.translation import _
from paradigms.applications.shell import Shell
from paradigms.interfaces import OUTGOING_KINDS, Utterance
from workstation.live.connection import AmplifierConnection
from workstation.live.correspondence.outgoing import OutgoingQueue
from workstation.live.live_runs import LatencyRun, LiveRun, PatientRun
from workstation.live.messages import to_engine
from workstation.live.messages.display_and_sound import (
    Alarm,
    AnswerKey,
    Audible,
    Focus,
    InFront,
    Key,
    Play,
    TrySound,
    UncoverDisplay,
)
from workstation.live.messages.to_window import NEWEST_ONLY, Connected, Refused, Said, StreamsFound
from workstation.live.presenter import LivePresenter
from workstation.live.remote_display import RemoteDisplay
from workstation.live.reporter import Reporter
from workstation.live.sampling import SamplingRun
from workstation.live.sound.feedback import AudioFeedback, CallFeedback
from workstation.live.sound.remote_sound import RemoteSound
from workstation.records.rows import RunStatus
from workstation.records.run_plan import Intent
from workstation.records.settings import ImpedanceLimits
from workstation.store.computer.amplifier_setup import allows_local_network
from workstation.store.store import Store
from workstation.system.log import log
from workstation.system.processes import Outbox, Pipe
from workstation.system.tracebacks import describe_exception

_STEP_S, _EAGER_S = 0.005, 0.002
_PULSE_S = 0.25


def serve(pipe: Pipe, folder: Path, display_entry: str, seed: int | None) -> None:
    limit_discovery(allows_local_network(folder))
    with Store(folder) as store, threadpool_limits(1):
        outbox = Outbox(pipe, NEWEST_ONLY)
        host = _Host(store, outbox, RemoteDisplay(display_entry), np.random.default_rng(seed))
        try:
            while True:
                try:
                    command = pipe.recv() if pipe.poll(host.rest_s) else None
                except (EOFError, OSError):
                    return
                if command:
                    host.handle(command)
                host.step()
        finally:
            host.close()


class _Host:
    def __init__(
        self, store: Store, outbox: Outbox, display: RemoteDisplay, random: np.random.Generator
    ) -> None:
        self._store = store
        self._outbox = outbox
        self._random = random
        self._presenter = LivePresenter(display, RemoteSound())
        self._reporter = Reporter(outbox)
        self._observe = to_engine.Observe(ImpedanceLimits(), traces=False, speed=1.0)
        self._connection: AmplifierConnection | None = None
        self.run: LiveRun | None = None
        self._feedback: AudioFeedback | None = None
        """The last run's, since the patient is also told things between runs."""
        self._said = self._real_switch = False
        self._call = CallFeedback()
        self._outgoing = OutgoingQueue(store.folder)
        self._window_has_focus = True
        self._speakers: list[PatientRun] = []
        """The run under way, and any whose last words are still sounding."""
        self._pulse_s = 0.0

    @property
    def rest_s(self) -> float:
        """How long nothing needs doing."""
        if not self.run:
            return self._reporter.until_frame_s
        if not isinstance(self.run.devices.amplifier, LiveAmplifier):
            return _STEP_S
        until_decision_s = self.run.devices.engine.until_decision_s
        return min(self._reporter.until_frame_s, max(_EAGER_S, until_decision_s + _EAGER_S))

    def handle(self, command: to_engine.Command) -> None:
        # These come too often, and the keys would reveal what was written.
        if not isinstance(command, InFront | Key | Focus):
            log.info("Command: %s", type(command).__name__)
        try:
            self._handle(command)
        except (InputError, OSError, sqlite3.Error) as error:
            log.warning("Refused\n%s", describe_exception(error))
            self._outbox.put(Refused(command, str(error)))

    def _handle(self, command: to_engine.Command) -> None:
        run = self.run
        connection = self._connection
        sound = self._presenter.sound
        if run and isinstance(command, to_engine.NOT_DURING_A_RUN):
            raise InputError(_("A run is under way. Stop it first."))
        display = self._presenter.display
        match command:
            case to_engine.FindStreams():
                from devices.amplifiers.lsl_streams import find_streams  # LSL loads only when asked for

                self._outbox.put(StreamsFound(tuple(find_streams())))
            case to_engine.Connect(choice):
                self._connect(choice)
            case to_engine.StartRun():
                # A generator of its own, so that no run depends on how long the last one went on.
                random = self._random.spawn(1)[0]
                run = PatientRun(command, self._store, connection, self._presenter, random, self._utter)
                run.start(run.stored.run, self._observe.speed)
                self.run = run
                self._real_switch = run.devices.amplifier.info.kind == "switch"
                self._use_feedback(run.feedback)
                self._speakers.append(run)
                run.stored.needs_sound = self._needs_sound
                sound.keep_open(command.plan.kind == "free")
                display.only_hides = command.plan.kind == "free"
            case to_engine.MeasureTiming():
                run = LatencyRun(command, connection, self._presenter)
                run.start(run.timing.run, self._observe.speed)
                self.run = run
                self._use_feedback(None)
            case to_engine.TakeStretch():
                self.run = SamplingRun(command, connection, self._presenter)
                self.run.begin(self._observe.speed, int(self._random.integers(2**31)))
            case to_engine.StopRun():
                self._end("stopped")
            case to_engine.FinishRun(run_id) if (
                isinstance(run, PatientRun) and run.stored.record.id == run_id
            ):
                self._end("finished")
            case to_engine.Observe():
                self._observe = command
                if run:
                    run.set_speed(command.speed)
            case to_engine.OpenApplication(application_name):
                if not self._interrupt().open(application_name):
                    raise InputError(_("That is not set up for this patient."))
            case to_engine.AskQuestion(text, in_writing, choices):
                self._interrupt().ask(text, in_writing, choices)
            case to_engine.AskNeed():
                self._interrupt().ask_need()
            case to_engine.AskPain():
                self._interrupt().ask_pain()
            case to_engine.Night(order) if isinstance(run, PatientRun):
                run.stored.order_night(order)
            case to_engine.TellPatient(text):
                self._interrupt().tell(text)
                cast(PatientRun, run).stored.note_told(text)
                self._said = True
            case Intent() if run and run.devices.participant:
                run.devices.participant.want(command)
            case to_engine.Hold(held) if run:
                run.devices.engine.held = held
                if not held:
                    display.arrange(UncoverDisplay())
            case Key() if run:
                run.take_key(command)
            case Focus(has_it):
                self._window_has_focus = has_it
            case Play(samples, rate_hz, chime):
                sound.play(samples, rate_hz, chime)
            case InFront() | UncoverDisplay():
                display.arrange(command)
            case to_engine.ScreenHidden(hidden):
                display.hidden = hidden
            case to_engine.CallIsOpen(True):
                self._call.called()
            case to_engine.CallIsOpen(False):
                self._answer_call()
            case to_engine.Tell(prompt):
                self._tell(prompt)
            case TrySound():
                sound.try_out(command)
            case to_engine.TryVoice(use, settings, choice, text):
                sound.use(use)
                self._use_feedback(feedback := AudioFeedback(sound, settings, use.language, choice))
                feedback.voice.say(text, settings.chime, trial=True)
            case Alarm(ringing):
                sound.ring(ringing)
            case to_engine.SetContact(channel, good) if connection:
                connection.set_contact(channel, good)
            case to_engine.MakeMovement() if connection:
                connection.make_movement()
            case to_engine.MeasureImpedances(only) if connection:
                connection.measure_impedances(only)
            case to_engine.SaveImpedances(session_id) if connection:
                connection.save_impedances(self._store, session_id)

    def step(self) -> None:
        run, connection = self.run, self._connection
        try:
            self._follow_switch()
            self._follow_outgoing()
            if isinstance(run, PatientRun) and run.replies and run.replies.take_new():
                self._said = True
            # While other devices present, the amplifier waits, since it would take their onsets.
            if connection and (
                not run
                or (
                    run.devices is not connection.devices
                    and isinstance(run.devices.amplifier, ReplayAmplifier)
                )
            ):
                connection.idle()
            if run and (status := run.step()):
                self._end(status)
            elif run and self._presenter.display.ended:
                self._end("stopped", self._presenter.display.ended)
        except (OSError, sqlite3.Error) as error:
            log.error("The run could not be saved\n%s", describe_exception(error))
            self._end(
                "failed",
                _(
                    "The run stopped because it could not be saved: {error}. Check the disk's free space."
                ).format(error=error),
            )
        if devices := self.run.devices if self.run else connection and connection.devices:
            self._call.step(devices.engine, self._voice)
        if self._feedback:
            self._feedback.voice.poll()
        self._follow_speech()
        self._report()

    def _use_feedback(self, feedback: AudioFeedback | None) -> None:
        if self._feedback:
            self._feedback.voice.close()
        self._feedback = feedback

    def _follow_switch(self) -> None:
        display = self._presenter.display
        run = self.run
        keys = display.keys
        display.keys = []
        if isinstance(run, PatientRun) and (switch := run.stored.run.switch):
            switch.heard = self._window_has_focus or display.has_focus or run.stored.patient.simulated
            for key in keys:
                run.take_key(key)

    def _follow_outgoing(self) -> None:
        for outcome in self._outgoing.outcomes():
            self._said, run = True, self.run
            if not (isinstance(run, PatientRun) and run.stored.patient.id == outcome.message.patient_id):
                with suppress(sqlite3.Error):
                    self._store.add_message(outcome.message)
                continue
            run.stored.add_message(outcome.message)
            run.sending_problem = outcome.problem
            if isinstance(shell := run.stored.application, Shell):
                # News is told before a trial, so by ear the trial starts again.
                shell.tell_outcome(outcome.outgoing, not outcome.problem, 1 if run.feedback.by_ear else 2)
                if run.feedback.by_ear:
                    run.devices.engine.restart_trial()

    def _follow_speech(self) -> None:
        spoken = self._presenter.sound.spoken
        self._presenter.sound.spoken = []
        for (text, heard), run in product(spoken, self._speakers):
            run.stored.take_sound(text, heard)
            # News is told before a trial, so by ear the trial starts again.
            if not heard and run is self.run and run.feedback.by_ear and self._needs_sound():
                run.devices.engine.restart_trial()
        self._speakers = [run for run in self._speakers if run is self.run or run.stored.is_sounding]

    def _needs_sound(self) -> bool:
        """Says no for a simulated patient on a computer that has no loudspeaker."""
        simulated = isinstance(self.run, PatientRun) and self.run.stored.patient.simulated
        return self._presenter.sound.has_worked or not simulated

    def close(self) -> None:
        self._connect(None)
        self._outgoing.finish()
        self._follow_outgoing()
        self._use_feedback(None)
        self._presenter.sound.close()
        self._follow_speech()

    def _answer_call(self) -> None:
        """Asks a patient who has called what they need, which also tells them that someone is there."""
        shell = self.run.stored.application if isinstance(self.run, PatientRun) else None
        talking = isinstance(shell, Shell)
        # Whoever asks first and silences the alarm afterwards still wants that answer.
        if self._call.is_open and isinstance(shell, Shell) and not shell.is_asked_about_call:
            self._interrupt().ask_need()
        self._call.answered(announce=not talking)

    def _interrupt(self) -> Shell:
        if not isinstance(self.run, PatientRun):
            raise InputError(_("Start communicating first."))
        self._presenter.display.arrange(UncoverDisplay())
        return self.run.interrupt()

    @property
    def _voice(self) -> AudioFeedback | None:
        in_real_time = self._observe.speed == 1 or (self._connection and self._connection.choice.is_live)
        return self._feedback if in_real_time or self._real_switch else None

    def _tell(self, prompt: str) -> None:
        if voice := self._voice:
            voice.tell(prompt)

    def _utter(self, utterance: Utterance) -> None:
        self._said = True
        if utterance.kind == "help":
            self._presenter.sound.ring(True)
            self._outbox.put(Alarm(True))
            self._call.called()
        if not isinstance(run := self.run, PatientRun):
            return
        stored = run.stored
        if utterance.kind in OUTGOING_KINDS:
            sender = stored.patient.name + (" (SIMULATED)" if stored.patient.simulated else "")
            thread = run.replies.thread_for(utterance) if run.replies else None
            self._outgoing.begin(utterance, stored.message_of(utterance), sender, run.connections, thread)
        elif utterance.text:
            wishes = stored.application.wishes if isinstance(stored.application, Shell) else {}
            run.feedback.voice.say(utterance.text, bool(wishes.get("chime")) and utterance.kind != "help")

    def _connect(self, choice: AmplifierChoice | None) -> None:
        self._end("stopped")
        # The next patient must not see this one's text.
        self._presenter.display.close()
        self._call = CallFeedback()
        if self._connection:
            self._connection.close()
        self._connection = None
        self._outbox.put(Connected(None, None))
        if choice:
            self._connection = AmplifierConnection(choice, int(self._random.integers(2**31)), self._presenter)
            self._outbox.put(Connected(choice, self._connection.devices.amplifier.info))

    def _end(self, status: RunStatus, remark: str = "") -> None:
        run = self.run
        self.run = None
        if not run:
            return
        log.info("Run ended: %s", status)
        run.report(self._reporter)
        run.stop()
        self._presenter.sound.keep_open(False)
        self._presenter.display.only_hides = False
        if isinstance(run, PatientRun) and status != "finished" and run.stored.application:
            self._tell("ended" if run.stored.record.kind == "free" else "stopped")
        self._outbox.put(run.end(status, remark))

    def _report(self) -> None:
        if not self._reporter.frame_is_due(self._observe.traces):
            return
        for state in self._presenter.sound.poll():
            self._outbox.put(state)
        if time.monotonic() >= self._pulse_s:
            self._pulse_s = time.monotonic() + _PULSE_S
            self._outbox.put(Audible(self._presenter.sound.audible or not self._needs_sound()))
        if self._presenter.display.answered:
            self._presenter.display.answered = False
            self._outbox.put(AnswerKey())
        # Until words have sounded they would be listed as unheard.
        if self._said and not any(run.stored.is_sounding for run in self._speakers):
            self._said = False
            self._outbox.put(Said())
        if self.run:
            self.run.report(self._reporter)
        if self._connection:
            self._connection.watch_movement(self._store, self._observe.movement_of, self._observe.model_id)
            self._reporter.on_signal(self._connection.devices, self._observe)
