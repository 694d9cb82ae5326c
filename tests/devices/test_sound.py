import numpy as np
import pytest
from scipy import signal

from devices.sound.signals import FeedbackTone
from devices.sound.speech import synthesize
from models.errors import InputError
from tests.sound_server import RATE_HZ, wait_for
from workstation.live.sound.remote_sound import RemoteSound


def test_each_language_has_its_own_voice():
    spoken = [synthesize("12 34", voice, 16_000) for voice in ("en", "de", "tr")]
    assert all(len(samples) > 8000 and 0.1 < np.abs(samples).max() <= 1 for samples in spoken)
    assert len({len(samples) for samples in spoken}) == 3
    with pytest.raises(InputError, match="no voice named 'zzz'"):
        synthesize("a", "zzz", 16_000)


def test_speech_and_the_alarm_reach_a_real_sound_server(ear):
    sound = RemoteSound()
    try:
        sound.say("I AM VERY COLD", "en", "")
        wait_for(lambda: ear.loudest(1) > 0.1)
        wait_for(lambda: ear.loudest(1) < 0.001)
        heard, meant = np.abs(ear.latest(20)), np.abs(synthesize("i am very cold", "en", RATE_HZ))
        assert signal.correlate(heard, meant).max() / np.linalg.norm(heard) / np.linalg.norm(meant) > 0.6
        before = len(ear.latest(999))
        sound.beep(1200.0)
        wait_for(lambda: np.sum(np.abs(ear.latest(999)[before:]) > 0.2) > 2000)
        hertz, power = signal.welch(ear.latest(999)[before:], RATE_HZ, nperseg=1200)
        assert hertz[power.argmax()] == 1200
        sound.ring(True)
        # Several cycles of the pattern, with nobody keeping it going.
        wait_for(lambda: np.sum(np.abs(ear.latest(10)) > 0.5) > 1.5 * RATE_HZ)
        hertz, power = signal.welch(ear.latest(3), RATE_HZ, nperseg=1200)
        assert set(hertz[np.argsort(power)[-2:]]) == {720, 960}
        sound.ring(False)
        wait_for(lambda: ear.loudest(2) < 0.001)
        assert {state.problem for state in sound.poll()} == {""}
    finally:
        sound.close()


@pytest.mark.parametrize(("level", "hertz", "side"), [(-1.0, 220, 0), (1.0, 880, 1)])
def test_the_feedback_tone_moves_in_pitch_and_side_without_clicks(level, hertz, side):
    tone = FeedbackTone(RATE_HZ)
    tone.level = level
    samples = np.vstack([tone.next(4800) for _ in range(11)])
    assert np.abs(np.fft.rfft(samples[4800:, side])).argmax() == hertz
    assert samples[4800:, side].std() > 4 * samples[4800:, 1 - side].std()
    assert np.abs(np.diff(samples, axis=0)).max() < 0.03


def test_a_missing_loudspeaker_is_said_each_time():
    sound, states = RemoteSound(), []
    try:
        for count in (1, 2):
            sound.check()
            wait_for(lambda count=count: states.extend(sound.poll()) or len(states) == count)
        assert [state.problem for state in states] == ["There is no sound: no loudspeaker was found."] * 2
    finally:
        sound.close()
