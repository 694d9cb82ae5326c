import os
import signal
import time
from dataclasses import replace
from unittest.mock import Mock

import numpy as np
import pytest
import soundfile

from devices.sound.voices import reshaped
from models.boards import Boards, Button, ButtonBoard
from paradigms.interfaces import Choice, Offer, Page, Phase, Utterance
from paradigms.wording import wording
from tests.sound_server import RATE_HZ, wait_for
from workstation.live.messages.to_engine import VoiceChoice
from workstation.live.sound import own_voice
from workstation.live.sound.feedback import AudioFeedback
from workstation.live.sound.own_voice import OwnVoice, spoken
from workstation.live.sound.remote_sound import RemoteSound
from workstation.live.sound.sound_setup import sound_for
from workstation.protocols.registry import find_paradigm
from workstation.records.rows import Patient
from workstation.records.settings import MOST_SEMITONES, SPEEDS, Settings
from workstation.store.patient_files.own_boards import keep_boards, recordings_of


@pytest.fixture
def recordings(tmp_path):
    soundfile.write(tmp_path / "a.wav", 0.8 * np.sin(2 * np.pi * 1500 * np.arange(16_000) / 16_000), 16_000)
    return {"I am cold": tmp_path / "a.wav", "It hurts.": tmp_path / "a.wav", "Gone": tmp_path / "gone.wav"}


def test_recordings_serve_whole_messages_only(recordings):
    choice = VoiceChoice(recordings)
    assert [len(spoken(text, choice)) for text in ("I am cold.", "It hurts. I am cold")] == [44_100, 88_200]
    assert spoken("It hurts. I am not cold", choice) is spoken("I am cold?", choice) is None


@pytest.mark.parametrize("speed", [*SPEEDS, 1.0])
@pytest.mark.parametrize("semitones", [-MOST_SEMITONES, 0, MOST_SEMITONES])
def test_speed_and_pitch_change_each_without_the_other_and_lose_no_end(speed, semitones):
    samples, rate_hz = reshaped(
        np.sin(2 * np.pi * 200 * np.arange(44_100) / 22_050), 22_050, speed, semitones
    )
    sounding_s = np.flatnonzero(np.abs(samples) > 0.5)[-1] / rate_hz
    peak_hz = np.abs(np.fft.rfft(samples)).argmax() * rate_hz / len(samples)
    assert sounding_s == pytest.approx(2 / speed, rel=0.025)
    assert peak_hz == pytest.approx(200 * 2 ** (semitones / 12), rel=0.01)


def test_espeak_follows_speed_and_pitch_and_a_recording_does_not(recordings):
    plain = VoiceChoice(recordings)
    slow = replace(plain, speed=0.6, pitch_semitones=2)
    assert np.array_equal(spoken("I am cold", slow, "en"), spoken("I am cold", plain, "en"))
    fast = replace(slow, speed=1.2)
    lengths = [len(spoken("Please open the window", each, "en")) for each in (slow, fast)]
    assert lengths[0] / lengths[1] == pytest.approx(2, rel=0.05)


def test_stimuli_take_no_notice_of_the_voice_and_prompts_stay_in_another_one(store):
    patient = store.add_patient(Patient(name="Nobody Real", language="de"))
    plain = Settings(paradigm="pass2d")
    own = plain.within("speech", espeak_woman=True, speed=0.6, pitch_semitones=3)
    assert sound_for(store, patient, own, True) == sound_for(store, patient, plain, True)
    for settings, voices in ((plain, ("de", "de+f3")), (own, ("de+f2", "de+m3"))):
        feedback = AudioFeedback(sound := Mock(), settings, "de")
        feedback.voice.say("Danke", chime=False)
        feedback.announce("called")
        assert (sound.say_message.call_args.args[2], sound.say.call_args.args[2]) == voices


@pytest.mark.parametrize("paradigm", ["pass2d", "switch-by-ear", "scp"])
def test_by_ear_the_next_trial_waits_for_a_slow_message(paradigm):
    def wait_s(speed):
        settings = Settings(speech={"speed": speed}, scp={"by_sound": True})
        narrator = find_paradigm(paradigm).narrator(
            None, Page(phase=Phase.CHOOSING), settings, wording("en"), "use"
        )
        narrator.note(Choice(None, 0.0, 1), Offer({}), Utterance("phrase", "I am cold. " * 10), Page())
        return narrator._news[0].seconds

    assert wait_s(0.6) > 1.6 * wait_s(1.0)
    assert wait_s(1.5) == wait_s(1.0)


@pytest.mark.long
def test_a_slow_message_counts_as_heard_only_at_its_end_and_a_missing_voice_is_stood_in_for(
    ear, tmp_path, monkeypatch
):
    sound, text = RemoteSound(), "Please open the window"
    slow = VoiceChoice(speed=0.6)
    voices = [
        OwnVoice(sound, each, "en", "en+f2") for each in (slow, VoiceChoice(piper=tmp_path / "gone.onnx"))
    ]

    def poll(voice):
        voice.poll()
        sound.poll()

    try:
        with monkeypatch.context() as hurried:
            hurried.setattr(own_voice, "_PATIENCE_S", 0.0)
            voices[0].say(text, False, trial=True)
        wait_for(lambda: poll(voices[0]) or sound._speaking)
        handed_over_s = time.monotonic()
        wait_for(lambda: poll(voices[0]) or sound.spoken)
        assert time.monotonic() - handed_over_s > len(spoken(text, slow, "en", "en+f2")) / 44_100 - 0.5
        voices[1].say(text, False)
        wait_for(lambda: poll(voices[1]) or len(sound.spoken) == 2)
        assert (sound.spoken, [each.failed for each in voices]) == ([(text, True)] * 2, [False, True])
    finally:
        for voice in voices:
            voice.close()
        sound.close()


@pytest.mark.skipif(os.name == "nt", reason="needs SIGSTOP")
def test_the_room_hears_the_chime_and_the_recording_and_espeak_when_the_voice_fails(
    ear, recordings, monkeypatch
):
    sound = RemoteSound()
    voice = OwnVoice(sound, VoiceChoice(recordings), "en", "")

    def heard(text, chime=False):
        start = len(ear.stereo())
        voice.say(text, chime)
        wait_for(lambda: voice.poll() or np.abs(ear.stereo()[start:]).max(initial=0) > 0.1)
        wait_for(lambda: ear.loudest(1.5) < 0.001)
        samples = ear.stereo()[start:, 0]
        power = np.abs(np.fft.rfft(samples)) ** 2
        hertz = np.fft.rfftfreq(len(samples), 1 / RATE_HZ)
        return {each: power[abs(hertz - each) < 15].sum() / power.sum() for each in (659, 1500)}

    try:
        # A run opens the output long before the first message.
        sound.check()
        wait_for(sound.poll)
        start = len(ear.stereo())
        wait_for(lambda: len(ear.stereo()) > start + 2 * RATE_HZ)
        shares = heard("I am cold", chime=True)
        assert (shares[1500] > 0.7, shares[659] > 0.01, voice.failed) == (True, True, False)
        assert (heard("Gone")[1500] < 0.1, voice.failed) == (True, True)
        monkeypatch.setattr(own_voice, "_PATIENCE_S", 1.0)
        os.kill(voice._child.process.pid, signal.SIGSTOP)
        assert heard("I am cold")[1500] < 0.1
    finally:
        voice.close()
        sound.close()


def test_an_imported_boards_sound_does_not_replace_the_patients_own_recording(store):
    patient = store.add_patient(Patient(name="Nobody Real"))
    own, imported = (
        ButtonBoard(id=name, name=name, buttons=(Button(label="Thank you", recording=file),))
        for name, file in (("own", "recording-000000000001.wav"), ("imported", "recording-000000000002.wav"))
    )
    boards = Boards(boards=(own,)).with_boards(Boards(boards=(imported,)), "More", "")
    settings = Settings(boards_file=keep_boards(store, patient.id, boards, {}))
    assert recordings_of(store, patient, settings)["Thank you"].name == "recording-000000000001.wav"
