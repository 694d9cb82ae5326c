import pytest
from pypdf import PdfReader


def states(user):
    blocks = user.field("Blocks")
    return [blocks.item(place).text().split("\n")[1].strip() for place in range(blocks.count())]


@pytest.mark.long
def test_a_screening_is_edited_interrupted_resumed_reported_and_leads_into_calibration(user, tmp_path):
    user.click("Try the simulated patient", "Screening")
    user.choose("Speed", "50 times")
    user.see("minutes are left in all")
    assert user.window.height() == 720
    user.click("Skip")
    user.field("Blocks").setCurrentRow(1)
    user.click("Start this block")
    user.see("alpha power at the back of the head rises")
    for place in (2, 4, 5, 6, 7, 8):
        user.field("Blocks").setCurrentRow(place)
        user.click("Skip")
    user.field("Blocks").setCurrentRow(3)
    user.field("Earlier").click()
    user.click("Practise")
    user.wait_for_idle()
    user.click("Start this block")
    user.until(lambda: user.bedside.engine.view and user.bedside.engine.view.stimuli > 20)
    user.click("Stop")
    user.wait_for_idle()
    # With the same seed, the simulated head would repeat its EEG.
    user.window.close()
    user.open(seed=1)
    user.click("Try the simulated patient", "Screening")
    assert states(user)[1:4] == ["Done", "Begun", "Skipped"]
    user.choose("Speed", "50 times")
    user.click("Go on with this block")
    user.until(lambda: states(user)[2] == "Works")
    user.choose("Tiring", "2")
    user.click("The patient prefers this", "See the recommendation")
    user.see("Recommended: Flashing matrix")
    user.field("Present aid").setText("<b>Board</b>")
    user.field("Its speed").setValue(1.5)
    user.field("Its speed").editingFinished.emit()
    user.click("Save the report")
    user.pick([tmp_path / "report.pdf"])
    pages = PdfReader(tmp_path / "report.pdf").pages
    text = "".join("".join(page.extract_text() for page in pages).split())
    for part in ("Simulated, not a person", "<b>Board</b>", "Tiring: 2 of 5.", "Preferred."):
        assert part.replace(" ", "") in text
    assert len(pages[1].images) == 2
    user.click("Calibrate with this")
    assert {run.kind for run in user.bedside.chart.runs if run.id in user.bedside.training.run_ids} == {
        "screening"
    }
    user.click("Train")
    user.see("The flashing matrix works")
