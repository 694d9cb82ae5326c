import pytest
from PySide6.QtWidgets import QFileDialog

from tests.gguf_files import toy_weights
from tests.model_hub import REVISION, model_hub
from workstation.store.neural_files import neural_path


@pytest.fixture
def hub(monkeypatch):
    with model_hub(toy_weights("q")) as started:
        monkeypatch.setattr("devices.downloads.all_downloads", lambda languages: [started.download])
        yield started


def open_language_tab(user):
    user.click("Settings")
    user.open_tab("Language")


def open_the_offer(user):
    open_language_tab(user)
    user.click("Save, and get a neural model")


def test_nothing_is_fetched_unasked_and_stop_ends_a_stalled_download_without_a_trace(user, hub, store):
    user.click("Try the simulated patient", "Calibration")
    open_the_offer(user)
    assert {"MIT", "Makers", "0 MB"} <= set(user.says().splitlines())
    listed = user.field("Files and their checksums").toPlainText()
    assert all(each in listed for each in (REVISION, *(file.sha256 for file in hub.download.files)))
    user.click("Cancel")
    assert (hub.asked, user.bedside.busy) == ([], False)

    hub.fault = "silent"
    open_the_offer(user)
    user.click("Download")
    user.until(lambda: "model.safetensors" in hub.asked and user.bedside.job.progress > 0)
    user.click("Stop")
    user.qtbot.waitUntil(lambda: not user.bedside.busy, timeout=20_000)
    user.see("Getting the neural model was stopped. Nothing was installed.")
    assert list(neural_path(store, "").iterdir()) == []

    user.bedside.update_patient(user.bedside.chart.patient.model_copy(update={"language": "tr"}))
    open_language_tab(user)
    assert not user.button("Save, and get a neural model")


def test_files_from_a_folder_are_verified_and_left_alone(user, hub, store, tmp_path):
    (stick := tmp_path / "stick").mkdir()
    for name, content in (hub.files | {"model.safetensors": b"<html>"}).items():
        (stick / name).write_bytes(content)
    user.click("Try the simulated patient", "Calibration")
    open_the_offer(user)
    user.click("Take them from a folder")
    dialog = next(each for each in user.window.findChildren(QFileDialog) if each.isVisible())
    dialog.setDirectory(str(stick))
    dialog.accept()
    user.see("model.safetensors has the wrong checksum")
    assert (hub.asked, len(list(stick.iterdir()))) == ([], 3)
    assert (list(neural_path(store, "").iterdir()), user.bedside.chart.settings.neural_file) == ([], "")
