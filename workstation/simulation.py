"""A whole session with the simulated patient, on the virtual clock."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from devices.amplifiers.simulated import SimulatedAmplifier
from devices.synthetic.head import Head
from devices.synthetic.profiles import find_profile
from paradigms.applications.spelling import symbols_to_spell
from paradigms.matrix.layout import preset_for
from workstation.calibration.result import Result
from workstation.engine.clocks import VirtualClock
from workstation.engine.engine import Engine, Run, run_virtually
from workstation.engine.presenter import VirtualPresenter
from workstation.library import train_model
from workstation.paradigm_table import find_paradigm
from workstation.participant import Participant
from workstation.plan import RunPlan
from workstation.runs import StoredRun
from workstation.store.records import simulated_patient
from workstation.store.store import Store

_STEP_S = 0.1
_TRIALS_PER_SYMBOL = 4


@dataclass(frozen=True)
class Simulation:
    result: Result
    typed: str
    selections: int
    trials: int
    seconds: float


class SimulatedSession:
    """The simulated patient in front of the engine, with a record in the store."""

    def __init__(self, store: Store, profile: str, seed: int, language: str = "en") -> None:
        head = Head(find_profile(profile), seed)
        self._store, self._random = store, np.random.default_rng([seed, 1])
        self.patient = store.add_patient(simulated_patient(profile).changed(language=language))
        self.session = store.add_session(self.patient)
        self.amplifier, self._clock = SimulatedAmplifier(head), VirtualClock()
        self.participant = Participant(VirtualPresenter(), self.amplifier)
        self._engine = Engine(self.amplifier, self._clock, self.participant)

    def run(self, plan: RunPlan, enough: Callable[[Run], bool] = lambda run: False) -> StoredRun:
        stored = StoredRun(self._store, plan, self.amplifier, self._random)
        self._engine.start(stored.run)
        run_virtually(self._engine, self._clock, _STEP_S, lambda: enough(stored.run))
        stored.save("finished")
        return stored

    def calibrate(self) -> Result:
        stored = self.run(RunPlan("calibration", self.session.id))
        return train_model(self._store, self.patient.id, [stored.record.id]).result

    def write(self, text: str) -> StoredRun:
        """Errors are corrected, up to a limit."""
        wish = symbols_to_spell(text, self._store.settings(self.patient.id).grid)
        self.participant.wish(wish)
        most = _TRIALS_PER_SYMBOL * (len(wish) + 1)
        return self.run(
            RunPlan("free", self.session.id),
            lambda run: self.participant.satisfied or len(run.selections) >= most,
        )


def simulate(
    store: Store,
    profile: str,
    paradigm: str,
    text: str,
    seed: int,
    language: str,
    progress: Callable[[str], None],
) -> Simulation:
    find_paradigm(paradigm)
    symbols_to_spell(text, preset_for(language))
    session = SimulatedSession(store, profile, seed, language)
    store.save_settings(session.patient.id, store.settings(session.patient.id).changed(paradigm=paradigm))
    progress("Calibrating…")
    result = session.calibrate()
    if result.verdict != "control":
        return Simulation(result, "", 0, 0, 0.0)
    progress("Spelling…")
    stored = session.write(text)
    trials = stored.run.selections
    return Simulation(
        result,
        stored.record.text,
        sum(bool(s.choice.symbol) for s in trials),
        len(trials),
        stored.run.seconds,
    )
