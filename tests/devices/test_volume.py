"""Mutes in a real PulseAudio server. Each output is listened to before and after."""

import os
import subprocess
from contextlib import contextmanager

import pytest

from devices.sound.speaker import Speaker, find_outputs
from devices.sound.volume import is_muted, make_audible
from tests.sound_server import pactl, wait_for

pytestmark = pytest.mark.skipif(os.name == "nt", reason="PulseAudio is Linux's")


def stream():
    wait_for(lambda: pactl("list", "short", "sink-inputs"))
    return pactl("list", "short", "sink-inputs").split()[0]


@contextmanager
def ringing():
    find_outputs()
    speaker = Speaker()
    speaker.alarm = True
    try:
        yield speaker
    finally:
        speaker.close()


def test_every_way_to_silence_an_alarm_is_found_and_lifted(ear):
    ways = [
        ["set-sink-mute test 1"],
        ["set-sink-volume test 10%"],
        ["set-sink-input-mute {} 1"],
        ["set-sink-input-volume {} 0%"],
        ["set-sink-volume test 30%", "set-sink-input-volume {} 30%"],
    ]
    with ringing() as speaker:
        for commands in ways:
            assert not is_muted()
            for command in commands:
                pactl(*command.format(stream()).split())
            assert is_muted(), commands
            assert is_muted(speaker.name)
            wait_for(lambda: ear.loudest(0.3) < 0.002)
            make_audible()
            assert not is_muted()
            wait_for(lambda: ear.loudest(0.3) > 0.05)


def test_a_volume_that_can_be_heard_and_the_streams_of_others_stay_as_they_are(ear):
    with subprocess.Popen(["pacat", "/dev/zero"]) as music:
        try:
            pactl("set-sink-input-mute", stream(), "1")
            pactl("set-sink-volume", "test", "40%")
            assert not is_muted()
            pactl("set-sink-mute", "test", "1")
            make_audible()
            assert not is_muted()
            assert "40%" in pactl("get-sink-volume", "test")
            assert "Mute: yes" in pactl("list", "sink-inputs")
        finally:
            music.terminate()


def test_the_output_is_found_by_its_name_its_card_or_where_the_stream_was_moved(ear):
    properties = "sink_properties='device.description=Hall alsa.card=1 alsa.device=0'"
    pactl("load-module", "module-null-sink", "sink_name=hall", properties)
    pactl("set-default-sink", "test")
    pactl("set-sink-mute", "hall", "1")
    assert is_muted("Hall")
    assert is_muted("USB Audio: - (hw:1,0)")
    assert not is_muted("HDA Intel: Analog (hw:0,0)")
    assert not is_muted()
    with ringing():
        pactl("move-sink-input", stream(), "hall")
        assert is_muted()
        make_audible()
    assert not is_muted("Hall")


def test_without_a_server_nothing_is_muted_and_nothing_is_raised(monkeypatch, tmp_path):
    monkeypatch.setenv("PULSE_SERVER", f"unix:{tmp_path}/none")
    make_audible()
    assert not is_muted()
