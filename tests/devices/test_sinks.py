"""Two sinks of a real PulseAudio server, each listened to. "test" is the room's, and the default."""

import os
from contextlib import closing, contextmanager

import pytest

from devices.sound.siren import Siren
from devices.sound.speaker import Speaker, find_outputs
from devices.sound.volume import is_muted
from tests.sound_server import pactl, wait_for
from workstation.live.messages.display_and_sound import UseSound
from workstation.live.sound.remote_sound import RemoteSound
from workstation.live.sound.sound_setup import BLUETOOTH, ONE_OUTPUT, sound_warnings
from workstation.records.settings import SoundSettings

pytestmark = pytest.mark.skipif(os.name == "nt", reason="PulseAudio is Linux's")

LOUD = 0.3


@contextmanager
def siren_on(loudspeaker, headphones):
    siren = Siren()
    siren.loudspeaker = loudspeaker
    siren.headphones = headphones
    siren.headphones_gain = 0.1
    try:
        yield siren
    finally:
        siren.keep(False)


def ring_until(siren, condition):
    wait_for(lambda: siren.keep(True) or condition(), 20)


def state_when(sound, condition):
    states = []
    wait_for(lambda: states.extend(sound.poll()) or (states and condition(states[-1])), 30)
    return states[-1]


def test_the_patient_and_the_room_each_get_their_own_sound(ear):
    with ear.plugged_in("worn", "device.description=Headset") as worn, closing(RemoteSound()) as sound:
        sound.use(UseSound(SoundSettings(headphones="worn", loudspeaker="test"), worn=True))
        state = state_when(sound, lambda state: True)
        assert (state.outputs["worn"], sound_warnings(state, True)) == ("Headset", [])
        sound.hum(0.5)
        wait_for(lambda: worn.loudest(0.3) > 0.001)
        assert not ear.stereo().any()
        sound.hum(None)
        wait_for(lambda: worn.loudest(0.3) == 0)
        sound.ring(True)
        wait_for(lambda: ear.loudest(1) > LOUD)
        assert worn.loudest(0.3) == 0
        # The sink is the same one, under another name.
        sound.use(UseSound(SoundSettings(headphones="test"), worn=True))
        assert sound_warnings(state_when(sound, lambda state: state.one_output), True) == [str(ONE_OUTPUT)]


def test_bluetooth_headphones_are_warned_of_and_their_loss_is_noticed(ear):
    with closing(RemoteSound()) as sound:
        with ear.plugged_in("worn", "device.bus=bluetooth"):
            sound.use(UseSound(SoundSettings(headphones="worn", loudspeaker="test"), worn=True))
            state = state_when(sound, lambda state: state.bluetooth)
            assert [sound_warnings(state, worn) for worn in (True, False)] == [[str(BLUETOOTH)], []]
            sound.keep_open(True)
        state = state_when(sound, lambda state: state.problem)
        assert ("'worn' is not plugged in" in state.problem, state.bluetooth) == (True, False)


def test_the_alarm_rings_on_when_its_sink_has_gone_and_spares_the_patients_ears(ear):
    with siren_on("hall", headphones="test") as siren:
        with ear.plugged_in("hall") as hall:
            pactl("set-sink-mute", "hall", "1")
            ring_until(siren, lambda: hall.loudest(1) > LOUD)
            assert not ear.stereo().any()
        ring_until(siren, lambda: siren.sounding and siren._speaker.gain < 1)
        ring_until(siren, lambda: 0.01 < ear.loudest(1) < LOUD / 2)


def test_a_stream_that_the_server_moves_is_checked_where_it_is_and_then_given_up(ear):
    with ear.plugged_in("hall"):
        find_outputs()
        with closing(Speaker("hall")) as speaker:
            wait_for(lambda: pactl("list", "short", "sink-inputs"))
            pactl("set-sink-mute", "test", "1")
            speaker.check_place()
            assert (is_muted(speaker.name), speaker.working) == (False, True)
            pactl("move-sink-input", pactl("list", "short", "sink-inputs").split()[0], "test")
            speaker.check_place()
            assert (is_muted(speaker.name), speaker.working) == (True, False)


@pytest.mark.parametrize("stored", ["", "default", "pulse"])
def test_an_output_that_was_stored_before_sinks_were_listed_is_still_the_default_sink(ear, stored):
    with ear.plugged_in("worn") as worn, siren_on(stored, headphones="worn") as siren:
        assert stored in ("", *find_outputs())
        Speaker("worn").close()
        ring_until(siren, lambda: ear.loudest(1) > LOUD)
        assert not worn.stereo().any()


def test_twins_are_told_apart_and_one_channel_is_not_taken_for_two(ear):
    with ear.plugged_in("a", "device.description=USB"), ear.plugged_in("b", "device.description=USB", 1):
        outputs = find_outputs()
        assert (outputs["a"], outputs["b"]) == ("USB (a)", "USB (b)")
        with closing(Speaker("a")) as first, closing(Speaker("b")) as second:
            assert (first.stereo, second.stereo) == (True, False)
