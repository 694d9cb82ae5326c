"""A clinic of simulated patients. Every session of their histories is run through the engine."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import timedelta
from itertools import count

from threadpoolctl import threadpool_limits

from devices.amplifiers.amplifier import AmplifierChoice
from devices.synthetic.head import CAP, Head
from devices.synthetic.profiles import find_profile
from models.errors import InputError
from models.translation import _
from paradigms.wording import wording
from workstation.offline.daily_learning import learn
from workstation.offline.simulated_session import LONG_STEP_S, SimulatedSession
from workstation.records.prescription import Prescription
from workstation.records.rows import Patient, backdated
from workstation.records.values import Progress
from workstation.runs.morning_check import Tries
from workstation.store.computer.preferences import prefer, preferences
from workstation.store.store import Store


@dataclass(frozen=True)
class _Story:
    name: str
    profile: str
    paradigm: str
    days_ago: Sequence[int]
    declines: bool = False


_STORIES = (
    _Story("Simulated A, steady", "typical", "matrix", range(14, -1, -2)),
    _Story("Simulated B, declining", "typical", "matrix", range(22, -1, -2), declines=True),
    _Story("Simulated C, by ear", "no-gaze", "pass2d", range(14, 5, -2)),
    _Story("Simulated D, motor imagery", "imagery-only", "imagery", range(4, -1, -2)),
)
# Over the last sessions: the response's size, and the impedances' factor.
_DECLINE = ((0.7, 1.5), (0.45, 2.0), (0.3, 2.4), (0.2, 2.6), (0.15, 2.8))
_UNFINISHED = "demo-unfinished"


def build_demo(store: Store, progress: Progress) -> str:
    """Fills an empty data folder with the simulated clinic, and leaves one that is finished as it is."""
    patients = store.patients()
    unfinished = store.folder / _UNFINISHED
    if not all(patient.simulated for patient in patients):
        raise InputError(_("The demo needs a data folder of its own, with no patients in it."))
    if patients and unfinished.exists():
        raise InputError(
            _("The demo in {folder} was interrupted. Delete that folder, or name an empty one.").format(
                folder=store.folder
            )
        )
    if patients:
        return ""
    unfinished.touch()
    done = count()
    total = sum(len(story.days_ago) for story in _STORIES)
    with threadpool_limits(1):
        for seed, story in enumerate(_STORIES):
            with backdated(timedelta(story.days_ago[0] + 1)):
                patient = _set_up(store, story, seed)
            for place, days_ago in enumerate(story.days_ago):
                progress(next(done) / total)
                stage = place - len(story.days_ago) + len(_DECLINE)
                with backdated(timedelta(days_ago, hours=1)):
                    _live_a_day(
                        store,
                        patient,
                        100 * seed + place,
                        *(_DECLINE[stage] if story.declines and stage >= 0 else (1, 1)),
                    )
            store.note_finish(patient.id, "A simulated note: the pillow was too high, so one was taken away.")
    unfinished.unlink()
    return ""


def _set_up(store: Store, story: _Story, seed: int) -> Patient:
    session = SimulatedSession(store, story.profile, seed, paradigm=story.paradigm)
    store.update_patient(patient := session.patient.changed(name=story.name))
    session.calibrate()
    store.save_note(session.session.id, "Calibrated in the clinic.")
    prescription = Prescription(
        amplifier=AmplifierChoice("simulated", story.profile),
        amplifier_name=session.amplifier.info.name,
        cap=CAP,
        ground="Fpz",
        reference="A1",
        paradigm=story.paradigm,
        clinic=_("This is a demo: there is nobody to call."),
    )
    store.save_prescription(patient.id, prescription)
    prefer(store.folder, daily_patient=preferences(store.folder).daily_patient or patient.id)
    return patient


def _live_a_day(store: Store, patient: Patient, seed: int, strength: float, impedance: float) -> None:
    profile = find_profile(patient.profile or "")
    settings = store.settings(patient.id)
    head = Head(replace(profile, visual_erp=strength * profile.visual_erp), 1000 + seed)
    head.worsen_contacts(impedance)
    session = SimulatedSession(store, profile.name, 1000 + seed, patient=patient, head=head)
    session.step_s = LONG_STEP_S
    outcome, check = session.check(Tries())
    if outcome == "failed":
        store.save_note(session.session.id, "The morning's check failed.")
        return
    if outcome == "doubtful":
        store.save_note(session.session.id, "The morning's check was doubtful.")
        session.say(wording(patient.language).phrases[0], doubtful=True)
        return
    model = store.model_in_use(patient.id)
    # Not every day, so that the demo opens sooner.
    if model and seed % 4 == 1:
        learn(store, model, check, settings, lambda share: None)
    sentences = sorted(wording(patient.language).care, key=len)[:5]
    session.speak(sentences[seed % len(sentences)])
