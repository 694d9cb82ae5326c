"""Keeps the record of a run up to date, from its first sample to what was learnt in it."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

import numpy as np

from devices.amplifiers.amplifier import Amplifier
from devices.recordings.writer import RecordingWriter
from models.errors import InputError
from models.signal.signature import Signature
from models.translation import _, lazy
from paradigms.interfaces import Page, Phase, Utterance
from paradigms.symbols import QUESTIONS
from workstation.calibration.description import Learner
from workstation.engine.decoding import Reading
from workstation.engine.presenter import NightOrder
from workstation.engine.task import Cue, Selection
from workstation.records.rows import (
    Message,
    RunStatus,
    SelectionRecord,
)
from workstation.records.run_plan import RunPlan
from workstation.runs.figures import RunFigures
from workstation.runs.keeper import Keeper
from workstation.runs.run_setup import RunSetup
from workstation.runs.standing_choices import StandingChoices
from workstation.store.backlog import Backlog
from workstation.store.database.disk import NO_EEG_BYTES, free_bytes
from workstation.store.store import Store
from workstation.store.upkeep.recovery import mend_recording

_LOOK_EVERY_S = 3.0
_FEWEST_IN_BLOCK = 10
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
        """Sets the run up and stores its first row, or raises an `InputError` if it may not run.

        Args:
            on_utterance: Called with whatever the patient says, before that is saved.
            delay_s: The measured lateness of the screen or the sound, if there is a measurement.
            accepted_signals: Handed from run to run of a session, for their `SignalCheck`.
        """
        self.needs_sound: Callable[[], bool] = lambda: False
        """Whether spoken words count as unheard until `take_sound` is told otherwise."""
        self._plan = plan
        self._store = store
        self._on_utterance = on_utterance
        self._sounding: list[Message] = []
        self._turns: list[bool] = []
        self._backlog = Backlog(store)
        self._next_look_s = 0.0

        self._setup = setup = RunSetup(store, plan, amplifier, random)
        self.patient = setup.patient
        self.settings = setup.settings
        self.model = setup.model
        self.application = setup.application
        self.predictor = setup.speller.predictor if setup.speller else None
        self.record = setup.new_record(delay_s)
        self.run = setup.run
        self.run.delay_s = self.record.delay_s or 0.0
        self.run.on_selection = self._save_selection
        self.run.on_reading = self._learn

        page = self.application.page if self.application else Page()
        self._figures = RunFigures(page)
        self._standing = StandingChoices(page)
        self._keeper = Keeper(store, self.record, setup.speller, setup.shell)
        self.fading = setup.fading_watch()
        self.movement_problem = setup.add_presses(self._backlog)
        """Why the movement that was to stand beside EEG cannot be used."""
        self.signal_check = setup.watch_signal(accepted_signals)
        self._drift = setup.follow_drift()
        self._begin_record(amplifier)

    def _begin_record(self, amplifier: Amplifier) -> None:
        store = self._store
        kind = self._plan.kind
        info = amplifier.info
        impedances = amplifier.impedances_kohm()
        if kind not in _WITHOUT_EEG:
            _require_room(store)
        self._backlog.write(partial(store.add_run, self.record))
        if kind != "replay":
            self._backlog.write(partial(store.add_impedances, self._setup.session, info.name, impedances))
        if not self._setup.spec.needs_eeg or (kind == "free" and self.settings.eeg_budget_gb == 0):
            return
        try:
            _require_room(store)
            path = store.recording_path(self.record)
            self.run.writer = RecordingWriter(path, info.rate_hz, info.montage, info.simulated, impedances)
        except OSError as error:
            self.run.write_error = error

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
        """Returns whether the run is there to record, and cannot."""
        return self.run.write_error is not None and self._plan.kind not in _WITHOUT_EEG

    def look_after_disk(self) -> None:
        """Gives up the recording on a full disk, and retries what is unsaved, every few seconds of EEG."""
        if self.run.seconds < self._next_look_s:
            return
        self._next_look_s = self.run.seconds + _LOOK_EVERY_S
        if self.run.writer and free_bytes(self._store.folder) < NO_EEG_BYTES:
            self.run.give_up_recording(OSError(_FULL))
        self._backlog.try_again()

    def drop_question(self) -> None:
        """Files an open question as unanswered, so that no later answer is taken for its own."""
        if not (shell := self._setup.shell) or shell.page.application_name != QUESTIONS:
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
        elif shell := self._setup.shell:
            shell.tell_unheard()

    def save(self, status: RunStatus) -> None:
        self._tally(status)
        self._backlog.write(partial(self._store.update_run, self.record))

    def end(self, status: RunStatus) -> None:
        """Closes the record, and stores as a new model what was learnt in a copy block or of drift."""
        self.drop_question()
        self.save(status)
        check = self._plan.check
        record = self.record
        if self.signal_check and check and check.outcome(record.correct, record.known) == "passed":
            self.signal_check.accept()
        if self._setup.spec.needs_eeg and (self.run.write_error or not self.run.seconds):
            with suppress(OSError):
                mend_recording(self._store.recording_path(self.record))
        decoder = self.run.decoder
        old = self._setup.in_use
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
        spec = self._setup.spec
        known = reading.trusted and cue.trial_type in classes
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
        store = self._store
        choice = selection.choice
        said = selection.utterance
        if self._setup.spec.evoked:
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


def _require_room(store: Store) -> None:
    if free_bytes(store.folder) < NO_EEG_BYTES:
        raise OSError(_FULL)
