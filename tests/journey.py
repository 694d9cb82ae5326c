"""A simulated patient's way from the screening to a spoken need, by the steps that the pages advise."""

from dataclasses import dataclass

from paradigms.wording import wording
from workstation.offline.simulated_session import LONG_STEP_S, SimulatedSession
from workstation.runs.morning_check import Tries
from workstation.safety.access import Grade
from workstation.screening.blocks import settings_to_keep
from workstation.screening.recommendation import recommend
from workstation.screening.simulation import simulate_screening

NEED, SENTENCE = wording("en").phrases[1], "PLEASE OPEN THE WINDOW"


@dataclass
class Journey:
    """Each field stays empty unless the patient got that far."""

    advice: str = ""
    paradigm: str = ""
    auc: float = 0.0
    grade: str = ""
    clinic_minutes: int = 0
    morning: str = ""
    said: tuple[str, ...] = ()
    need_s: int = 0
    written: str = ""
    sentence_s: int = 0


def journey(store, profile, seed):
    clinic, way = SimulatedSession(store, profile, seed), Journey()
    clinic.step_s, patient = LONG_STEP_S, clinic.patient
    advice = recommend(simulate_screening(clinic, store))
    if not (blocks := [advice.candidates[0].block] if advice.candidates else advice.leads):
        return way
    way.advice = "recommended" if advice.candidates else "more data"
    for tried in blocks:
        way.paradigm = tried.kind
        store.save_settings(patient.id, settings_to_keep(tried.kind, store.settings(patient.id), patient))
        clinic.calibrate_until_clear(tried.run_ids)
        clinic.practise()
        if clinic.grade is not Grade.TRAINING:
            break
    way.auc, way.grade = round(clinic.model.result.auc, 2), clinic.grade.name.lower()
    way.clinic_minutes = round(clinic.clock.now() / 60)
    if clinic.grade is Grade.TRAINING:
        return way
    home = SimulatedSession(store, profile, 1000 + seed, patient=patient)
    home.step_s = LONG_STEP_S
    way.morning = home.check(Tries())[0]
    if way.morning == "failed":
        return way
    run = home.say(NEED, doubtful=way.morning == "doubtful").run
    way.said, way.need_s = tuple(s.utterance.text for s in run.selections if s.utterance), round(run.seconds)
    if way.morning == "passed" and clinic.grade is Grade.SPELLER and profile != "weak-imagery":
        stored = home.write(SENTENCE)
        way.written, way.sentence_s = stored.record.text.strip(), round(stored.run.seconds)
    return way
