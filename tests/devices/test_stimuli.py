from itertools import pairwise

import numpy as np
import pytest
import soundfile
from scipy import signal

from devices.sound.stimuli import CEILING_PEAK, VOWEL_AT_S, aligned, loudness, read_sound
from devices.sound.timeline import Timeline
from models.errors import InputError
from models.language.folders import LANGUAGES
from paradigms.sounds import speech
from workstation.live.messages.display_and_sound import UseSound
from workstation.live.sound.process import render
from workstation.protocols.registry import PARADIGMS
from workstation.records.rows import Patient
from workstation.records.settings import Settings, SoundSettings
from workstation.store.patient_files.own_sounds import import_sounds

RATE_HZ = 48_000


def keys(paradigm, language="en", **hearing):
    return PARADIGMS[paradigm].sounds(Settings().within("hearing", **hearing), language)


@pytest.mark.parametrize(
    ("paradigm", "language", "hearing"),
    [
        ("pass2d", "en", {}),
        ("pass2d", "en", {"stimuli": "syllables"}),
        ("charstreamer", "en", {}),
        ("charstreamer", "de", {}),
        ("morse", "en", {}),
        ("morse", "en", {"wide_tones": True}),
        ("yesno", "tr", {}),
        ("oddball", "en", {}),
    ],
)
def test_stimuli_are_distinct_ramped_equally_loud_and_under_the_ceiling(paradigm, language, hearing):
    sounds = keys(paradigm, language, **hearing)
    made = [render(sound, UseSound(SoundSettings(volume_db=0), language), RATE_HZ) for sound in sounds]
    assert len({samples.tobytes() for samples in made}) == len(made)
    levels_db = [20 * np.log10(np.hypot(*(loudness(ear, RATE_HZ) for ear in each.T))) for each in made]
    assert np.ptp(levels_db) < 1
    for sound, samples in zip(sounds, made, strict=True):
        assert len(samples) <= sound.seconds * RATE_HZ + 3
        assert np.abs(samples).max() <= CEILING_PEAK + 1e-6
        assert np.abs(samples[[0, 5, -6, -1]]).max() < 0.001
        assert [bool(ear.any()) for ear in samples.T] == [sound.side <= 0, sound.side >= 0]


def test_volume_and_swapped_sides():
    sound = keys("pass2d")[0]
    loud, soft = (
        render(sound, UseSound(settings), RATE_HZ)
        for settings in (SoundSettings(volume_db=0), SoundSettings(volume_db=-20, swapped=True))
    )
    np.testing.assert_allclose(soft, loud[:, ::-1] / 10, atol=1e-6)


@pytest.mark.parametrize("language", LANGUAGES)
def test_announcements_fit_their_time_without_being_cut(language):
    for text in ("W", "1234567", "W, X, Y, Z, W", "It is hard to breathe"):
        sound = speech(text)
        assert len(render(sound, UseSound(SoundSettings(), language), RATE_HZ)) < sound.seconds * RATE_HZ


@pytest.mark.parametrize(
    ("rate_hz", "subtype", "channels"),
    [
        (8000, "PCM_U8", 1),
        (22_050, "PCM_16", 2),
        (44_100, "PCM_24", 1),
        (96_000, "FLOAT", 2),
        (48_000, "PCM_32", 1),
    ],
)
def test_a_sound_file_of_any_rate_and_depth_is_trimmed_and_aligned(tmp_path, rate_hz, subtype, channels):
    times_s = np.arange(rate_hz) / rate_hz
    samples = 0.6 * np.sin(2 * np.pi * 400 * times_s) * ((times_s > 0.37) & (times_s < 0.8))
    soundfile.write(path := tmp_path / "ä.wav", np.outer(samples, [1, -1][:channels]), rate_hz, subtype)
    syllable = aligned(read_sound(path, RATE_HZ), RATE_HZ)
    assert len(syllable) == 6000
    assert np.argmax(np.abs(syllable) > 0.2) / RATE_HZ == pytest.approx(VOWEL_AT_S, abs=0.004)
    assert signal.periodogram(syllable, RATE_HZ)[1].argmax() * 8 == 400


def test_own_sounds_are_kept_with_the_patient_and_bad_ones_are_named(store, tmp_path):
    patient, paths = store.add_patient(Patient(name="A")), [tmp_path / f"{n}.wav" for n in range(1, 10)]
    for number, path in enumerate(paths, 1):
        soundfile.write(path, 0.3 * np.sin(2 * np.pi * 200 * number * np.arange(9000) / 44_100), 44_100)
    with pytest.raises(InputError, match="not 8"):
        import_sounds(store, patient.id, paths[:8])
    import_sounds(store, patient.id, paths[::-1])
    own = store.settings(patient.id).hearing
    paths[3].write_text("no sound")
    use = UseSound(SoundSettings(), own_sounds=store.patient_folder(patient.id) / own.own_sounds)
    fourth = render(keys("pass2d", stimuli=own.stimuli)[3], use, RATE_HZ)[:, 0]
    assert signal.periodogram(fourth, RATE_HZ)[1].argmax() == 100
    with pytest.raises(InputError, match=r"4\.wav cannot be read"):
        import_sounds(store, patient.id, paths)


def play(timeline, first, blocks, jitter, late_s=0.0):
    return np.vstack(
        [
            timeline.mix(480, 50 + late_s + block / 100 + jitter.normal(0, 0.0005), False)
            for block in range(first, first + blocks)
        ]
    )


def test_stimuli_are_spaced_to_the_sample_although_time_stamps_jitter():
    timeline, jitter = Timeline(RATE_HZ), np.random.default_rng(0)
    play(timeline, 0, 100, jitter)
    for number in range(10):
        timeline.add(number, 51.2 + 0.225 * number, np.ones((700, 2), np.float32))
    heard = play(timeline, 100, 300, jitter)[:, 0]
    starts = np.flatnonzero(np.diff(heard) > 0)
    assert [later - earlier for earlier, later in pairwise(starts)] == [10_800] * 9
    assert heard.sum() == 7000
    for (number, late_s), start in zip(timeline.onsets, starts, strict=True):
        assert 51.2 + 0.225 * number + late_s == pytest.approx(51 + start / RATE_HZ, abs=0.0005)
    assert timeline.drop_outs == 0


def test_a_jump_of_the_clock_is_a_drop_out_and_overdue_or_withdrawn_stimuli_are_not_played():
    timeline, jitter = Timeline(RATE_HZ), np.random.default_rng(0)
    play(timeline, 0, 100, jitter)
    timeline.add(1, 50.5, np.ones((700, 2), np.float32))
    assert not play(timeline, 100, 10, jitter, late_s=0.05).any()
    assert (timeline.drop_outs, timeline.steady) == (1, False)
    timeline.add(2, 51.5, np.ones((700, 2), np.float32))
    timeline.withdraw()
    assert not play(timeline, 110, 100, jitter, late_s=0.05).any()
    assert (list(timeline.onsets), timeline.steady) == ([(1, None), (2, None)], True)
