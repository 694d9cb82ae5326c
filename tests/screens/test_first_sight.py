"""What a newcomer meets: the green button, the safety questions, the keys, the manual and the reports."""

import re
from datetime import timedelta

import pytest
from pypdf import PdfReader
from PySide6.QtCore import Qt
from PySide6.QtGui import QTextDocument
from PySide6.QtWidgets import QAbstractSlider, QAbstractSpinBox, QComboBox, QLineEdit, QWidget

from models.translation import _, use_language
from screens.manual import anchor_of, manual_folder
from screens.rail import STEPS, finished_steps
from screens.reports.document import Document
from screens.reports.progress import write_progress_report
from screens.wizard import Step
from tests.clinic_stores import talker
from tests.screens.clinician import Clinician
from tests.screens.test_clinic import cells
from workstation import __version__
from workstation.progress.history import history_of
from workstation.progress.overview import standings
from workstation.progress.rows import SESSION_COLUMNS
from workstation.progress.ward_round import key_figures
from workstation.records.dates import local_date
from workstation.records.rows import Message, Patient, RunRecord, backdated, now


@pytest.fixture
def returning(qtbot, ward):
    yield (clinician := Clinician(qtbot, ward))
    clinician.window.close()


@pytest.mark.long
def test_the_green_button_alone_leads_to_a_spoken_message(user):
    user.see("Welcome")
    pressed, green = [], user.window.main_button
    while not user.bedside.runs.talking:
        user.until(lambda: green.isEnabled() and not user.bedside.busy)
        pressed.append(green.text())
        assert user.window.step is not Step.RESULT or "How fast" in user.says()
        green.click()
    user.until(lambda: user.bedside.chart.messages)
    assert [title for title in pressed if title != "Continue"] == [
        "Start with the simulated patient",
        "Go straight to calibration",
        "Start calibration",
        "Start copy spelling",
        "Start communicating",
    ]
    assert set(STEPS) - finished_steps(user.bedside) <= {Step.ELECTRODES, Step.SCREENING, Step.SUMMARY}


def test_a_double_click_is_one_step_and_enter_is_the_green_button(user, qtbot):
    user.click("Try the simulated patient")
    user.until(user.window.main_button.isEnabled)
    user.see("Connected")
    centre = user.window.main_button.mapTo(user.window, user.window.main_button.rect().center())
    qtbot.mouseDClick(user.window.windowHandle(), Qt.MouseButton.LeftButton, pos=centre)
    assert user.window.step is Step.ELECTRODES
    qtbot.keyClick(user.window.focusWidget(), Qt.Key.Key_Return)
    assert user.window.step is Step.SCREENING


def test_a_returning_patient_opens_where_they_left_off(returning):
    returning.click("Try the simulated patient")
    assert returning.window.step is Step.COMMUNICATE
    returning.click("Result")
    assert all(part in returning.says() for part in ("✔ Works", "What is open", "What next"))


def test_a_test_signal_is_refused_for_a_real_patient_as_it_connects(user):
    user.add_patient("Nobody Real")
    user.choose("Board", "Test signal")
    user.click("Connect the board")
    user.see("nothing can be recorded from it for a real patient")


def test_no_run_starts_before_the_safety_questions_are_answered_or_knowingly_left_open(user):
    user.add_patient("Nobody Real")
    began = []

    def start():
        user.bedside.runs.ask_first(user.bedside.chart.settings)
        began.append(True)

    user.window.attempt(start)
    user.see("can bring on a seizure")
    user.choose("Consent", "Given by the patient")
    user.click("Save and begin")
    user.see("Photosensitive epilepsy has not been ruled out.")
    assert not began
    user.click("I am a clinician, have weighed this risk for this patient, and confirm it", "Save and begin")
    assert (began, user.bedside.chart.patient.consent) == ([True], "patient")
    assert user.store.audit_trail(1)[0][2] == "went on with safety questions open"


def test_every_page_has_named_controls_and_its_place_in_the_manual(returning):
    returning.click("Try the simulated patient")
    for step in Step:
        returning.window.go(step)
        fields = [
            w for w in returning.visible(QWidget) if isinstance(w, QComboBox | QAbstractSpinBox | QLineEdit)
        ]
        own = [
            w for w in fields if not isinstance(w.parent(), QComboBox | QAbstractSpinBox | QAbstractSlider)
        ]
        assert all(widget.accessibleName() for widget in own), step
        returning.click("Manual")
        name, anchor = returning.visible(QWidget)[0].window()._visited[-1].split("#")
        lines = (manual_folder() / name).read_text(encoding="utf-8").splitlines()
        assert anchor in [anchor_of(line.lstrip("# ")) for line in lines if line.startswith("#")]
        returning.click("Close")


def test_the_list_of_boards_can_be_searched(user):
    user.add_patient("Nobody Real")
    search = user.field("Board").completer()
    search.setCompletionPrefix("unicorn")
    assert (search.completionCount(), search.currentCompletion()) == (1, "g.tec Unicorn")


def add_test(store, patient, days_ago, paradigm, correct):
    with backdated(timedelta(days_ago)):
        about = {"patient_id": patient.id, "session_id": store.add_session(patient).id, "settings": "{}"}
        about |= {"paradigm": paradigm, "source": "", "status": "finished", "simulated": True}
        store.add_run(RunRecord(kind="copy", seconds=60, known=20, correct=correct, options=2, **about))


def test_a_change_of_paradigm_is_no_fall(store):
    patient = store.add_patient(Patient(name="Nobody Real"))
    for days_ago in range(20, 0, -1):
        add_test(store, patient, days_ago, *(("matrix", 20) if days_ago > 3 else ("imagery", 14)))
    history = history_of(store, patient.id)
    assert (standings(store)[0].flags, history.paradigms) == ((), ["imagery", "matrix"])
    accuracy = [key_figures(history.only(name))[0] for name in history.paradigms]
    assert [(each.value, each.trend) for each in accuracy] == [
        ("70%", "Nothing to compare"),
        ("100%", "Before: 100%"),
    ]


def test_calls_and_times_cut_off_reach_the_dashboard_and_an_open_call_leads_the_clinics_list(returning):
    store, patient = returning.store, talker(returning.store)
    returning.click("Try the simulated patient")
    returning.bedside.alarm.ring("cut_off", patient)
    returning.bedside.acknowledge_alarm()
    call = {
        "patient_id": patient.id,
        "run_id": store.runs(patient.id)[-1].id,
        "kind": "help",
        "simulated": True,
    }
    store.add_message(Message(text="", question="", acknowledged=now() + timedelta(seconds=40), **call))
    returning.click("Progress")
    returning.see("Usually answered in 40 s")
    returning.open_tab("Calls and alarms")
    assert [line[1] for line in cells(returning.field("Calls and alarms"))] == [
        "Called for help",
        "Could not call",
    ]
    returning.click("Clinic")
    header = returning.field("Patients").horizontalHeader()
    header.setSortIndicator(0, Qt.SortOrder.DescendingOrder)
    assert cells(returning.field("Patients"))[0][0] == "Somebody Else"
    store.add_message(Message(text="", question="", **call))
    returning.click("Clinic")
    table = returning.field("Patients")
    assert "was not answered" in cells(table)[0][2]
    assert [line[1] for line in cells(table)] == ["■ Urgent", "● No flag"]
    red, green, _blue, _alpha = table.item(0, 1).background().color().getRgb()
    assert red > green + 30


def test_every_page_of_a_report_says_whose_it_is_and_the_caregivers_sheet_is_one_page(returning, tmp_path):
    patient = talker(returning.store)
    flags = ["Accuracy has fallen.", "The electrodes have worsened.", "Has not talked.", "A call was missed."]
    write_progress_report(tmp_path / "a.pdf", patient, history_of(returning.store, patient.id), flags, None)
    returning.click("Try the simulated patient", "Daily set-up", "Caregiver's sheet")
    returning.pick([tmp_path / "b.pdf"])
    report, sheet = (
        [" ".join(p.extract_text().split()) for p in PdfReader(tmp_path / n).pages]
        for n in ("a.pdf", "b.pdf")
    )
    assert (len(report), len(sheet), "Examiner" in report[0], "Signature" in report[0]) == (2, 1, True, True)
    for number, page in enumerate(report, 1):
        for part in (
            patient.name,
            "SIMULATED",
            __version__,
            local_date(now().astimezone()),
            f"Page {number} of 2",
        ):
            assert part in page


def test_german_has_its_own_dates_and_decimal_commas():
    use_language("de")
    try:
        assert local_date(now().replace(2026, 3, 4)) == "04.03.2026"
        assert "2,5 kΩ" in _("Impedance {kohm:.1f} kΩ.").format(kohm=2.5)
    finally:
        use_language("en")


def test_the_manuals_viewer_shows_every_page_to_its_end_and_no_link_is_dead(qapp):
    pages = {path.name: path.read_text(encoding="utf-8") for path in manual_folder().glob("*.md")}
    for name, text in pages.items():
        (document := QTextDocument()).setMarkdown(text)
        assert len(document.toPlainText().split()) > 0.6 * len(re.findall(r"\S*\w\S*", text)), name
        for page, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text):
            assert (manual_folder() / page).exists(), (name, page)
            headings = re.findall(r"(?m)^#+ (.*)", pages.get(page or name, ""))
            assert not anchor or anchor in map(anchor_of, headings), (name, page, anchor)


@pytest.mark.parametrize("note", ["A long note about the day. " * 30, "x" * 300], ids=["words", "one word"])
def test_a_long_note_breaks_no_time_across_lines_in_a_report(qapp, tmp_path, note):
    report = Document("Report", Patient(name="Nobody Real"))
    report.table(SESSION_COLUMNS, [("2026-12-24 10:53", "12 / 24", "10.5", "27 min", "–", note)])
    report.save(tmp_path / "a.pdf")
    lines = PdfReader(tmp_path / "a.pdf").pages[0].extract_text().splitlines()
    for whole in ("2026-12-24 10:53", "12 / 24", "27 min"):
        assert any(whole in " ".join(line.split()) for line in lines), lines


def test_the_plain_button_beside_the_green_one_names_the_step_that_it_leads_to(returning):
    returning.click("Try the simulated patient", "Calibration", "To Result")
    assert returning.window.step is Step.RESULT
    assert returning.button("Next") is None
