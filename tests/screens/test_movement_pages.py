import pytest
from pypdf import PdfReader


@pytest.mark.long
def test_a_twitch_is_found_live_screened_and_calibrated_and_never_called_control(user, tmp_path):
    user.simulate("twitch of one muscle")
    user.click("Screening")
    user.choose("Speed", "50 times")
    user.field("The movement in each channel")
    user.click("Start this block")
    user.see("The patient makes a movement on cue, which is no control by the brain. A burst")
    user.open_tab("Recommendation")
    user.see("Best so far: Small movement.")
    assert "copy" not in user.says()
    user.click("Save the report")
    user.pick([tmp_path / "report.pdf"])
    text = "".join("".join(page.extract_text() for page in PdfReader(tmp_path / "report.pdf").pages).split())
    assert "Amovementisnocontrolbythebrain." in text
    user.click("Calibrate with this", "Train")
    user.see("✔ A movement")
    assert "Stray presses a minute" in user.says()
    user.click("Feedback", "Practise the movement")
    user.see("Cued movements (simulated): ")
    assert "copy" not in user.says().lower()
    user.click("Electrodes")
    user.see("clear the line well.")
    user.click("Progress")
    user.open_tab("Movement")
    user.see("must be measured on 6 days")
