"""The Start screen's handover, the pages that fit the paradigm, and the two printed sheets."""

import json

import pytest
from pypdf import PdfReader
from PySide6.QtCore import Qt

from devices.amplifiers.amplifier import AmplifierChoice
from devices.synthetic.head import CAP
from models.errors import InputError
from models.language.folders import LANGUAGES
from models.translation import use_language
from paradigms.wording import wording
from screens.caregiver.window import CaregiverWindow, FinishForm
from screens.reports.caregiver import write_caregiver_sheet
from screens.reports.progress import write_progress_report
from screens.reports.talk_sheet import write_talk_sheet
from screens.widgets import apply_style
from tests.messages import add_talker, say
from tests.screens.clinician import Clinician
from workstation.progress.history import history_of
from workstation.protocols.registry import PARADIGMS
from workstation.records.prescription import Prescription
from workstation.records.rows import Patient
from workstation.records.settings import Settings
from workstation.sessions.preparation import fallback_steps, hearing_step, leads_of, start_hint
from workstation.sessions.ways import ways_of
from workstation.store.daily_place import take_place

SIDES = "L on the patient's left ear"


def set_up(paradigm="matrix", **more):
    cap = CAP if paradigm in PARADIGMS else ()
    amplifier = AmplifierChoice("simulated", "typical")
    return Prescription.checked(amplifier=amplifier, amplifier_name="", cap=cap, paradigm=paradigm, **more)


def pages(path):
    return [" ".join(page.extract_text().split()) for page in PdfReader(path).pages]


class Caregiver(Clinician):
    def open(self):
        self.window = CaregiverWindow(self.store, seed=0)
        self.qtbot.addWidget(self.window)
        apply_style(self.window)
        self.window.resize(1280, 720)
        self.window.show()
        self.bedside = self.window.bedside

    def shown(self, step):
        self.window.session.step = step
        self.window.refresh()
        return self.says()


@pytest.fixture
def at_start(qtbot, store):
    def opened(prescription):
        run = add_talker(store)
        store.save_prescription(run.patient_id, prescription)
        take_place(store, store.patient(run.patient_id))
        return Caregiver(qtbot, store), run

    return opened


@pytest.fixture
def windows_language():
    yield use_language
    use_language("en")


def test_start_shows_the_note_and_a_long_day_and_a_click_or_the_space_bar_ticks(at_start, store, qtbot):
    user, run = at_start(set_up())
    for minutes in range(60):
        say(store, run, minutes, "message", f"<b>Request</b> {minutes} " + "word " * minutes)
    note = "The <i>left</i> ear is sore. " * 100
    FinishForm(user.window, user.window.session)
    user.field("A note for the clinic").setPlainText(note)
    user.click("Finish now")
    user.see("60 to tick off")
    assert user.field("Note from the last Finish").toPlainText().endswith(note.strip())
    start, listing = user.button("Start"), user.field("Calls and requests")
    assert (user.window.width(), user.window.height()) == (1280, 720)
    assert start.visibleRegion().boundingRect().size() == start.size() == start.sizeHint()
    qtbot.mouseClick(listing.viewport(), Qt.LeftButton, pos=listing.visualItemRect(listing.item(1)).center())
    assert [m.text.strip() for m in store.messages(run.patient_id) if m.done] == ["<b>Request</b> 1 word"]
    assert (listing.item(1).checkState(), "59 to tick off" in user.says()) == (Qt.Checked, True)
    qtbot.keyClick(listing, Qt.Key_Space)
    assert not any(m.done for m in store.messages(run.patient_id))


def test_a_switch_user_is_told_of_no_cap_and_saves_both_sheets_from_start(at_start, store, tmp_path):
    user, run = at_start(set_up("switch"))
    for step in ("connecting", "failed", "ready"):
        said = user.shown(step)
        assert ("cap" in said, "Plug the switch in" in said) == (False, True)
    user.click("Caregiver's sheet")
    user.pick([tmp_path / "a.pdf"])
    (sheet,) = pages(tmp_path / "a.pdf")
    assert (" cap" in sheet, "short check" in sheet, "Plug the switch in" in sheet) == (False, False, True)
    user.click("How to talk with me")
    user.field("Sign for yes").setText("I look <up>")
    user.click("Choose where to save")
    user.pick([tmp_path / "b.pdf"])
    user.see("Saved as b.pdf")
    assert "My sign for yes I look <up> My sign for no I cannot speak" in pages(tmp_path / "b.pdf")[0]
    assert store.settings(run.patient_id).yes_sign == "I look <up>"


def test_the_clinician_prints_the_letter_board_of_a_patient_without_a_set_up(user, tmp_path):
    user.add_patient("Nobody Real")
    user.click("Daily set-up", "How to talk with me", "Choose where to save")
    user.pick([tmp_path / "a.pdf"])
    assert "My sign for yes My sign for no" in pages(tmp_path / "a.pdf")[0]


@pytest.mark.long
def test_the_clinician_says_where_the_ground_sits(qtbot, ward):
    user = Clinician(qtbot, ward)
    user.click("Try the simulated patient", "Daily set-up")
    user.until(lambda: user.bedside.engine.amplifier)
    qtbot.keyClicks(user.field("Ground"), "AFz")
    user.click("Save the set-up")
    assert ward.prescription(user.bedside.chart.patient.id).ground == "AFz"
    assert (user.window.width(), user.window.height()) == (1280, 720)


def test_the_pages_name_the_headphones_of_the_fallback_and_the_ground(at_start):
    user, _ = at_start(set_up(fallback="pass2d", ground="Fpz"))
    assert [SIDES in user.shown(step) for step in ("ready", "failed", "checking")] == [True, True, False]
    user.shown("cap")
    assert user.field("Scalp map").accessibleDescription() == (
        "Ground: middle of the forehead (Fpz) Reference: the clinic has not recorded where."
    )
    user.window.session.ways.choose("pass2d")
    assert SIDES in user.shown("checking")


@pytest.mark.parametrize(
    "paradigm", [name for name, spec in PARADIGMS.items() if not (spec.measures_only or spec.scans)]
)
def test_headphones_are_named_for_just_those_who_go_by_ear(paradigm):
    hint = start_hint(*ways_of(set_up(paradigm), Settings()))
    assert ("cap" in hint, "headphones" in hint) == (True, PARADIGMS[paradigm].by_ear)


def test_sides_spoken_cues_and_a_switch_beside_the_cap_follow_the_settings():
    usual = Settings()
    assert "swapped" in hearing_step("pass2d", usual.within("sound", swapped=True))
    spoken = usual.within("imagery", voice=True)
    assert "loudspeaker" in hearing_step("imagery", spoken)
    assert hearing_step("imagery", spoken.within("sound", headphones="USB")).startswith("Put the headphones")
    assert "Plug the switch" in start_hint(
        *ways_of(set_up(), usual.within("switch", key="F8", shortcut="help"))
    )
    assert fallback_steps(ways_of(set_up("yesno", fallback="pass2d"), usual)) == []


@pytest.mark.parametrize(
    ("place", "spots"), [("A1", 1), ("m1 + m2", 2), ("beside Cz", 0), ("Cz-ish", 0), ("+", 0), ("", 0)]
)
def test_only_a_place_that_is_known_is_drawn(place, spots):
    reference = leads_of(set_up(reference=place))[1]
    assert (len(reference.spots), place in reference.line) == (spots, True)


def test_an_earlier_set_up_opens_without_a_ground_and_an_electrode_is_refused_as_one():
    stored = set_up().model_dump(mode="json", exclude={"ground", "reference"})
    assert Prescription.model_validate_json(json.dumps(stored)) == set_up()
    with pytest.raises(InputError, match="cannot be the ground"):
        set_up(ground="cz")


@pytest.mark.parametrize(
    ("language", "alphabet"),
    [("en", "WXYZ"), ("de", "WXYZÄÖÜß"), ("tr", "ÇĞIİÖŞÜ")],
)
def test_the_letter_board_is_one_page_in_the_patients_alphabet(qapp, tmp_path, language, alphabet):
    words = wording(language)
    write_talk_sheet(tmp_path / "a.pdf", Patient(name="Nobody Real", language=language), Settings(), ())
    instructions, board = pages(tmp_path / "a.pdf")
    assert set(alphabet) <= set(board.split())
    assert words.prompts["paper_title"] in instructions
    # A reader of English must know what the patient has pointed to.
    for cell in (words.phrases[1], words.prompts["paper_mistake"], "I need suction", "Mistake"):
        assert cell in board


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_fullest_sheets_keep_to_their_pages(qapp, tmp_path, windows_language, language):
    windows_language(language)
    patient = Patient(name="Nobody " * 8, birth_date="1961-04-23", diagnosis="ALS " * 60, language="de")
    settings = Settings(yes_sign="blink " * 25, no_sign="stare " * 25).within(
        "switch", key="F8", shortcut="help"
    )
    prescription = set_up(
        fallback="pass2d", second_fallback="switch", ground="AFz", reference="A1 A2", clinic="Ward 4. " * 37
    )
    write_caregiver_sheet(tmp_path / "a.pdf", patient, prescription, ways_of(prescription, settings), None)
    write_talk_sheet(tmp_path / "b.pdf", patient, settings, [f"{n} " + "long " * 99 for n in range(30)])
    assert [len(pages(tmp_path / name)) for name in ("a.pdf", "b.pdf")] == [1, 2]


def test_the_report_says_whose_words_each_line_holds(qapp, store, tmp_path):
    run = add_talker(store)
    say(store, run, 4, "message", "I am cold")
    say(store, run, 3, "told", "Lunch is at one")
    say(store, run, 2, "received", "Private reply", "Tom")
    say(store, run, 1, "draft", "Unfinished letter")
    patient = store.patient(run.patient_id)
    history = history_of(store, patient.id)
    write_progress_report(tmp_path / "a.pdf", patient, history, [], store.messages(patient.id))
    text = " ".join(pages(tmp_path / "a.pdf"))
    for line in ("Patient I am cold", "Said to the patient: Lunch is at one", "Tom A message has come"):
        assert line in text
    assert ("Private reply" in text, "Unfinished letter" in text) == (False, False)
