"""A simulated patient whose calibration was short, and who has since spoken a few messages."""

from workstation.offline.simulated_session import LONG_STEP_S, SimulatedSession
from workstation.offline.training import fit_model
from workstation.records.run_plan import Intent, RunPlan
from workstation.runs.morning_check import Tries


def quietly(share):
    """Stands in for a progress bar."""


def talk_for_a_day(store, *messages):
    session = SimulatedSession(store, "typical", 1)
    patient, session.step_s = session.patient, LONG_STEP_S
    settings = store.settings(patient.id).changed(calibration_trials=4, suggestions="never")
    store.save_settings(patient.id, settings)
    # Without the forecast, which takes longer than all the rest.
    calibration = session.run(RunPlan("calibration", session.session.id)).record
    model, run_ids = fit_model(store, patient.id, [calibration.id], settings, quietly)
    store.use_model(store.add_model(patient, model, settings.paradigm, run_ids, None, None))
    stored = session.start(RunPlan("free", session.session.id))
    session.participant.want(*(Intent("speak", message) for message in messages))
    session.go_on(lambda: session.participant.satisfied or stored.run.seconds > 2000)
    session.finish(stored)
    return patient


def passed_check(store, patient, seed=2):
    session = SimulatedSession(store, "typical", seed, patient=patient)
    session.step_s = LONG_STEP_S
    outcome, run = session.check(Tries())
    assert outcome == "passed"
    return run
