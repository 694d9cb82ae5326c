import time

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel

from devices.recordings.reading import read_recording
from devices.recordings.writer import write_recording
from screens.clinician_window import STEPS
from screens.widgets import Scrolling
from tests.lsl_sender import sending
from tests.material import SPELLERS, real_paths, synthetic_recording
from tests.screens.clinician import lines_of


@pytest.mark.long
def test_from_a_new_simulated_patient_to_a_message_and_on_after_a_restart(user):
    user.click("Try the simulated patient", "Continue")
    user.see("All 16 electrodes in use have good contact")
    user.click("Loosen")
    user.see("Pz has no contact: add gel")
    user.click("Leave out")
    user.see("All 15 electrodes")
    user.click("Continue", "Go straight to calibration")
    user.choose("Speed", "50 times")
    user.click("Start calibration")
    user.see("The flashing matrix works")
    assert "Pz" not in user.bedside.chart.model.channels
    user.click("Continue")
    user.field("Text to copy").setText("cat")
    user.click("Start copy spelling")
    user.see("of 3 right")
    user.until(lambda: len(user.bedside.chart.models) == 2)
    user.see("from this run")
    user.click("Continue", "Start communicating")
    user.until(lambda: lines_of(user.field("History")) == ["I am cold"])
    user.click("Stop")
    user.wait_for_idle()
    user.click("To Summary")
    user.see("3 runs")
    user.field("Note").setPlainText("went well")
    for step in STEPS:
        user.click(step)
        assert "SIMULATED PATIENT" in user.says()
        assert user.window.minimumSizeHint().width() <= 1280
        assert user.window.minimumSizeHint().height() <= 720
        assert not any(area.scrolls for area in user.visible(Scrolling))
    user.click("Finish the session")

    user.restart()
    user.field("Patients").setCurrentRow(0)
    user.click("Continue", "Summary")
    assert user.field("Note").toPlainText() == "went well"
    assert user.field("Runs").item(2, 4).text().strip() == "I am cold"
    for run in user.bedside.chart.runs:
        recording = read_recording(user.store.recording_path(run))
        assert (recording.seconds, len(recording.events), recording.simulated) == (
            run.seconds,
            run.stimuli,
            True,
        )
    user.click("Result")
    other = next(model for model in user.bedside.chart.models if model != user.bedside.chart.model)
    user.choose("Model version", f"Model {other.version}")
    user.click("Use this model", "Communicate")
    user.field("Text to write").setText("hi")
    user.click("Start communicating")
    user.until(lambda: lines_of(user.field("History")) == ["Hi", "I am cold"])
    assert user.store.runs(user.bedside.chart.patient.id)[-1].model_id == other.id


@pytest.mark.long
def test_real_recordings_are_imported_trained_on_and_replayed(shared, user):
    training, testing = map(real_paths, SPELLERS["Wadsworth"])
    user.add_patient("Wadsworth test subject")
    user.click("Continue without an amplifier", "Import")
    user.pick(training)
    user.see("Files that can be read: 4 of 4")
    user.click("Import", "Train on these")
    user.see("The flashing matrix works")
    user.click("Continue", "Replay recordings")
    user.pick(testing)
    user.until(lambda: user.bedside.engine.view and user.bedside.engine.view.scene.page.text == "HA")
    user.wait_for_idle()
    assert lines_of(user.field("Results")) == ["PIE", "HAM"]
    assert "SIMULATED" not in user.says()


@pytest.mark.long
def test_no_control_is_told_so_and_cannot_write(user):
    user.simulate("Background EEG alone")
    user.click("Calibration")
    user.choose("Speed", "50 times")
    user.click("Calibration", "Start calibration")
    user.wait_for_idle()
    assert user.bedside.chart.model.result.verdict == "none"
    user.see("No reliable response was found")
    user.see("Only feedback training is open")
    user.click("Feedback")
    user.see("This is training")
    user.field("Text to copy").setText("a")
    user.click("Start copy spelling")
    user.see("of 1 right")
    user.wait_for_idle()
    user.click("Communicate")
    user.see("No reliable control has been shown")
    assert user.button("Start communicating") is None


def test_the_record_keeps_what_was_typed_and_epilepsy_blocks_flashing(user):
    user.click("Try the simulated patient", "Patient", "Edit record")
    user.field("Name").setText("<b>Test</b>")
    user.field("Birth date").setText("01/02/1961")
    user.choose("Photosensitive epilepsy", "Yes")
    user.click("Save")
    user.see("year-month-day")
    user.field("Birth date").setText("1961-02-01")
    user.click("Save", "Calibration")
    user.see("photosensitive epilepsy")
    user.until(lambda: user.bedside.engine.amplifier)
    assert user.button("Start calibration") is None
    named = [
        label for label in user.visible(QLabel) if "<b>Test</b>, born 1961-02-01 (simulated)" in label.text()
    ]
    assert [label.textFormat() for label in named] == [Qt.TextFormat.PlainText]


def test_no_step_opens_while_the_page_shows_another_patient(user):
    user.click("Try the simulated patient", "Patient", "Add a patient")
    user.field("Name").setText("Test record")
    user.click("Save")
    assert user.button("Calibration") is None
    user.click("Change to this patient")
    assert (user.bedside.chart.patient.name, user.bedside.engine.amplifier) == ("Test record", None)


def test_settings_reach_the_patient_display_and_a_frozen_window_costs_nothing(user):
    user.click("Try the simulated patient", "Calibration", "Settings")
    user.choose("Preset", "Shapes")
    user.field("Cells").item(0, 0).setText("I am cold")
    user.open_tab("Flashes")
    for name, value in {
        "Lit for": 20,
        "Dark for": 30,
        "Pause between letters": 1,
    }.items():
        user.field(name).setValue(value)
    user.click("Save")
    user.see("between 75 ms and 2 s")
    user.field("Lit for").setValue(120)
    user.click("Save")
    user.bedside.change_settings(countdown_s=0)
    user.choose("Speed", "Real time")
    user.click("Start calibration")
    user.until(lambda: user.bedside.engine.view and user.bedside.engine.view.stimuli)
    # With the traces on, the pipe to the window fills up while its event loop stands still.
    user.click("Electrodes")
    path = user.store.recording_path(user.store.runs(user.bedside.chart.patient.id)[0])
    deadline = time.monotonic() + 60
    while len(read_recording(path).events) < 45 and time.monotonic() < deadline:
        time.sleep(0.5)
    user.click("Stop")
    user.wait_for_idle()
    events = read_recording(path).events
    assert len(events) >= 45
    assert ("I_am_cold", "▲") in {event.symbols for event in events}
    assert len({event.late_s for event in events}) > 1
    assert user.bedside.chart.runs[0].status == "stopped"


def test_an_lsl_stream_is_found_checked_and_watched(user, tmp_path):
    write_recording(synthetic_recording("A", 0), tmp_path / "sent.vhdr")
    user.click("Try the simulated patient")
    with sending(tmp_path / "sent.vhdr", speed=1) as choice:
        user.click("Search")
        user.see("Searching")
        user.until(lambda: user.field("EEG stream").findData(choice.address) > 0)
        assert user.button("Connect") is None
        user.field("EEG stream").setCurrentIndex(user.field("EEG stream").findData(choice.address))
        user.click("Connect")
        user.see("8 EEG channels at 250 Hz")
        user.click("Continue")
        user.see("All 8 electrodes")
        assert "Signal quality" in user.says()
        assert "kΩ" not in user.says()
    user.see("The amplifier sends no signal")


def test_a_killed_engine_is_reported_and_its_recording_is_readable(user):
    user.click("Try the simulated patient", "Calibration", "Start calibration")
    user.until(lambda: user.bedside.engine.view and user.bedside.engine.view.stimuli > 150)
    user.bedside.engine.warm_up().process.kill()
    user.see("The engine stopped unexpectedly")
    (run,) = user.store.runs(user.bedside.chart.patient.id)
    assert len(read_recording(user.store.recording_path(run)).events) > 150
    user.click("Amplifier", "Use the simulated cap")
    user.see("Connected to")
