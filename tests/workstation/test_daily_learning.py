from datetime import timedelta

import pytest

from workstation.offline.daily_learning import learn
from workstation.offline.simulated_session import LONG_STEP_S, SimulatedSession
from workstation.records.rows import RunRecord, now
from workstation.records.run_plan import RunPlan
from workstation.records.settings import Settings
from workstation.runs.morning_check import Tries, check_of


@pytest.mark.parametrize(("paradigm", "profile"), [("imagery", "imagery-only"), ("matrix", "typical")])
@pytest.mark.long
def test_a_good_morning_may_become_a_new_model_and_a_sleepy_one_never_does(store, paradigm, profile):
    session = SimulatedSession(store, profile, 0, paradigm=paradigm)
    store.save_settings(
        session.patient.id, store.settings(session.patient.id).within("imagery", pair="movements")
    )
    session.calibrate()
    patient, settings = session.patient, store.settings(session.patient.id)
    first = store.model_in_use(patient.id)

    def morning(profile, seed, top_up=False):
        day = SimulatedSession(store, profile, seed, patient=patient)
        day.step_s = LONG_STEP_S
        outcome, run = (
            ("", day.run(RunPlan("copy", day.session.id, daily_check=True)).record)
            if top_up
            else day.check(Tries())
        )
        assert store.model_in_use(patient.id) == first
        return outcome, run, learn(store, first, run, settings, lambda share: None)

    outcome, run, kept = morning("no-control", 1)
    assert (outcome, run.known < check_of(paradigm).most_trials, kept) == ("failed", True, first)
    _outcome, run, kept = morning("no-control", 2, top_up=True)
    assert (run.known, kept) == (check_of(paradigm).top_up_trials, first)
    assert any(morning(profile, seed)[2] != first for seed in range(3, 7))
    assert store.model_in_use(patient.id).adapted_from == first.id


def test_one_mornings_tries_are_judged_together_and_yesterdays_are_forgotten():
    def outcomes(*tried, earlier=timedelta()):
        tries, found = Tries(), []
        for right, asked in tried:
            run = RunRecord.model_construct(
                paradigm="matrix", known=asked, correct=right, started=now() - earlier
            )
            found.append(tries.judge(tries.next_check(Settings(), 0.95), run))
        return found

    assert outcomes((3, 3), (3, 3)) == ["passed", "passed"]
    assert outcomes((0, 6), (3, 3), (2, 2)) == ["failed", "failed", "passed"]
    assert outcomes((0, 6), (3, 3), earlier=timedelta(days=1)) == ["failed", "passed"]
