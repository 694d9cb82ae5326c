"""A small store that has been in daily use, and ways to carry it about."""

import hashlib

from devices.amplifiers.amplifier import AmplifierChoice
from devices.synthetic.head import CAP
from models.boards import Boards, Button, ButtonBoard
from workstation.offline.simulated_session import SimulatedSession
from workstation.records.prescription import Prescription
from workstation.records.rows import Message, Patient
from workstation.sessions.prescribing import prescribe
from workstation.store.patient_files.own_boards import keep_boards
from workstation.store.store import own_store


def quiet(share):
    pass


def build_in_use(folder):
    """Two patients have a daily set-up. The second one's is the computer's, with an adapted model."""
    with own_store(folder) as store:
        other = store.add_patient(Patient(name="Somebody Else"))
        session = SimulatedSession(store, "typical", 0)
        session.calibrate()
        session.speak("secret")
        patient, first = session.patient, session.model
        adapted = store.add_model(patient, store.load_model(first), "matrix", first.run_ids, None, first.id)
        store.use_model(adapted, automatic=True)
        amplifier = AmplifierChoice("simulated", "typical")
        prescription = Prescription(amplifier=amplifier, amplifier_name="", cap=CAP, paradigm="matrix")
        prescribe(store, patient, prescription, adapted)
        store.save_prescription(other.id, prescription)
    return folder


def talker(store):
    return next(patient for patient in store.patients() if patient.simulated)


def give_boards(store, patient, *labels):
    """The first button has a photo and a recording of the voice. Returns their files."""
    contents = {"picture-{}.png": f"photo of {labels}".encode(), "recording-{}.wav": f"{labels}".encode()}
    media = {name.format(hashlib.sha256(each).hexdigest()[:12]): each for name, each in contents.items()}
    picture, recording = media
    buttons = [Button(label=labels[0], picture=picture, recording=recording)]
    buttons += [Button(label=label) for label in labels[1:]]
    name = keep_boards(
        store, patient.id, Boards(boards=[ButtonBoard(id="a", name="", buttons=buttons)]), media
    )
    store.save_settings(patient.id, store.settings(patient.id).changed(boards_file=name))
    return [store.patient_folder(patient.id) / name for name in media]


def call_for_help(store, patient):
    run = store.runs(patient.id)[-1]
    call = Message(patient_id=patient.id, run_id=run.id, kind="help", text="", question="", simulated=True)
    store.add_message(call)
    return call
