"""Sets up a run for a patient, and keeps its record up to date."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

import numpy as np

from devices.amplifiers.amplifier import Amplifier
from devices.recordings.reading import read_recording
from devices.recordings.writer import RecordingWriter
from models.errors import InputError
from models.evidence.fading import FadingWatch, TwoClassFadingWatch
from models.signal.signature import Signature
from models.translation import _, lazy
from paradigms.applications.shell import Shell
from paradigms.applications.speller import Speller
from paradigms.interfaces import Application, Page, Phase, Utterance
from paradigms.switch.gate import SwitchGate
from paradigms.symbols import QUESTIONS
from workstation.calibration.description import Description, Learner
from workstation.calibration.families import FAMILIES
from workstation.calibration.usual_signal import usual_signal
from workstation.engine.decoding import NoDecoder, Reading, StepDecoder
from workstation.engine.dialogue import Dialogue
from workstation.engine.engine import Run
from workstation.engine.night import NightControl, Order
from workstation.engine.presenter import NightStatus, Style
from workstation.engine.switch import SwitchControl
from workstation.engine.task import Cue, Selection, Task
from workstation.engine.usability import Usability
from workstation.protocols.registry import find_paradigm
from workstation.records.rows import UNDECODED, Message, ModelRecord, RunRecord, RunStatus, SelectionRecord
from workstation.records.run_plan import RunPlan
from workstation.records.settings import Settings
from workstation.runs.drift import drift_follower, model_for_session
from workstation.runs.figures import RunFigures
from workstation.runs.keeper import Keeper
from workstation.runs.night import basis_of, save_status, stored_status
from workstation.runs.tasks import application_for, dialogue_for, speller_for, within_reach
from workstation.safety.access import Grade, access_in
from workstation.safety.rules import for_run, require_may_run
from workstation.safety.signal_check import SignalCheck
from workstation.store.backlog import Backlog
from workstation.store.disk import NO_EEG_BYTES, free_bytes
from workstation.store.recovery import mend_recording
from workstation.store.spare_model import mend_model_in_use
from workstation.store.store import Store

_LOOK_EVERY_S = 3.0
_FEWEST_IN_BLOCK = 10
_LAST_RUNS = 3
# These are of use even if their EEG cannot be kept.
_WITHOUT_EEG = ("free", "check", "copy")
_FULL = lazy("The disk is full")


class StoredRun:
    """A run whose samples, events, selections and utterances are saved as they come."""

    def __init__(
        self,
        store: Store,
        plan: RunPlan,
        amplifier: Amplifier,
        random: np.random.Generator,
        on_utterance: Callable[[Utterance], None] = lambda utterance: None,
        delay_s: float | None = None,
        accepted_signals: list[Signature] | None = None,
    ) -> None:
        """`delay_s` is the measured lateness of the screen or the sound, if there is a measurement.

        `accepted_signals` is handed from run to run of a session, for their `SignalCheck`.
        """
        self._plan = plan
        self.needs_sound: Callable[[], bool] = lambda: False
        """Whether spoken words count as unheard until `take_sound` is told otherwise."""
        self._sounding: list[Message] = []
        self._backlog, self._next_look_s = Backlog(store), 0.0
        self._store, self._on_utterance = store, on_utterance
        session, info = store.session(plan.session_id), amplifier.info
        self.patient = patient = store.patient(session.patient_id)
        settings = plan.settings or store.settings(patient.id)
        if plan.kind not in UNDECODED:
            store.repairs += filter(None, [mend_model_in_use(store, patient.id, settings.paradigm)])
        in_use = None if plan.kind in UNDECODED else store.model_in_use(patient.id, settings.paradigm)
        if in_use and plan.model_id:
            in_use = next(model for model in store.models(patient.id) if model.id == plan.model_id)
        # A model that learnt from uncorrected onsets has absorbed the delay, and must not be given it twice.
        if plan.follows or (
            in_use and all(r.delay_s is None for r in store.runs(patient.id) if r.id in in_use.run_ids)
        ):
            delay_s = None
        self._scans = scans = not find_paradigm(settings.paradigm).needs_eeg
        grade = access_in(store, in_use).grade if in_use else Grade.SPELLER if scans else Grade.TRAINING
        require_may_run(plan.kind, patient, settings, info, in_use, grade)
        if plan.follows and plan.kind == "free" and grade is not Grade.SPELLER:
            raise InputError(
                _("Another program cannot show the small board. The speller opens with copy tasks.")
            )
        self.settings = settings = for_run(settings, plan.kind, in_use, plan.doubtful)
        plan = within_reach(plan, grade)
        self._in_use = in_use
        self._turns: list[bool] = []
        self.model = model_for_session(store, in_use, session) if in_use else None
        decoder = (
            self.model.decoder(info.montage, info.rate_hz, info.name)
            if self.model
            else (StepDecoder if scans else NoDecoder)(info.rate_hz)
        )
        watch = FadingWatch if find_paradigm(settings.paradigm).evoked else TwoClassFadingWatch
        self.fading = watch(self.model.description.d_prime if self.model else 0.0)
        self._speller = speller_for(store, patient, settings, in_use) if plan.kind == "free" else None
        self.predictor = self._speller.predictor if self._speller else None
        about = self.model.description if self.model else None
        self.application: Application | None = None
        task: Task
        if plan.follows:
            keyboard = self._speller if isinstance(self._speller, Speller) else None
            classes, d_prime = (about.classes, about.d_prime) if about else ((), None)
            task = find_paradigm(settings.paradigm).transcript(
                settings, classes, d_prime, plan.grid, keyboard
            )
        else:
            self.application = application_for(plan, settings, patient, about, self._speller, random, store)
            task = dialogue_for(
                self.application, settings, patient.language, about, random, plan.kind == "practice"
            )
            family = FAMILIES.get(find_paradigm(settings.paradigm).family)
            if plan.kind == "calibration" and family and family.with_feedback:
                task, decoder = family.with_feedback(task, info.montage, info.rate_hz, settings)
        self.record = RunRecord(
            id=plan.run_id,
            patient_id=patient.id,
            session_id=session.id,
            kind=plan.kind,
            paradigm=settings.paradigm,
            source=info.name,
            simulated=patient.simulated,
            settings=settings.model_dump_json(),
            model_id=in_use.id if in_use else None,
            delay_s=delay_s,
            clock_offset_s=info.clock_offset_s,
        )
        impedances = amplifier.impedances_kohm()
        self._figures = RunFigures(self.application.page if self.application else Page())
        self.run = Run(task, decoder, None, self._save_selection, self._learn, delay_s=delay_s or 0.0)
        self.signal_check = None
        if in_use and about:
            described = _with_usual_signal(about, store, in_use)
            usable_kohm = _usable_kohm(store, patient.id, settings)
            self.signal_check = SignalCheck(amplifier, described, usable_kohm, accepted_signals)
        self.run.usability = Usability(self.signal_check)
        self.run.style = Style(settings.look, store.patient_folder(patient.id))
        shell = self.application if isinstance(self.application, Shell) else None
        self._keeper = Keeper(store, self.record, self._speller, shell)
        if (
            shell
            and isinstance(task, Dialogue)
            and (scans or (settings.switch.key and settings.switch.shortcut))
        ):
            self.run.switch = SwitchControl(SwitchGate(settings.switch), task, shell, scans)
            self.run.switch.pressed_before = plan.switch_pressed
        if shell and isinstance(task, Dialogue):
            self.run.night = self._night_control(shell, task)
        if shell and not scans:
            self.run.on_cap_handled = shell.cap_was_handled
            self.run.usability.is_reversed = lambda: shell.signal_reversed
        self._drift = drift_follower(self.run, shell, settings) if shell and not scans else None
        if plan.kind not in _WITHOUT_EEG:
            _require_room(store)
        self._backlog.write(partial(store.add_run, self.record))
        if plan.kind != "replay":
            self._backlog.write(partial(store.add_impedances, session, info.name, impedances))
        if scans or (plan.kind == "free" and settings.eeg_budget_gb == 0):
            return
        try:
            _require_room(store)
            path = store.recording_path(self.record)
            self.run.writer = RecordingWriter(path, info.rate_hz, info.montage, info.simulated, impedances)
        except OSError as error:
            self.run.write_error = error

    def _night_control(self, shell: Shell, dialogue: Dialogue) -> NightControl:
        store, model = self._store, self._in_use
        whose = self.patient.id, self.settings.paradigm, basis_of(store, self.settings, model)

        def save(status: NightStatus) -> None:
            self._backlog.write(partial(save_status, store, *whose, status))

        usual_s = model.forecast.help_s if model and model.forecast else None
        status = stored_status(store, *whose)
        return NightControl(shell, dialogue, self.run.switch, status, usual_s or 0.0, save)

    def order_night(self, order: Order) -> None:
        """Starts, ends or tests the night for someone at the bedside."""
        if self.run.night is None:
            raise InputError(_("Start communicating first."))
        if order in ("start", "test"):
            self.drop_question()
        self.run.night.take(order)

    @property
    def saving_problem(self) -> str:
        if cause := self._backlog.problem:
            return _(
                "Nothing can be saved ({cause}). The patient can go on talking. Free some disk space."
            ).format(cause=cause)
        error = self.run.write_error
        return (
            _("The EEG is no longer saved ({strerror}). Check the disk.").format(
                strerror=error.strerror or error
            )
            if error
            else ""
        )

    @property
    def pointless(self) -> bool:
        """It is there to record, and cannot."""
        return self.run.write_error is not None and self._plan.kind not in _WITHOUT_EEG

    def look_after_disk(self) -> None:
        """Call it often. It looks only every few seconds of EEG."""
        if self.run.seconds < self._next_look_s:
            return
        self._next_look_s = self.run.seconds + _LOOK_EVERY_S
        if self.run.writer and free_bytes(self._store.folder) < NO_EEG_BYTES:
            self.run.give_up_recording(OSError(_FULL))
        self._backlog.try_again()

    def drop_question(self) -> None:
        """One that is still open is filed as unanswered, so that no later answer is taken for its own."""
        if not isinstance(shell := self.application, Shell) or shell.page.door != QUESTIONS:
            return
        if said := shell.open_question:
            self.add_message(self.message_of(said))
            self._on_utterance(said)
        shell.close_question()
        self._backlog.write(*self._keeper.changes())

    def message_of(self, said: Utterance) -> Message:
        return Message(
            patient_id=self.patient.id,
            run_id=self.record.id,
            kind=said.kind,
            text=said.text,
            question=said.question,
            simulated=self.patient.simulated,
        )

    def note_told(self, remark: str) -> None:
        """Records what a caregiver has told the patient."""
        self.add_message(self.message_of(Utterance("message", remark)).changed(kind="told"))

    def add_message(self, message: Message) -> None:
        self._backlog.write(partial(self._store.add_message, message))

    def mark_done(self, message_id: str) -> None:
        """Marks a message as dealt with. On a full disk this waits behind the message itself."""
        self._backlog.write(partial(self._store.mark_done, message_id))

    @property
    def is_sounding(self) -> bool:
        return bool(self._sounding)

    def take_sound(self, text: str, heard: bool) -> None:
        """Records whether spoken words have reached the room, and tells the patient if they have not."""
        if (message := next((each for each in self._sounding if each.text == text), None)) is None:
            return
        self._sounding.remove(message)
        if heard:
            self._backlog.write(partial(self._store.mark_heard, message.id))
        elif isinstance(self.application, Shell):
            self.application.tell_unheard()

    def save(self, status: RunStatus) -> None:
        self._tally(status)
        self._backlog.write(partial(self._store.update_run, self.record))

    def end(self, status: RunStatus) -> None:
        """What the decoder has learnt in a two-class copy block, or of drift, becomes a new model version."""
        self.drop_question()
        self.save(status)
        check, record = self._plan.check, self.record
        if self.signal_check and check and check.outcome(record.correct, record.known) == "passed":
            self.signal_check.accept()
        if not self._scans and (self.run.write_error or not self.run.seconds):
            with suppress(OSError):
                mend_recording(self._store.recording_path(self.record))
        decoder, old = self.run.decoder, self._in_use
        enough = status == "finished" and len(self._turns) >= _FEWEST_IN_BLOCK
        # In daily use the old and the new model are compared first.
        taught = enough and self._learns_labels and not self._plan.daily_check
        learnt = (
            decoder.model if taught and isinstance(decoder, Learner) else self._drift and self._drift.adapted
        )
        if old and learnt and not self._backlog.problem:
            adapted = self._store.add_model(
                self.patient, learnt, old.paradigm, old.run_ids, old.forecast, old.id
            )
            # A model for one day, without a lost electrode, must not displace the patient's own.
            if self._store.model_in_use(self.patient.id, old.paradigm) == old:
                self._store.use_model(adapted, automatic=True)

    @property
    def _learns_labels(self) -> bool:
        return self.record.kind == "copy" and self.settings.adapts != "never"

    @property
    def _resting(self) -> bool:
        return self.application is not None and self.application.page.phase is Phase.RESTING

    def _tally(self, status: RunStatus) -> None:
        run = self.run
        self.record = self.record.changed(
            status=status,
            seconds=run.seconds,
            stimuli=run.stimuli,
            targets=0 if run.write_error and self._plan.kind in _WITHOUT_EEG else run.targets,
            late_stimuli=run.late_stimuli,
            turns=len(self._turns),
            right_turns=sum(self._turns),
            text=run.task.scene(0.0).page.text if run.selections else "",
            **self._figures.columns(),
        )

    def _learn(self, cue: Cue, reading: Reading) -> None:
        classes = self.model.description.classes or ("nontarget", "target") if self.model else ()
        spec, known = find_paradigm(self.settings.paradigm), reading.trusted and cue.trial_type in classes
        if known:
            self._figures.add_reading(reading, cue.trial_type == classes[1], spec.family)
        if known and not spec.evoked:
            self._turns.append(cue.trial_type == classes[reading.score > 0])
        if self.model and reading.trusted and not (spec.evoked or self._resting):
            self.fading.add([reading.score])
        if isinstance(decoder := self.run.decoder, Learner) and self._learns_labels:
            decoder.learn(cue.trial_type)
        if self._drift:
            self._drift.on_reading(cue, reading)

    def _save_selection(self, selection: Selection) -> None:
        store, choice, said = self._store, selection.choice, selection.utterance
        if isinstance(self.fading, FadingWatch):
            self.fading.add(selection.target_scores)
        # The trials that led to rest were idle ones, and say nothing of the response.
        if self._resting:
            self.fading.forget()
        # Before anything is written, so that a slow disk cannot hold up a call for help.
        if said:
            self._on_utterance(said)
        changes: list[Callable[[], None]] = []
        # A calibration trial chooses nothing, and must not count as a miss.
        if self.model or self._scans:
            self._figures.add_selection(selection, self.run.task.scene(0.0).page, self.run.seconds)
            row = SelectionRecord(
                run_id=self.record.id,
                trial=selection.trial,
                seconds=self.run.seconds,
                symbol=choice.symbol,
                target=selection.target,
                confidence=choice.confidence,
                stimuli=choice.stimuli,
                reason=choice.reason or "",
                by_switch=choice.by_switch,
            )
            changes.append(partial(store.add_selection, row))
        changes += self._keeper.changes()
        if said:
            message = self.message_of(said)
            if said.aloud and said.kind != "help" and self.needs_sound():
                message = message.changed(unheard=True)
                self._sounding.append(message)
            changes.append(partial(store.add_message, message))
        self._tally("open")
        changes.append(partial(store.update_run, self.record))

        self._backlog.write(*changes)


def _with_usual_signal(about: Description, store: Store, model: ModelRecord) -> Description:
    """Adds to a model of an earlier release what its EEG looked like, if its recordings can still be read."""
    if about.usual_signal:
        return about
    runs = [run for run in store.runs(model.patient_id) if run.id in model.run_ids and run.kind != "free"]
    # Nothing that is wrong with an old recording may keep the patient from talking.
    with suppress(InputError, OSError):
        recordings = [read_recording(store.recording_path(run), streamed=True) for run in runs[-_LAST_RUNS:]]
        return about.model_copy(update={"usual_signal": usual_signal(recordings, about.needs)})
    return about


def _usable_kohm(store: Store, patient_id: str, settings: Settings) -> float:
    """Returns the higher of the clinic's and the daily set-up's limits, which is high for dry electrodes."""
    with suppress(InputError, ValueError):
        if prescription := store.prescription(patient_id):
            return max(settings.limits.usable_kohm, prescription.usable_kohm)
    return settings.limits.usable_kohm


def _require_room(store: Store) -> None:
    if free_bytes(store.folder) < NO_EEG_BYTES:
        raise OSError(_FULL)
