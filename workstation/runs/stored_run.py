"""Sets up a run for a patient, and keeps its record up to date."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import cast

import numpy as np

from devices.amplifiers.amplifier import Amplifier, AmplifierInfo
from devices.recordings.reading import read_recording
from devices.recordings.writer import RecordingWriter
from models.errors import InputError
from models.evidence.fading import FadingWatch, TwoClassFadingWatch
from models.signal.signature import Signature
from models.translation import _, lazy
from paradigms.applications.shell import Shell
from paradigms.applications.speller import Speller
from paradigms.interfaces import Application, Page, Phase, Utterance
from paradigms.symbols import QUESTIONS
from workstation.calibration.description import Description, Learner
from workstation.calibration.families import FAMILIES
from workstation.calibration.movement.model import MovementDescription, MovementModel
from workstation.calibration.usual_signal import usual_signal
from workstation.engine.decoding import Decoder, NoDecoder, Reading, StepDecoder
from workstation.engine.dialogue import Dialogue
from workstation.engine.engine import Run
from workstation.engine.night import NightControl
from workstation.engine.presenter import NightOrder, NightStatus, Style
from workstation.engine.task import Cue, Selection, Task
from workstation.protocols.registry import find_paradigm
from workstation.records.rows import (
    UNDECODED,
    Message,
    ModelRecord,
    RunRecord,
    RunStatus,
    SelectionRecord,
    Session,
)
from workstation.records.run_plan import RunPlan
from workstation.records.settings import Settings
from workstation.runs.drift import drift_follower, model_for_session
from workstation.runs.figures import RunFigures
from workstation.runs.keeper import Keeper
from workstation.runs.night import basis_of, save_status, stored_status
from workstation.runs.presses import (
    movement_beside,
    sensed_movement,
    switch_control,
    wants_movement_beside,
)
from workstation.runs.standing_choices import StandingChoices
from workstation.runs.tasks import application_for, dialogue_for, speller_for, within_reach
from workstation.safety.access import Grade, access_in
from workstation.safety.movement_check import MovementCheck
from workstation.safety.rules import for_run, require_may_run
from workstation.safety.signal_check import SignalCheck
from workstation.store.backlog import Backlog
from workstation.store.database.disk import NO_EEG_BYTES, free_bytes
from workstation.store.store import Store
from workstation.store.upkeep.recovery import mend_recording
from workstation.store.upkeep.spare_model import mend_model_in_use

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
        self.needs_sound: Callable[[], bool] = lambda: False
        """Whether spoken words count as unheard until `take_sound` is told otherwise."""
        self.signal_check: SignalCheck | MovementCheck | None = None
        self.movement_problem = ""
        """Why the movement that was to stand beside EEG cannot be used."""
        self._plan = plan
        self._store = store
        self._on_utterance = on_utterance
        self._sounding: list[Message] = []
        self._turns: list[bool] = []
        self._backlog, self._next_look_s = Backlog(store), 0.0
        session, info = store.session(plan.session_id), amplifier.info
        self.patient = store.patient(session.patient_id)
        settings = plan.settings or store.settings(self.patient.id)
        self._spec = find_paradigm(settings.paradigm)
        self._in_use = self._model_in_use(settings.paradigm)
        grade = self._require_may_run(settings, info)
        self.settings = for_run(settings, plan.kind, self._in_use, plan.doubtful)
        self.model = model_for_session(store, self._in_use, session) if self._in_use else None
        watch = FadingWatch if self._spec.evoked else TwoClassFadingWatch
        self.fading = watch(self.model.description.d_prime if self.model else 0.0)
        free = plan.kind == "free"
        self._speller = speller_for(store, self.patient, self.settings, self._in_use) if free else None
        self.predictor = self._speller.predictor if self._speller else None
        self.application: Application | None = None
        task, decoder = self._task_and_decoder(within_reach(plan, grade), info, random)
        self.record = self._new_record(info, None if self._absorbs_delay() else delay_s)
        page = self.application.page if self.application else Page()
        self._figures, self._standing = RunFigures(page), StandingChoices(page)
        self.run = Run(task, decoder, None, self._save_selection, self._learn)
        self.run.delay_s = self.record.delay_s or 0.0
        self.run.style = Style(self.settings.look, store.patient_folder(self.patient.id))
        shell = self.application if isinstance(self.application, Shell) else None
        self._keeper = Keeper(store, self.record, self._speller, shell)
        if isinstance(task, Dialogue):
            self._add_presses(task, shell, amplifier, random)
        self._watch_signal(shell, amplifier, accepted_signals)
        self._drift = (
            drift_follower(self.run, shell, self.settings) if shell and not self._spec.scans else None
        )
        self._begin_record(session, amplifier)

    def _model_in_use(self, paradigm: str) -> ModelRecord | None:
        store, plan, patient_id = self._store, self._plan, self.patient.id
        if plan.kind in UNDECODED:
            return None
        store.repairs += filter(None, [mend_model_in_use(store, patient_id, paradigm)])
        in_use = store.model_in_use(patient_id, paradigm)
        if in_use and plan.model_id:
            return next(model for model in store.models(patient_id) if model.id == plan.model_id)
        return in_use

    def _require_may_run(self, settings: Settings, info: AmplifierInfo) -> Grade:
        """Returns what is open to the patient, or raises an `InputError` if this run is not."""
        plan, in_use = self._plan, self._in_use
        without_model = Grade.TRAINING if self._spec.needs_eeg else Grade.SPELLER
        grade = access_in(self._store, in_use).grade if in_use else without_model
        require_may_run(plan.kind, self.patient, settings, info, in_use, grade)
        if plan.follows and plan.kind == "free" and grade is not Grade.SPELLER:
            raise InputError(
                _("Another program cannot show the small board. The speller opens with copy tasks.")
            )
        return grade

    def _absorbs_delay(self) -> bool:
        """Returns whether the onsets need no correcting, as for a model that learnt from uncorrected ones."""
        if self._plan.follows or not (in_use := self._in_use):
            return self._plan.follows
        return all(
            run.delay_s is None for run in self._store.runs(self.patient.id) if run.id in in_use.run_ids
        )

    def _task_and_decoder(
        self, plan: RunPlan, info: AmplifierInfo, random: np.random.Generator
    ) -> tuple[Task, Decoder]:
        settings, patient, model = self.settings, self.patient, self.model
        model = cast(MovementModel, model).as_pressing() if model and self._spec.scans else model
        about = model.description if model else None
        decoder = model.decoder(info.montage, info.rate_hz, info.name) if model else NoDecoder(info.rate_hz)
        if plan.follows:
            keyboard = self._speller if isinstance(self._speller, Speller) else None
            classes, d_prime = (about.classes, about.d_prime) if about else ((), None)
            return self._spec.transcript(settings, classes, d_prime, plan.grid, keyboard), decoder
        self.application = application_for(plan, settings, patient, about, self._speller, random, self._store)
        task = dialogue_for(
            self.application, settings, patient.language, about, random, plan.kind == "practice"
        )
        family = FAMILIES.get(self._spec.family)
        if plan.kind == "calibration" and family and family.with_feedback:
            return family.with_feedback(task, info.montage, info.rate_hz, settings)
        return task, StepDecoder(info.rate_hz) if task.scans else decoder

    def _new_record(self, info: AmplifierInfo, delay_s: float | None) -> RunRecord:
        return RunRecord(
            id=self._plan.run_id,
            patient_id=self.patient.id,
            session_id=self._plan.session_id,
            kind=self._plan.kind,
            paradigm=self.settings.paradigm,
            source=info.name,
            simulated=self.patient.simulated,
            settings=self.settings.model_dump_json(),
            model_id=self._in_use.id if self._in_use else None,
            delay_s=delay_s,
            clock_offset_s=info.clock_offset_s,
        )

    def _add_presses(
        self, dialogue: Dialogue, shell: Shell | None, amplifier: Amplifier, random: np.random.Generator
    ) -> None:
        """Gives the run its switch and its movement, and the night that depends on them."""
        run, settings, patient = self.run, self.settings, self.patient
        run.switch = switch_control(settings, dialogue, shell)
        if run.switch:
            run.switch.pressed_before = self._plan.switch_pressed
        model = cast(MovementModel | None, self.model) if dialogue.scans else None
        if shell and wants_movement_beside(settings):
            try:
                model = movement_beside(self._store, patient.id, settings, amplifier)
            except InputError as error:
                # The patient still has their EEG to talk with.
                self.movement_problem = _("The movement is not used. {cause}").format(cause=error)
        if model:
            kohm = _usable_kohm(self._store, patient.id, settings)
            run.movement = sensed_movement(
                model, amplifier, kohm, settings, patient.language, dialogue, shell, random
            )
        if shell:
            run.night = self._night_control(shell, dialogue)

    def _watch_signal(
        self, shell: Shell | None, amplifier: Amplifier, accepted: list[Signature] | None
    ) -> None:
        """Sets up the check of the cap. A movement that gives presses looks after its own electrodes."""
        run = self.run
        if self._in_use and self.model and not run.scanner:
            about, kohm = self.model.description, _usable_kohm(self._store, self.patient.id, self.settings)
            self.signal_check = (
                MovementCheck(amplifier, cast(MovementDescription, about), kohm)
                if self._spec.scans
                else SignalCheck(
                    amplifier, _with_usual_signal(about, self._store, self._in_use), kohm, accepted
                )
            )
        run.usability.judge = self.signal_check
        if shell and not self._spec.scans:
            run.on_cap_handled = shell.cap_was_handled
            run.usability.is_reversed = lambda: shell.signal_reversed

    def _begin_record(self, session: Session, amplifier: Amplifier) -> None:
        store, kind, info = self._store, self._plan.kind, amplifier.info
        impedances = amplifier.impedances_kohm()
        if kind not in _WITHOUT_EEG:
            _require_room(store)
        self._backlog.write(partial(store.add_run, self.record))
        if kind != "replay":
            self._backlog.write(partial(store.add_impedances, session, info.name, impedances))
        if not self._spec.needs_eeg or (kind == "free" and self.settings.eeg_budget_gb == 0):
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
        return NightControl(shell, dialogue, self.run.controls, status, usual_s or 0.0, save)

    def order_night(self, order: NightOrder) -> None:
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
        if not isinstance(shell := self.application, Shell) or shell.page.application_name != QUESTIONS:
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
        if self._spec.needs_eeg and (self.run.write_error or not self.run.seconds):
            with suppress(OSError):
                mend_recording(self._store.recording_path(self.record))
        decoder, old = self.run.decoder, self._in_use
        enough = status == "finished" and len(self._turns) >= _FEWEST_IN_BLOCK
        # In daily use the old and the new model are compared first.
        taught = enough and self._learns_labels and not self._plan.daily_check
        learnt = (
            decoder.model if taught and isinstance(decoder, Learner) else self._drift and self._drift.adapted
        )
        if old and learnt and learnt is not self.model and not self._backlog.problem:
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
        # The reading of a scan's step only says that it has appeared.
        if self.run.scanner:
            return
        classes = self.model.description.classes or ("nontarget", "target") if self.model else ()
        spec, known = self._spec, reading.trusted and cue.trial_type in classes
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
        page = self.run.task.scene(0.0).page
        standing = self._standing.add(selection, page)
        # A calibration trial chooses nothing, and must not count as a miss.
        if self.model or self.run.scanner:
            self._figures.add_selection(selection, page, self.run.seconds)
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
            message = self.message_of(said).changed(trials=" ".join(map(str, standing)))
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
