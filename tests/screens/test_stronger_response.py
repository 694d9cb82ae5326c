"""From the window: comparing kinds of flash, what to try after a weak result, and a slow call for help."""

from dataclasses import replace

import numpy as np
import pytest

from models.errors import InputError
from paradigms.visual_erp.flashing import WHITE
from tests.clinic_stores import talker
from tests.screens.clinician import Clinician, lines_of
from tests.screens.test_daily import Caregiver
from workstation.engine.engine import Engine
from workstation.engine.presenter import VirtualPresenter
from workstation.offline.simulated_session import SimulatedSession
from workstation.offline.training import train_model
from workstation.protocols.registry import find_paradigm
from workstation.records.results import Forecast
from workstation.records.run_plan import RunPlan
from workstation.safety.rules import cautions
from workstation.simulation.participant import Participant


class LikesColour(Participant):
    """Responds as usual to a coloured flash, and weakly to a white one."""

    def _react(self, stimulus, onset_s):
        head = self._amplifier.head
        head.profile = replace(head.profile, visual_erp=0.3 if stimulus.look.colour == WHITE else 1.0)
        super()._react(stimulus, onset_s)


def searched_by_one_who_likes_colour(store):
    session = SimulatedSession(store, "typical", 0)
    session.participant = LikesColour(VirtualPresenter(), session.amplifier)
    session.engine = Engine(session.amplifier, session.clock, session.participant)
    search = find_paradigm("matrix").search(
        store.settings(session.patient.id), "kind", np.random.default_rng(0)
    )
    stored = session.start(RunPlan("calibration", session.session.id, settings=search))
    # A letter that is cut off comes again as a new trial, and each later one must keep its right turn.
    session.go_on(lambda: stored.run.seconds > 30)
    session.engine.restart_trial()
    session.go_on()
    return train_model(store, session.patient.id, [session.finish(stored).record.id])


@pytest.mark.long
def test_a_kind_that_leads_is_taken_with_one_button_and_calibrated_afresh(user):
    search = searched_by_one_who_likes_colour(user.store)
    assert (search.forecast, user.store.model_in_use(search.patient_id)) == (None, None)
    user.click("Try the simulated patient", "Result")
    assert "Flashing in six colours beats the present setting beyond chance." in user.says()
    assert (user.button("Use this model"), "What is open" in user.says(), user.window.height()) == (
        None,
        False,
        720,
    )
    assert user.field("Model version").currentText().startswith("Model 1 (comparison)")
    with pytest.raises(InputError, match="fits no single kind"):
        user.bedside.chart.use_model(search)
    user.click("Progress")
    user.open_tab("Models")
    assert [user.field("Models").item(0, column).text() for column in (3, 4)] == ["Comparison", "–"]
    user.field("Models").selectRow(0)
    assert user.button("Put this model in use") is None
    user.click("Result", "Flash in six colours")
    user.see("Now calibrate with these flashes")
    user.bedside.change_settings(calibration_trials=4)
    user.choose("Speed", "50 times")
    user.click("Compare kinds of flash")
    user.until(lambda: user.bedside.engine.view and user.bedside.engine.view.stimuli > 30)
    assert {turn.colours for turn in user.bedside.engine.runs[0].plan.settings.matrix.turns} == {False, True}
    user.see("Under way: Comparison")
    user.click("Stop", "Start calibration")
    user.until(lambda: user.bedside.chart.model)
    chart = user.bedside.chart
    assert (chart.model.run_ids, [v.colours for v in chart.model.result.flashes]) == (
        (chart.runs[-1].id,),
        [True],
    )
    assert cautions(chart.settings, chart.model, chart.models) == []
    white = chart.settings.within("matrix", colours=False)
    assert "keeps the earlier kind of flash" in cautions(white, chart.model, chart.models)[0]


def add_weak_model(store, help_s):
    """Puts a copy of the simulated patient's model in use, with a weak verdict and that time to call."""
    patient = next(patient for patient in store.patients() if patient.simulated)
    record = store.model_in_use(patient.id)
    model = store.load_model(record)
    result = model.description.result.model_copy(update={"verdict": "weak"})
    weak = replace(model, description=model.description.model_copy(update={"result": result}))
    store.use_model(store.add_model(patient, weak, "matrix", record.run_ids, Forecast(help_s=help_s), None))


def test_a_weak_result_says_what_to_try_and_both_pages_warn_of_a_slow_call(qtbot, ward):
    add_weak_model(ward, 1000.0)
    user, warning = Clinician(qtbot, ward), "a call for help is forecast to take about 17 minutes"
    try:
        patients = user.field("Patients")
        patients.setCurrentRow(["Simulated" in line for line in lines_of(patients)].index(True))
        user.click("Continue", "Result")
        assert all(words in user.says() for words in ("Calibrate more, when", "a drooping lid", warning))
        user.choose("Plots", "The response")
        assert ("a drooping lid" in user.says(), user.window.height()) == (False, 720)
        user.choose("Model version", "Model 1")
        assert ("drooping" in user.says(), warning in user.says()) == (False, False)
        assert ("What it would open" in user.says(), "Put it in use first." in user.says()) == (True, True)
        user.click("Daily set-up")
        assert (warning in user.says(), user.window.height()) == (True, 720)
        user.bedside.change_settings(switch={"key": "F8", "shortcut": "help"})
        user.click("Result", "Daily set-up")
        assert warning not in user.says()
        assert "kind of flash" not in user.says()
        user.bedside.chart.save_settings(user.bedside.chart.settings.within("matrix", colours=True))
        user.click("Result", "Daily set-up")
        assert "The patient keeps the earlier kind of flash" in user.says()
    finally:
        user.window.close()


def test_extra_practice_at_home_shows_the_flashes_of_the_model_that_learns_from_it(qtbot, ward, monkeypatch):
    patient = talker(ward)
    ward.save_settings(patient.id, ward.settings(patient.id).within("matrix", colours=True))
    caregiver, plans = Caregiver(qtbot, ward), []
    try:
        caregiver.bedside.chart.open(patient)
        monkeypatch.setattr(caregiver.bedside.runs, "start_plan", lambda plan, intent: plans.append(plan))
        caregiver.window.session.top_up()
        assert [(plan.kind, plan.settings.matrix.colours) for plan in plans] == [("calibration", False)]
    finally:
        caregiver.application.close()
