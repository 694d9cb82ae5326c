"""With a Piper voice, which is downloaded from Hugging Face, and the system's own."""

import re
import shutil
from pathlib import Path

import pytest
from huggingface_hub import hf_hub_download

from tests.screens.clinician import Clinician

VOICE = "en/en_US/ljspeech/medium/en_US-ljspeech-medium.onnx"


@pytest.fixture
def user(ear, qtbot, store):
    user = Clinician(qtbot, store)
    user.add_patient("Simulated speaker")
    user.click("Communicate")
    user.open_tab("Set up")
    user.click("Voice")
    yield user
    user.window.close()


def spoken_by_it(user, ear):
    user.click("Listen")
    user.until(lambda: ear.loudest(1) > 0.1)
    user.click("Save")
    return not any("own voice" in log.read_text() for log in user.store.folder.rglob("*.log"))


def test_a_piper_voice_is_tried_kept_and_heard(user, ear, tmp_path):
    for name in (VOICE, f"{VOICE}.json"):
        shutil.copy(hf_hub_download("rhasspy/piper-voices", name), tmp_path)
        user.click("Import a Piper voice")
        user.pick([tmp_path / Path(VOICE).name])
        user.see("must lie beside the voice" if name == VOICE else "works.")
    assert spoken_by_it(user, ear)
    assert user.bedside.chart.settings.piper_file


def test_a_natural_voice_is_downloaded_heard_and_only_then_chosen(user, ear):
    user.click("Get a natural voice")
    user.choose("Voice", "John")
    user.click("Download")
    user.wait_for_idle()
    if re.search("cannot be reached|did not hand out", problem := user.bedside.problem):
        pytest.skip(f"The voice cannot be had: {problem}")
    user.see("Press Save to keep this voice")
    user.until(lambda: ear.loudest(1) > 0.1)
    assert user.bedside.chart.settings.piper_file == ""
    user.field("Speed").setValue(80)
    user.until(lambda: ear.loudest(1) < 0.001)
    assert spoken_by_it(user, ear)
    assert user.bedside.chart.settings.piper_name == "John (US)"
    user.click("Voice")
    assert user.field("Messages are spoken by").currentText() == "John (US), a man's voice"


@pytest.mark.skipif(not shutil.which("espeak-ng"), reason="needs the system's espeak-ng")
def test_one_of_the_systems_voices_is_heard(user, ear):
    user.click("List the system's voices")
    user.see("Voices found")
    assert user.field("Messages are spoken by").findText("German") == -1
    user.choose("Messages are spoken by", "English (Scotland)")
    assert spoken_by_it(user, ear)
