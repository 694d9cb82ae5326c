import pytest

from tests.screens.clinician import lines_of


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
    user.see("has learnt from 2 sentences")
    user.click("Settings")
    user.open_tab("Language")
    user.click("Save, and forget the imported writing")
    user.see("imported texts are removed")
    assert not user.bedside.has_writing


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
