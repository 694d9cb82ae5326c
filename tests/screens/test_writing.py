import pytest
from PySide6.QtCore import Qt

from tests.screens.clinician import lines_of
from workstation.store.patient_files.own_writing import imported_writing


@pytest.mark.long
def test_the_search_finds_a_pace_no_faster_than_is_comfortable(user):
    user.click("Try the simulated patient", "Calibration", "Settings")
    user.open_tab("Flashes")
    user.field("Fastest comfortable pace").setValue(150)
    user.click("Save")
    user.choose("Speed", "50 times")
    user.click("Find the best pace")
    user.see("The present pace is not comfortable")
    assert "Forecast" not in user.says()
    compared = user.bedside.chart.models[-1].result.compared
    assert [rated.variant.soa_s for rated in compared] == [0.15, 0.175, 0.225, 0.3, 0.4]
    best = max(compared, key=lambda rated: rated.bits_per_minute).variant
    user.click(f"Flash every {1000 * best.soa_s:.0f} ms")
    user.see("Now calibrate with these flashes")
    assert user.bedside.chart.settings.matrix.soa_s == pytest.approx(best.soa_s)


def test_own_writing_is_imported_and_forgotten_from_the_settings(user, tmp_path):
    (letter := tmp_path / "letter.txt").write_text("Feed the geckos. They are hungry.")
    user.click("Try the simulated patient", "Calibration", "Settings")
    user.open_tab("Language")
    user.click("Save, and learn from the patient's own writing")
    user.pick([letter])
    user.see("will learn from these 2 sentences")
    assert "Which sender" not in user.says()
    user.click("Learn these sentences")
    user.see("has learnt from 2 sentences")
    user.click("Settings")
    user.open_tab("Language")
    user.click("Save, and forget the imported writing")
    user.see("imported texts are removed")
    assert not user.bedside.has_writing


def test_a_chat_is_stored_only_once_the_patient_is_ticked_and_their_sentences_are_shown(user, tmp_path):
    def offer(path):
        user.click("Settings")
        user.open_tab("Language")
        user.click("Save, and learn from the patient's own writing")
        user.pick([path])

    (scan := tmp_path / "scan.txt").write_text("%PDF-1.7")
    (chat := tmp_path / "chat.txt").write_text(
        "3/1/23, 7:03 PM - Ben: Feed the iguanas\n3/1/23, 7:04 PM - Ann: Feed the geckos"
    )
    user.click("Try the simulated patient", "Calibration")
    offer(scan)
    user.see("scan.txt is no text, chat or mail")
    user.click("Cancel")
    offer(chat)
    user.see("Tick the patient's name")
    user.click("Learn these sentences")
    senders = user.field("Which sender is the patient?")
    assert lines_of(senders) == ["Ben (1)", "Ann (1)"]
    senders.item(1).setCheckState(Qt.CheckState.Checked)
    assert user.field("What will be learnt").toPlainText() == "Feed the geckos"
    assert not user.bedside.has_writing
    user.click("Learn these sentences")
    user.see("has learnt from 1 sentence")
    assert imported_writing(user.store, user.bedside.chart.patient.id) == "Feed the geckos"


@pytest.mark.long
def test_a_question_gets_a_written_answer(ear, user):
    user.click("Try the simulated patient", "Calibration")
    user.choose("Speed", "50 times")
    user.click("Start calibration")
    user.see("with a flash every 125 ms")
    user.click("Communicate", "Start communicating")
    user.until(lambda: user.bedside.chart.messages)
    user.choose("Speed", "5 times")
    user.open_tab("Questions")
    user.field("Question").setText("Tea or coffee?")
    user.click("Ask for a written answer")
    user.see("Waiting for the answer. Tea or coffee?")
    user.field("Text to write").setText("Tea")
    user.click("Now")
    user.open_tab("Messages")
    user.until(lambda: lines_of(user.field("History"))[0] == "Tea or coffee? → Tea")
    assert user.bedside.chart.messages[-1].kind == "message"
