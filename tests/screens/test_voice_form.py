import io
from dataclasses import replace

import numpy as np
import pytest
import soundfile

from devices.sound.voices import SystemVoice
from tests.model_hub import model_hub
from workstation.live.messages.display_and_sound import Play
from workstation.live.messages.to_engine import TryVoice
from workstation.store.neural_files import neural_path


@pytest.fixture
def hub(monkeypatch):
    sample = io.BytesIO()
    soundfile.write(sample, 0.5 * np.sin(np.arange(22_050) / 5), 22_050, format="MP3")
    with model_hub({"sample.mp3": sample.getvalue(), "toy.onnx": b"junk", "toy.onnx.json": b"{}"}) as started:
        voice = replace(
            started.download, kind="voice", sex="woman", sample="sample.mp3", files=started.download.files[1:]
        )
        monkeypatch.setattr("devices.downloads.all_downloads", lambda languages: [voice])
        yield started


def open_voice(user, **settings):
    user.add_patient("Simulated speaker")
    user.bedside.change_settings(**settings)
    user.click("Communicate")
    user.open_tab("Set up")
    user.click("Voice")


def noting(user, monkeypatch):
    sent = []
    monkeypatch.setattr(user.bedside.engine, "send", sent.append)
    return lambda kind: [each for each in sent if isinstance(each, kind)]


def listed(user):
    box = user.field("Messages are spoken by")
    return [box.itemText(place).removesuffix(" (untried by us)") for place in range(box.count())]


def test_speed_pitch_and_sex_are_heard_before_they_are_saved(user, monkeypatch):
    open_voice(user)
    sent = noting(user, monkeypatch)
    user.field("Speed").setValue(70)
    user.field("Pitch").setValue(-2)
    user.choose("eSpeak speaks as", "A woman")
    user.click("Listen")
    (trial,) = sent(TryVoice)
    assert (trial.choice.speed, trial.choice.pitch_semitones) == (0.7, -2)
    assert trial.settings.speech.espeak_woman
    assert user.bedside.chart.settings.speech.speed == 1
    user.click("Save")
    assert user.bedside.chart.settings == trial.settings


def test_the_systems_voices_go_by_language_and_none_is_out_of_reach(user, monkeypatch):
    stated = {"Zira": {"en"}, "Hedda": {"de"}, "Tolga": {"tr"}, "Banked": set()}
    found = {name: SystemVoice(name, frozenset(codes)) for name, codes in stated.items()}
    monkeypatch.setattr("workstation.live.sound.voice_trial.system_voices", lambda: found)
    open_voice(user, system_voice="Hedda")
    user.click("List the system's voices")
    user.see("patient's language: 2")
    assert listed(user) == ["eSpeak NG", "Banked", "Hedda", "Zira"]
    user.click("Also list the system's voices for other languages")
    user.choose("Messages are spoken by", "Tolga")
    user.click("Also list the system's voices for other languages", "Save")
    assert user.bedside.chart.settings.system_voice == "Tolga"


def test_a_voice_that_stayed_on_another_computer_is_named_and_not_forgotten(user):
    open_voice(user, piper_file="0123456789ab.onnx", piper_name="John (US)")
    assert listed(user) == ["eSpeak NG", "John (US)"]
    user.see("This voice is not on this computer")
    user.click("Save", "Voice")
    assert user.bedside.chart.settings.piper_file == "0123456789ab.onnx"
    user.choose("Messages are spoken by", "eSpeak")
    assert "not on this computer" not in user.says()


@pytest.mark.long
def test_a_sample_is_fetched_on_a_press_and_a_voice_that_cannot_speak_is_not_kept(user, hub, monkeypatch):
    open_voice(user)
    sent = noting(user, monkeypatch)
    user.click("Get a natural voice")
    assert (user.field("Voice").currentText(), hub.asked) == ("Toy, a woman's voice", [])
    assert "MIT" in user.says().splitlines()
    user.click("Listen to a sample")
    user.see("the publisher's sample of Toy")
    (sample,) = sent(Play)
    assert (hub.asked, sample.rate_hz, sample.samples.max() > 0.4) == (["sample.mp3"], 22_050, True)
    hub.files["sample.mp3"] = b"<html>"
    user.click("Listen to a sample")
    user.see("You can listen after the download")

    user.click("Download")
    user.see("toy.onnx could not be run")
    assert (listed(user), list(neural_path(user.store, "").iterdir())) == (["eSpeak NG"], [])
    user.wait_for_idle()
    hub.fault = "silent"
    user.click("Get a natural voice", "Download", "Stop")
    user.see("Getting the voice was stopped")
    assert user.button("Get a natural voice")


def test_a_voice_goes_with_a_change_of_language_unless_it_speaks_the_new_one(user):
    def change_to(language):
        user.window.page._save_edit(chart.patient.changed(language=language))

    user.add_patient("Simulated speaker")
    user.click("Patient")
    chart = user.bedside.chart
    description = neural_path(user.store, "0123456789ab.onnx.json")
    description.parent.mkdir(exist_ok=True)
    description.write_text('{"espeak": {"voice": "de"}}')
    user.bedside.change_settings(piper_file="0123456789ab.onnx", piper_name="Toy")
    change_to("de")
    assert chart.settings.piper_name == "Toy"
    change_to("tr")
    user.see("so eSpeak speaks now")
    assert (chart.settings.piper_file, chart.settings.piper_name) == ("", "")
    user.bedside.change_settings(system_voice="Zira")
    change_to("en")
    assert not chart.settings.system_voice
