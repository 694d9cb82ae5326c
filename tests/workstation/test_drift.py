from dataclasses import replace

import numpy as np
import pytest

from devices.synthetic.ward import Ward
from models.imagery.trials import Trials, without_gaps
from paradigms.symbols import SPELLER
from tests.material import imagery_recording
from workstation.calibration.imagery.training import calibrate, cued_trials
from workstation.offline.simulated_session import SimulatedSession
from workstation.records.run_plan import Intent, RunPlan
from workstation.records.settings import Settings
from workstation.runs.drift import drift_follower

FAMILIES = [("imagery-only", "imagery"), ("scp-only", "scp"), ("typical", "matrix")]
NEED = Intent("phrase", "I am in pain")


def calibrated(store, profile, paradigm):
    session = SimulatedSession(store, profile, 1, paradigm=paradigm)
    store.save_settings(
        session.patient.id, store.settings(session.patient.id).within("imagery", pair="movements")
    )
    session.calibrate()
    return session


def free_use(session, seconds, *intents, **plan):
    stored = session.start(RunPlan("free", session.session.id, **plan))
    session.participant.want(*intents)
    session.go_on(lambda: session.participant.satisfied or stored.run.seconds > seconds)
    return session.finish(stored)


@pytest.mark.parametrize("drive", ["erd", "lrp", "hybrid"])
@pytest.mark.parametrize("rhythm", ["sensorimotor", "csp"])
def test_a_step_lowers_every_imagery_score_by_as_much(drive, rhythm):
    recording = imagery_recording("typical", 0, ("left", "right"), 10)
    model = calibrate([recording], Settings(paradigm="imagery").within("imagery", drive=drive, rhythm=rhythm))
    hybrid = replace(model.hybrid, weights=np.array([0.8, 0.3]))
    trials = Trials(without_gaps(cued_trials([recording], model.description.channels)[0]))
    np.testing.assert_allclose(
        hybrid.outputs(trials)[drive] - hybrid.shifted(0.7).outputs(trials)[drive], 0.7
    )


@pytest.mark.parametrize(("profile", "paradigm"), FAMILIES[:2])
@pytest.mark.long
def test_a_patient_whom_drift_has_locked_out_gets_through_and_the_step_can_be_rolled_back(
    store, profile, paradigm
):
    session = calibrated(store, profile, paradigm)
    first, settings = session.model, store.settings(session.patient.id)
    session.amplifier.head.ward = Ward(drift=1.0)
    free_use(session, 1800, NEED)
    assert [message.text for message in store.messages(session.patient.id)] == [NEED.text]
    assert (session.model.adapted_from, session.model.result) == (first.id, first.result)
    store.use_model(first)
    free_use(session, 300, NEED, settings=settings.changed(adapts="never"))
    assert (session.model, len(store.messages(session.patient.id))) == (first, 1)


@pytest.mark.parametrize(("profile", "paradigm"), FAMILIES)
@pytest.mark.long
def test_a_sleeping_patient_changes_nothing(store, profile, paradigm):
    session = calibrated(store, profile, paradigm)
    session.amplifier.head.ward = Ward(asleep=True, breaths_per_minute=10, drift=0.5)
    stored = free_use(session, 400, Intent("sleep"))
    assert len(stored.run.selections) > 3
    assert stored.run.decoder.model is stored.model
    assert store.models(session.patient.id) == [session.model]


@pytest.mark.long
def test_an_electrode_that_grows_noisy_is_turned_down_for_that_session(store, monkeypatch):
    session = calibrated(store, "typical", "matrix")
    first, head, random = session.model, session.amplifier.head, np.random.default_rng(0)
    produce, noisy = head.produce, np.array(session.amplifier.info.montage.names) == "Pz"
    monkeypatch.setattr(
        head, "produce", lambda count: produce(count) + random.normal(0, 60, (count, 1)) * noisy
    )
    stored = session.write("WATER")
    assert (stored.application.page.application_name, stored.record.text.strip()) == (SPELLER, "WATER")
    assert session.model.adapted_from == first.id

    def gain_at_pz(session):
        model = session.finish(session.start(RunPlan("free", session.session.id))).model
        place = model.description.channels.index("Pz")
        return model.alignment(np.eye(len(model.description.channels)))[place, place]

    assert gain_at_pz(session) < 0.6
    assert gain_at_pz(SimulatedSession(store, "typical", 2, patient=session.patient)) == 1


@pytest.mark.long
def test_rules_that_choose_for_an_idle_patient_follow_no_drift(store):
    for (profile, paradigm), forced in zip(
        FAMILIES[1:], ({"scp": {"fixed_tree": True}}, {"stopping": {"rule": "fixed"}}), strict=True
    ):
        session = calibrated(store, profile, paradigm)
        stored = session.finish(session.start(RunPlan("free", session.session.id)))
        assert drift_follower(stored.run, stored.application, stored.settings)
        assert not drift_follower(stored.run, stored.application, stored.settings.changed(**forced))
