"""A whole session with the simulated patient, on the virtual clock."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from devices.amplifiers.no_cap import NoCap
from devices.amplifiers.simulated import SimulatedAmplifier
from devices.synthetic.head import Head
from devices.synthetic.profiles import find_profile
from models.errors import InputError
from models.evidence.sequential_check import CheckOutcome
from models.language.folders import DEFAULT_LANGUAGE
from models.translation import _
from paradigms.layout import preset_for
from paradigms.wording import wording
from workstation.engine.clocks import VirtualClock
from workstation.engine.decoding import NoDecoder
from workstation.engine.engine import Engine
from workstation.engine.presenter import VirtualPresenter
from workstation.offline.pooling import pools
from workstation.offline.training import train_model, train_on_all
from workstation.protocols.registry import PARADIGMS, find_paradigm, usable_paradigms
from workstation.records.results import Result
from workstation.records.rows import ModelRecord, Patient, RunRecord, simulated_patient
from workstation.records.run_plan import Intent, RunPlan
from workstation.runs.morning_check import Tries
from workstation.runs.outlook import more_calibration_s
from workstation.runs.stored_run import StoredRun
from workstation.safety.access import Grade, access_in
from workstation.safety.rules import unattended
from workstation.simulation.drawn_scores import TRIALS_PER_CHARACTER
from workstation.simulation.follower import Follower
from workstation.simulation.participant import Participant
from workstation.simulation.switch_user import SwitchUser
from workstation.simulation.typist import Typist
from workstation.store.store import Store

_STEP_S = 0.1
# A key is read as it is pressed, so the clock must be finer than a reaction.
_KEY_STEP_S = 0.02
# Where nothing waits for a decision. It must stay below the engine's look-ahead.
LONG_STEP_S = 0.3
_MORE_CALIBRATIONS, _COPY_TASKS = 3, 6
_COPIED = "SUNDAY"
# A knock that leads to nothing ends no trial, so trials alone would set no limit.
_LONGEST_MEAN_TRIAL_S = 900.0


@dataclass(frozen=True)
class Simulation:
    """What came of a simulated calibration and a text."""

    result: Result | None
    """None for a switch, which needs no calibration."""
    typed: str
    selections: int
    trials: int
    seconds: float


class SimulatedSession:
    """The simulated patient in front of the engine, with a record in the store."""

    def __init__(
        self,
        store: Store,
        profile: str,
        seed: int,
        language: str = DEFAULT_LANGUAGE,
        paradigm: str = "matrix",
        patient: Patient | None = None,
        head: Head | None = None,
    ) -> None:
        """Starts a session.

        With a `patient`, it is another day of theirs, with the settings that they have.
        """
        head = head or Head(find_profile(profile), seed)
        self._store = store
        self._random = np.random.default_rng([seed, 1])
        self.patient = patient or store.add_patient(simulated_patient(profile).changed(language=language))
        if not patient:
            store.save_settings(self.patient.id, store.settings(self.patient.id).changed(paradigm=paradigm))
        self.step_s = _STEP_S
        self.session = store.add_session(self.patient)
        self.amplifier = SimulatedAmplifier(head)
        self.clock = VirtualClock()
        self.participant: Follower = Participant(VirtualPresenter(), self.amplifier)
        self.engine = Engine(self.amplifier, self.clock, self.participant)
        settings = store.settings(self.patient.id)
        if not find_paradigm(settings.paradigm).needs_eeg:
            self.participant = user = SwitchUser(VirtualPresenter(), np.random.default_rng([seed, 2]))
            self.engine = Engine(NoCap(0.0, simulated=True), self.clock, user)
            user.plug_into(self.engine)
            user.hold_s = settings.switch.hold_s
            self.step_s = _KEY_STEP_S

    def start(self, plan: RunPlan) -> StoredRun:
        stored = StoredRun(self._store, plan, self.engine.amplifier, self._random)
        self.participant.sit_down(Typist(stored.settings.grid, self.patient.language))
        self.engine.start(stored.run)
        return stored

    def go_on(self, until: Callable[[], bool] = lambda: False) -> None:
        """Steps the engine until `until` holds or the run ends."""
        while (run := self.engine.run) and not until():
            only_records = isinstance(run.decoder, NoDecoder) and not run.controls
            self.clock.advance(LONG_STEP_S if only_records else self.step_s)
            self.engine.step()

    def finish(self, stored: StoredRun) -> StoredRun:
        self.engine.stop()
        stored.end("finished")
        return stored

    def run(self, plan: RunPlan) -> StoredRun:
        stored = self.start(plan)
        self.go_on()
        return self.finish(stored)

    def calibrate(self, earlier_runs: Sequence[str] = ()) -> Result:
        stored = self.run(RunPlan("calibration", self.session.id))
        return train_model(self._store, self.patient.id, [*earlier_runs, stored.record.id]).result

    def calibrate_until_clear(self, earlier_runs: Sequence[str] = ()) -> Result:
        """Calibrates as a clinician would, adding more for as long as that promises to tell."""
        result = self.calibrate(earlier_runs)
        for _unused in range(_MORE_CALIBRATIONS):
            model = self.model
            if (
                more_calibration_s(model, access_in(self._store, model), self._store.runs(model.patient_id))
                is None
            ):
                break
            result = self.calibrate(model.run_ids)
        return result

    @property
    def model(self) -> ModelRecord:
        if (model := self._store.model_in_use(self.patient.id)) is None:
            raise InputError(_("There is no model yet. Calibrate first."))
        return model

    @property
    def grade(self) -> Grade:
        return access_in(self._store, self.model).grade

    def copy(self) -> RunRecord:
        """Runs one copy task, and the training that follows it while the signal is unclear."""
        settings = self._store.settings(self.patient.id)
        text = "" if PARADIGMS[settings.paradigm].copy_block else _COPIED
        record = self.run(RunPlan("copy", self.session.id, text)).record
        if pools(record, self.model, settings):
            train_on_all(self._store, record)
        return record

    def practise(self) -> bool:
        """Runs copy tasks until the speller opens, and returns whether it has."""
        for _unused in range(_COPY_TASKS):
            if self.grade is not Grade.SPELLER:
                self.copy()
        return self.grade is Grade.SPELLER

    def check(self, tries: Tries) -> tuple[CheckOutcome, RunRecord]:
        """Runs the morning's check, and returns its outcome and its record."""
        settings = unattended(self._store.settings(self.patient.id))
        check = tries.next_check(settings, access_in(self._store, self.model).usual)
        run = self.run(
            RunPlan("copy", self.session.id, settings=settings, daily_check=True, check=check)
        ).record
        return tries.judge(check, run), run

    def say(self, phrase: str, doubtful: bool = False) -> StoredRun:
        return self._pursue(Intent("phrase", phrase), doubtful)

    def write(self, text: str) -> StoredRun:
        return self._pursue(Intent("write", text))

    def speak(self, text: str) -> StoredRun:
        return self._pursue(Intent("speak", text))

    def _pursue(self, intent: Intent, doubtful: bool = False) -> StoredRun:
        """Errors are corrected, up to a limit."""
        stored = self.start(RunPlan("free", self.session.id, doubtful=doubtful))
        most = TRIALS_PER_CHARACTER * (len(intent.text) + 2)
        self.participant.want(intent)
        run = stored.run
        end_s = most * _LONGEST_MEAN_TRIAL_S
        self.go_on(lambda: self.participant.satisfied or len(run.selections) >= most or run.seconds > end_s)
        return self.finish(stored)


def simulate(
    store: Store,
    profile: str,
    paradigm: str,
    text: str,
    seed: int,
    language: str,
    progress: Callable[[str], None],
) -> Simulation:
    if paradigm not in (offered := usable_paradigms()):
        raise InputError(
            _("There is no paradigm named '{paradigm}'; choose from {paradigms}.").format(
                paradigm=paradigm, paradigms=", ".join(offered)
            )
        )
    spec = offered[paradigm]
    wording(language)
    Typist(preset_for(language), language).require_writable(text)
    session = SimulatedSession(store, profile, seed, language, paradigm)
    result = None
    if spec.needs_eeg:
        progress(_("Calibrating…"))
        result = session.calibrate_until_clear()
        if spec.measures_only or session.grade is Grade.TRAINING or not session.practise():
            return Simulation(result, "", 0, 0, 0.0)
    progress(_("Spelling…"))
    stored = session.write(text)
    trials = stored.run.selections
    return Simulation(
        result,
        stored.record.text.strip(),
        sum(bool(s.choice.symbol) for s in trials),
        len(trials),
        stored.run.seconds,
    )
