"""The night weakens what only the patient hears, and never the alarm."""

import os
from contextlib import closing

import pytest

from devices.sound.speaker import Speaker, find_outputs
from tests.sound_server import wait_for

pytestmark = pytest.mark.skipif(os.name == "nt", reason="PulseAudio is Linux's")


def test_the_night_gain_weakens_the_feedback_tone_and_leaves_the_alarm_loud(ear):
    find_outputs()
    with closing(Speaker()) as speaker:
        speaker.night_gain = 0.01
        speaker.tone.level = 0.0
        wait_for(lambda: ear.loudest(0.3) > 0.0001)
        assert ear.loudest(60) < 0.01
        speaker.alarm = True
        wait_for(lambda: ear.loudest(0.3) > 0.05)
