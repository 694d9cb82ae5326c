"""Builds a run from its plan: the model, the task, the presses and the check of the signal."""

from contextlib import suppress
from functools import partial
from typing import cast

import numpy as np

from devices.amplifiers.amplifier import Amplifier, AmplifierInfo
from devices.recordings.reading import read_recording
from models.errors import InputError
from models.evidence.fading import FadingWatch, TwoClassFadingWatch
from models.signal.signature import Signature
from models.translation import _
from paradigms.applications.shell import Shell
from paradigms.applications.speller import Speller
from paradigms.interfaces import Application
from workstation.calibration.description import Description
from workstation.calibration.families import FAMILIES
from workstation.calibration.movement.model import MovementDescription, MovementModel
from workstation.calibration.usual_signal import usual_signal
from workstation.engine.decoding import Decoder, NoDecoder, StepDecoder
from workstation.engine.dialogue import Dialogue
from workstation.engine.engine import Run
from workstation.engine.night import NightControl
from workstation.engine.presenter import NightStatus, Style
from workstation.engine.task import Task
from workstation.protocols.registry import find_paradigm
from workstation.records.rows import (
    UNDECODED,
    ModelRecord,
    RunRecord,
)
from workstation.records.run_plan import RunPlan
from workstation.records.settings import Settings
from workstation.runs.drift import DriftFollower, drift_follower, model_for_session
from workstation.runs.night import basis_of, save_status, stored_status
from workstation.runs.presses import (
    movement_beside,
    sensed_movement,
    switch_control,
    wants_movement_beside,
)
from workstation.runs.tasks import application_for, dialogue_for, speller_for, within_reach
from workstation.safety.access import Grade, access_in
from workstation.safety.movement_check import MovementCheck
from workstation.safety.rules import for_run, require_may_run
from workstation.safety.signal_check import SignalCheck
from workstation.store.backlog import Backlog
from workstation.store.store import Store
from workstation.store.upkeep.spare_model import mend_model_in_use

_LAST_RUNS = 3


class RunSetup:
    """Decides what a plan means for this patient, and builds its `Run`. It stores nothing of the run."""

    def __init__(
        self, store: Store, plan: RunPlan, amplifier: Amplifier, random: np.random.Generator
    ) -> None:
        """Builds the run's task and decoder, or raises an `InputError` if the patient may not have it."""
        self._store = store
        self._plan = plan
        self._amplifier = amplifier
        self._random = random
        self.session = store.session(plan.session_id)
        self.patient = store.patient(self.session.patient_id)
        settings = plan.settings or store.settings(self.patient.id)
        self.spec = find_paradigm(settings.paradigm)
        self.in_use = self._model_in_use(settings.paradigm)
        grade = self._require_may_run(settings, amplifier.info)
        self.settings = for_run(settings, plan.kind, self.in_use, plan.doubtful)
        self.model = model_for_session(store, self.in_use, self.session) if self.in_use else None
        free = plan.kind == "free"
        self.speller = speller_for(store, self.patient, self.settings, self.in_use) if free else None
        self.application: Application | None = None
        self.run = Run(*self._task_and_decoder(within_reach(plan, grade), amplifier.info, random))
        self.run.style = Style(self.settings.look, store.patient_folder(self.patient.id))
        self.shell = self.application if isinstance(self.application, Shell) else None

    def new_record(self, delay_s: float | None) -> RunRecord:
        """Returns the run's first row. `delay_s` is the measured lateness of the screen or the sound."""
        info = self._amplifier.info
        return RunRecord(
            id=self._plan.run_id,
            patient_id=self.patient.id,
            session_id=self._plan.session_id,
            kind=self._plan.kind,
            paradigm=self.settings.paradigm,
            source=info.name,
            simulated=self.patient.simulated,
            settings=self.settings.model_dump_json(),
            model_id=self.in_use.id if self.in_use else None,
            delay_s=None if self._absorbs_delay() else delay_s,
            clock_offset_s=info.clock_offset_s,
        )

    def fading_watch(self) -> FadingWatch | TwoClassFadingWatch:
        watch = FadingWatch if self.spec.evoked else TwoClassFadingWatch
        return watch(self.model.description.d_prime if self.model else 0.0)

    def add_presses(self, backlog: Backlog) -> str:
        """Gives the run its switch and its movement, and the night that depends on them.

        Returns why a movement that was to stand beside EEG cannot be used, or nothing.
        """
        if not isinstance(dialogue := self.run.task, Dialogue):
            return ""
        run, shell, settings, patient = self.run, self.shell, self.settings, self.patient
        problem = ""
        run.switch = switch_control(settings, dialogue, shell)
        if run.switch:
            run.switch.pressed_before = self._plan.switch_pressed
        model = cast(MovementModel | None, self.model) if dialogue.scans else None
        if shell and wants_movement_beside(settings):
            try:
                model = movement_beside(self._store, patient.id, settings, self._amplifier)
            except InputError as error:
                # The patient still has their EEG to talk with.
                problem = _("The movement is not used. {cause}").format(cause=error)
        if model:
            kohm = _usable_kohm(self._store, patient.id, settings)
            run.movement = sensed_movement(
                model, self._amplifier, kohm, settings, patient.language, dialogue, shell, self._random
            )
        if shell:
            run.night = self._night_control(shell, dialogue, backlog)
        return problem

    def watch_signal(self, accepted: list[Signature] | None) -> SignalCheck | MovementCheck | None:
        """Sets up the check of the cap, and returns it. A movement that presses has its own check."""
        run, shell, amplifier = self.run, self.shell, self._amplifier
        check: SignalCheck | MovementCheck | None = None
        if self.in_use and self.model and not run.scanner:
            about = self.model.description
            kohm = _usable_kohm(self._store, self.patient.id, self.settings)
            check = (
                MovementCheck(amplifier, cast(MovementDescription, about), kohm)
                if self.spec.scans
                else SignalCheck(
                    amplifier, _with_usual_signal(about, self._store, self.in_use), kohm, accepted
                )
            )
        run.usability.judge = check
        if shell and not self.spec.scans:
            run.on_cap_handled = shell.cap_was_handled
            run.usability.is_reversed = lambda: shell.signal_reversed
        return check

    def follow_drift(self) -> DriftFollower | None:
        if self.shell and not self.spec.scans:
            return drift_follower(self.run, self.shell, self.settings)
        return None

    def _model_in_use(self, paradigm: str) -> ModelRecord | None:
        if self._plan.kind in UNDECODED:
            return None
        store = self._store
        patient_id = self.patient.id
        store.repairs += filter(None, [mend_model_in_use(store, patient_id, paradigm)])
        in_use = store.model_in_use(patient_id, paradigm)
        if in_use and self._plan.model_id:
            return next(model for model in store.models(patient_id) if model.id == self._plan.model_id)
        return in_use

    def _require_may_run(self, settings: Settings, info: AmplifierInfo) -> Grade:
        """Returns what is open to the patient, or raises an `InputError` if this run is not."""
        plan, in_use = self._plan, self.in_use
        without_model = Grade.TRAINING if self.spec.needs_eeg else Grade.SPELLER
        grade = access_in(self._store, in_use).grade if in_use else without_model
        require_may_run(plan.kind, self.patient, settings, info, in_use, grade)
        if plan.follows and plan.kind == "free" and grade is not Grade.SPELLER:
            raise InputError(
                _("Another program cannot show the small board. The speller opens with copy tasks.")
            )
        return grade

    def _absorbs_delay(self) -> bool:
        """Returns whether the onsets need no correcting, as for a model that learnt from uncorrected ones."""
        if self._plan.follows or not (in_use := self.in_use):
            return self._plan.follows
        return all(
            run.delay_s is None for run in self._store.runs(self.patient.id) if run.id in in_use.run_ids
        )

    def _task_and_decoder(
        self, plan: RunPlan, info: AmplifierInfo, random: np.random.Generator
    ) -> tuple[Task, Decoder]:
        settings, patient, model = self.settings, self.patient, self.model
        model = cast(MovementModel, model).as_pressing() if model and self.spec.scans else model
        about = model.description if model else None
        decoder = model.decoder(info.montage, info.rate_hz, info.name) if model else NoDecoder(info.rate_hz)
        if plan.follows:
            keyboard = self.speller if isinstance(self.speller, Speller) else None
            classes, d_prime = (about.classes, about.d_prime) if about else ((), None)
            return self.spec.transcript(settings, classes, d_prime, plan.grid, keyboard), decoder
        self.application = application_for(plan, settings, patient, about, self.speller, random, self._store)
        task = dialogue_for(
            self.application, settings, patient.language, about, random, plan.kind == "practice"
        )
        family = FAMILIES.get(self.spec.family)
        if plan.kind == "calibration" and family and family.with_feedback:
            return family.with_feedback(task, info.montage, info.rate_hz, settings)
        return task, StepDecoder(info.rate_hz) if task.scans else decoder

    def _night_control(self, shell: Shell, dialogue: Dialogue, backlog: Backlog) -> NightControl:
        store, model = self._store, self.in_use
        whose = self.patient.id, self.settings.paradigm, basis_of(store, self.settings, model)

        def save(status: NightStatus) -> None:
            backlog.write(partial(save_status, store, *whose, status))

        usual_s = model.forecast.help_s if model and model.forecast else None
        status = stored_status(store, *whose)
        return NightControl(shell, dialogue, self.run.controls, status, usual_s or 0.0, save)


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
