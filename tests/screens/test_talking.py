import pytest

from tests.screens.clinician import lines_of


@pytest.mark.long
def test_a_caregiver_and_the_patient_talk_and_the_alarm_outlasts_a_restart(ear, user):
    user.click("Try the simulated patient", "Calibration")
    user.choose("Speed", "50 times")
    user.click("Start calibration")
    user.see("Forecast: about")
    user.click("Communicate")
    user.open_tab("Set up")
    user.click("Phrases and names")
    user.field("Phrase board").setPlainText("Radio on\n\n<b>Radio</b> off")
    user.field("Questions whose answer is no").setPlainText("Is ice hot?")
    user.click("Save")
    user.see("as many questions with yes as with no")
    user.field("Questions whose answer is no").appendPlainText("A?\nB?\nC?")
    user.click("Save")
    user.open_tab("Questions")
    user.see("have not been checked")
    user.click("Check with known answers")
    user.see("Better than guessing")
    user.choose("The simulated patient's wish", "Pick a phrase")
    user.choose("Phrase to pick", "off")
    user.click("Start communicating")
    user.until(lambda: user.bedside.chart.messages)
    user.field("Question").setText("Are you warm?")
    user.click("Ask yes or no")
    user.open_tab("Messages")
    user.until(lambda: lines_of(user.field("History")) == ["Are you warm? → Yes", "<b>Radio</b> off"])
    user.see("The patient is resting")
    user.choose("The simulated patient's wish", "Call for help")
    user.click("Now")
    user.see("CALL FOR HELP")
    user.until(lambda: ear.loudest(1) > 0.9)
    assert user.window.minimumSizeHint().height() <= 720
    user.click("Stop", "Summary", "Finish the session")
    user.see("Nobody has answered this alarm.")
    user.click("Leave this patient")
    assert "CALL FOR HELP" in user.says()

    user.window.close()
    user.qtbot.wait(4000)
    assert ear.loudest(2) > 0.9
    user.open()
    user.see("CALL FOR HELP")
    user.until(lambda: ear.loudest(1) > 0.9)
    user.click("Acknowledge")
    user.until(lambda: ear.loudest(2) < 0.001)
    assert "CALL FOR HELP" not in user.says()
    assert not user.store.has_open_calls()
