"""With SmolLM2-135M, which is downloaded from Hugging Face."""

import multiprocessing
import re

import pytest

from tests.screens.clinician import Clinician
from workstation.store.neural_files import neural_path


@pytest.mark.timeout(900)
def test_a_clinician_puts_it_in_use_and_a_lost_file_does_not_stop_the_patient(ear, qtbot, store):
    user = Clinician(qtbot, store)
    user.click("Try the simulated patient", "Calibration", "Settings")
    user.open_tab("Language")
    user.click("Save, and get a neural model", "Download")
    qtbot.waitUntil(lambda: not user.bedside.busy, timeout=600_000)
    if re.search("cannot be reached|did not hand out", problem := user.bedside.problem):
        user.window.close()
        pytest.skip(f"The model cannot be had: {problem}")
    assert problem == ""
    user.see("SmolLM2-135M is in use. On our test sentences it saves")
    assert int(re.search(r"saves (\d+) %", user.says())[1]) >= 5
    user.choose("Speed", "50 times")
    user.click("Start calibration")
    user.see("Forecast: about")
    user.click("Communicate", "Start communicating")
    user.until(lambda: user.bedside.chart.messages)
    user.click("Stop")
    user.wait_for_idle()
    assert "neural" not in user.says()

    neural_path(store, user.bedside.chart.settings.neural_file).unlink()
    user.click("Start communicating")
    user.until(lambda: len(user.bedside.chart.messages) == 2)
    user.until(
        lambda: any("dictionary predicts alone" in log.read_text() for log in store.folder.rglob("*.log"))
    )
    user.click("Stop")
    user.see("The neural model could not be run")
    user.window.close()
    assert multiprocessing.active_children() == []
