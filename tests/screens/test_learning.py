"""Yesterday's messages become today's model by themselves, and the clinician can go back."""

import pytest

from devices.amplifiers.amplifier import AmplifierChoice
from devices.synthetic.head import CAP
from tests.screens.clinician import Clinician
from tests.screens.test_daily import Caregiver
from tests.spoken_days import talk_for_a_day
from workstation.offline import daily_learning
from workstation.records.prescription import Prescription
from workstation.sessions.prescribing import prescribe


@pytest.mark.long
def test_start_learns_from_yesterdays_messages_and_the_result_page_rolls_that_back(qtbot, store, monkeypatch):
    # Who wins a check in real time is partly chance. The check has seeded tests of its own.
    monkeypatch.setattr(daily_learning, "does_better", lambda store, candidate, run: run.kind == "copy")
    patient = talk_for_a_day(store, "HI")
    first, amplifier = store.model_in_use(patient.id), AmplifierChoice("simulated", "typical")
    prescribe(
        store,
        patient,
        Prescription(amplifier=amplifier, amplifier_name="", cap=CAP, paradigm="matrix"),
        first,
    )
    caregiver = Caregiver(qtbot, store)
    session, learning = caregiver.window.session, caregiver.bedside.learning
    try:
        # The picture of the cap stays, as if putting it on took a while.
        caregiver.click("Start")
        session.waits = True
        caregiver.until(lambda: learning.is_at_work)
        caregiver.until(lambda: not learning.is_at_work)
        session.waits = False
        caregiver.until(lambda: session.step == "talking" and len(store.runs(patient.id)) == 4)
        learnt = store.model_in_use(patient.id)
        assert (learnt.adapted_from, store.runs(patient.id)[-1].model_id) == (first.id, learnt.id)
        session.finish()
    finally:
        caregiver.application.close()
    clinician = Clinician(qtbot, store)
    clinician.field("Patients").setCurrentRow(0)
    clinician.click("Continue", "Result")
    assert clinician.field("Model version").currentText().startswith("Model 2 (from messages)")
    clinician.choose("Model version", "Model 1")
    clinician.click("Use this model")
    assert store.model_in_use(patient.id) == first
    clinician.window.close()
