"""Which of the wizard's steps a patient has behind them, and where they go on."""

from screens.wizard import Step
from workstation.safety.access import Grade
from workstation.sessions.clinician import ClinicianSession
from workstation.store.store import NOT_SAID


def finished_steps(session: ClinicianSession) -> set[Step]:
    chart, contacts = session.chart, session.engine.signal.contacts
    kinds = {run.kind for run in chart.runs if run.paradigm == chart.settings.paradigm}
    poor = [each for each in contacts if each.grade == "bad" and each.channel not in chart.settings.left_out]
    done = {
        Step.PATIENT: chart.has_patient,
        Step.AMPLIFIER: session.engine.amplifier is not None,
        Step.ELECTRODES: bool(contacts) and not poor,
        Step.SCREENING: chart.screening == "finished",
        Step.CALIBRATION: chart.model is not None,
        Step.RESULT: chart.grade is not Grade.TRAINING,
        Step.FEEDBACK: "copy" in kinds and chart.grade is not Grade.TRAINING,
        Step.COMMUNICATE: any(message.kind not in NOT_SAID for message in chart.messages),
    }
    return {step for step, finished in done.items() if finished and chart.has_patient}


def left_off_at(session: ClinicianSession) -> Step:
    """Once the cap is on."""
    chart, done = session.chart, finished_steps(session)
    if chart.model is None:
        screens = chart.screening == "begun" or not (
            chart.screening or chart.trainable_runs or chart.paradigm.scans
        )
        return Step.SCREENING if screens else Step.CALIBRATION
    if Step.RESULT not in done or chart.paradigm.measures_only:
        return Step.RESULT
    return Step.COMMUNICATE if done & {Step.FEEDBACK, Step.COMMUNICATE} else Step.FEEDBACK
