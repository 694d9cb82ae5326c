import pytest

from tests.screens.clinician import lines_of
from workstation.safety.access import Grade


@pytest.mark.long
def test_imagery_only_goes_through_the_wizard_plays_a_game_and_spells_a_word(user):
    user.simulate("beta ERD")
    user.click("Calibration")
    user.choose("Paradigm", "Motor imagery")
    user.choose("Speed", "50 times")
    user.click("Settings")
    user.choose("Choosing by", "Two movements")
    user.field("Trial").setValue(4)
    user.field("Between trials").setValue(3)
    user.click("Save")
    user.click("Calibration", "Start calibration")
    user.wait_for_idle()
    assert user.bedside.chart.model.result.verdict == "control"
    user.see("Motor imagery works")
    assert user.window.height() == 720
    user.click("Communicate")
    user.see("The speller opens with copy tasks")
    user.click("Feedback", "Start copy block")
    user.until(lambda: set(user.field("Decoder outputs").outputs) == {"erd", "lrp", "hybrid"})
    user.see("bits a minute")
    assert user.bedside.chart.grade is Grade.SPELLER
    user.click("Continue")
    user.choose("The simulated patient's wish", "Play")
    user.click("Start communicating")
    user.until(
        lambda: (
            user.bedside.engine.view and getattr(user.bedside.engine.view.scene.page.picture, "outcome", "")
        )
    )
    user.choose("The simulated patient's wish", "Write")
    user.field("Text to write").setText("water")
    user.click("Now")
    user.until(lambda: "Water" in lines_of(user.field("History")))
