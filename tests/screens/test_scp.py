import pytest

from tests.screens.clinician import lines_of
from workstation.records.results import SCP_TITLES
from workstation.safety.access import Grade


@pytest.mark.long
def test_scp_only_goes_from_the_small_board_through_training_and_spells_a_word(user):
    user.simulate("Slow potentials")
    user.click("Calibration")
    user.choose("Paradigm", "Slow potentials")
    user.choose("Speed", "50 times")
    user.click("Start calibration")
    user.see("trials that the model had not seen")
    accuracies = user.bedside.chart.model.result.accuracies
    worst, best = (pick(SCP_TITLES, key=accuracies.get) for pick in (min, max))
    user.click("Calibration", "Settings")
    user.field("Classifier").setCurrentText(str(SCP_TITLES[worst]))
    user.click("Save", "Train")
    user.see("Does it work")
    user.click(f"Adopt {SCP_TITLES[best]}")
    user.until(lambda: user.bedside.chart.model.decoder == best)
    user.see("Slow potentials work")
    assert user.window.height() == 720
    user.click("Communicate")
    user.see("The small board is open")
    user.click("Feedback", "Start feedback training")
    user.see("of 80 right")
    user.wait_for_idle()
    user.qtbot.keyClicks(user.field("Text to copy"), "sunny")
    user.click("Start copy spelling")
    user.wait_for_idle()
    assert user.bedside.chart.grade is Grade.SPELLER
    user.see("of turns right")
    user.click("Communicate")
    user.field("Text to write").setText("water")
    user.click("Start communicating")
    user.until(lambda: "Water" in lines_of(user.field("History")))
