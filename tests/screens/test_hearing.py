import pytest

from tests.screens.clinician import lines_of


@pytest.mark.long
def test_no_gaze_practises_calibrates_copies_and_speaks_by_ear(user):
    user.simulate("responds to sounds")
    user.click("Calibration")
    user.choose("Paradigm", "Nine-tone speller")
    user.choose("Speed", "50 times")
    user.click("Sound")
    user.see("no loudspeaker was found")
    user.field("Volume of the stimuli").setValue(-20)
    user.click("Save", "Settings")
    user.field("Calibration trials").setValue(12)
    user.click("Save", "Practise")
    user.wait_for_idle()
    assert (user.bedside.chart.settings.sound.volume_db, user.bedside.chart.trainable_runs) == (-20, [])
    user.click("Calibration", "Start calibration")
    user.wait_for_idle()
    assert user.bedside.chart.model.result.verdict == "control"
    user.see("The nine-tone speller works")
    user.choose("Plots", "The stimuli")
    user.see("when each stimulus has its own model")
    user.see("than by chance")
    assert user.window.height() == 720
    user.click("Continue")
    user.field("Text to copy").setText("NO")
    user.click("Start copy spelling")
    user.see("of 2 right")
    user.click("Continue")
    user.field("Text to write").setText("thank you")
    user.click("Start communicating")
    user.until(lambda: "Thank you" in lines_of(user.field("History")))
