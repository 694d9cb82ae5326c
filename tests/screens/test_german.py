import re
import shutil
import tempfile
from typing import get_args

import pytest
from pypdf import PdfReader
from PySide6.QtWidgets import QAbstractButton, QComboBox, QDialog, QLabel, QListWidget, QTabWidget

from devices.amplifiers.amplifier import AmplifierChoice
from devices.synthetic.head import CAP
from models.translation import _
from paradigms.wording import wording
from screens.application import Application, use_window_language
from screens.forms.patient import PatientForm
from screens.widgets import Scrolling
from tests.screens.clinician import Clinician
from tests.translations import read_catalogue
from workstation.live.messages.to_engine import SetContact
from workstation.live.messages.to_window import Connected
from workstation.offline.simulated_session import SimulatedSession
from workstation.protocols.registry import PARADIGMS
from workstation.records.prescription import Prescription
from workstation.records.rows import Patient
from workstation.sessions.caregiver import Stage
from workstation.sessions.prescribing import prescribe
from workstation.store.computer.preferences import prefer
from workstation.store.store import Store

CATALOGUE = [message for message in read_catalogue("de") if message.id and not message.pluralizable]
IN_ENGLISH = {message.id for message in CATALOGUE} - {message.string for message in CATALOGUE}
# Whatever was never marked for translation shows by its words.
ENGLISH_WORDS = re.compile(
    r"\b(the|and|of|is|are|not|to|with|for|has|no|from|this|trials?|right)\b", re.IGNORECASE
)
# A count that is put into a sentence after one of these words must be in the dative.
WRONG_CASE = re.compile(
    r"\b(aus|bei|in|mit|nach|seit|von) \d+ (Reize|Durchgänge|Läufe|Tage|Kanäle|Lichtblitze)\b"
)
# The patient's name, a language by its own name, and a note.
OWN_WORDS = {"Stop", "English", "The disk is full."}


@pytest.fixture
def german(qapp):
    use_window_language("de")
    yield
    use_window_language("en")


class Reader(Clinician):
    """Is told in English what to press, and checks everything that they see."""

    def open(self):
        prefer(self.store.folder, language="de")
        self.application = Application(self.store, 0)
        self.enter(daily=False)

    def enter(self, daily):
        self.application.open(daily)
        self.window, self.bedside = self.application.window, self.application.window.bedside
        self.window.resize(1280, 720)
        self.bedside.observe(speed=50.0)

    def button(self, text):
        return super().button(_(text))

    def field(self, name):
        return super().field(_(name))

    def see(self, text):
        super().see(_(text))
        self.look()

    def click(self, *texts):
        for text in texts:
            super().click(text)
            self.read()

    def read(self):
        self.look()
        for tabs in self.visible(QTabWidget):
            for place in [*range(tabs.count()), tabs.currentIndex()] * (tabs.count() > 1):
                tabs.setCurrentIndex(place)
                self.look()

    def look(self):
        self.qtbot.wait(1)
        self.window.grab()
        assert self.window.size().toTuple() == (1280, 720), self.says()
        assert not any(area.scrolls for area in self.visible(Scrolling)), self.says()
        for dialog in self.window.findChildren(QDialog):
            assert dialog.size().boundedTo(self.window.size()) == dialog.size(), dialog.windowTitle()
        buttons = [each for each in self.visible(QAbstractButton) if each.text()]
        assert [each.text() for each in buttons if each.width() < each.sizeHint().width()] == []
        shown = {each.text() for each in [*buttons, *self.visible(QLabel)]}
        shown |= {box.itemText(n) for box in self.visible(QComboBox) for n in range(box.count())}
        shown |= {box.item(n).text() for box in self.visible(QListWidget) for n in range(box.count())}
        # A file dialog lists the folders that earlier tests have used.
        shown = {text for text in shown if not text.startswith(tempfile.gettempdir())}
        words = wording("en")
        shown -= OWN_WORDS | {*words.phrases, *(f"“{script}”" for script in words.scripts.values())}
        assert shown & IN_ENGLISH == set()
        assert [text for text in shown if ENGLISH_WORDS.search(text) or WRONG_CASE.search(text)] == []

    def glance(self, *texts):
        for text in texts:
            self.click(text)
            (dialog,) = [each for each in self.window.findChildren(QDialog) if each.isVisible()]
            dialog.reject()


@pytest.fixture(scope="module")
def clinic(tmp_path_factory):
    with Store(folder := tmp_path_factory.mktemp("german") / "data") as store:
        session = SimulatedSession(store, "typical", 0)
        store.update_patient(patient := session.patient.changed(name="Stop"))
        store.save_settings(patient.id, store.settings(patient.id).changed(calibration_rounds=5))
        session.calibrate()
        store.save_note(session.session.id, "The disk is full.")
        amplifier = AmplifierChoice("simulated", "typical")
        prescription = Prescription(amplifier=amplifier, amplifier_name="", cap=CAP, paradigm="matrix")
        prescribe(store, patient, prescription, store.model_in_use(patient.id))
    return folder


@pytest.fixture
def reader(qtbot, clinic, tmp_path, german):
    with Store(shutil.copytree(clinic, tmp_path / "data")) as store:
        yield (user := Reader(qtbot, store))
        user.application.close()


def test_the_clinicians_window_and_its_dialogs_are_german(reader, tmp_path):
    reader.see("Who is the patient?")
    reader.glance("Add a patient")
    reader.click("Clinic")
    reader.glance("Audit trail", "PIN", "Alarm in another room")
    reader.field("Patients").selectRow(0)
    reader.click("Show progress")
    assert "Stop (simuliert)" in reader.says()
    reader.open_tab("Die Akte")
    reader.glance("Delete the patient")
    reader.click("Export", "Choose where to save")
    reader.pick([tmp_path / "report.pdf"])
    report = "".join(
        "".join(page.extract_text() for page in PdfReader(tmp_path / "report.pdf").pages).split()
    )
    assert ("Fortschrittsbericht" in report, "Thediskisfull." in report) == (True, True)
    reader.open_tab("Sitzungen")
    reader.field("Runs").selectRow(0)
    reader.glance("Replay this run")
    reader.click("Patient", "Amplifier")
    reader.glance("Timing")
    reader.click("First-contact check", *["Skip"] * 6, "Close")
    reader.click("Electrodes")
    reader.until(lambda: reader.bedside.engine.signal.contacts)
    reader.click("Screening", "Result", "Feedback", "Communicate")
    reader.open_tab("Mehr")
    reader.open_tab("Einrichten")
    reader.glance("Phrases and names", "Sound")
    reader.click("Summary", "Daily set-up", "Calibration")
    reader.window.page._import_files([reader.store.recording_path(reader.bedside.chart.runs[-1])])
    reader.until(lambda: reader.button("Import"))
    reader.click("Cancel")
    for paradigm in PARADIGMS.values():
        reader.choose("Paradigm", paradigm.label)
        reader.glance("Settings")


def test_the_caregivers_window_is_german(reader):
    def pull(news):
        if isinstance(news, Connected) and news.info:
            reader.bedside.engine.send(SetContact("Pz", False))

    reader.enter(daily=True)
    reader.bedside.listeners.insert(0, pull)
    reader.see("Put the cap on, switch it on, and press Start.")
    reader.click("Start")
    reader.see(
        _("{channel}: part the hair, add a little gel, and press it down gently.").format(channel="Pz")
    )
    # The steps are only shown here. That they follow one another is tested in English.
    morning = reader.window.session
    reader.bedside.chart.session_id()
    for morning.step in get_args(Stage):
        reader.window.refresh()
        reader.look()
    reader.bedside.alarm.ring("call")
    reader.window.refresh()
    reader.see("CALL FOR HELP")
    morning.step = "talking"
    reader.click("Acknowledge", "Pause")
    reader.see("❚❚  Paused. The patient cannot write or call for help.")
    reader.glance("Finish")


def test_a_new_patient_speaks_the_windows_language_unless_told_otherwise(qtbot, german):
    for patient, language in ((None, "de"), (Patient(name="Ada", language="tr"), "tr")):
        qtbot.addWidget(form := PatientForm(None, patient, None))
        assert language in [box.currentData() for box in form.findChildren(QComboBox)]
