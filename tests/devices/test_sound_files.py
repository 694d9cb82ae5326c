import io
import json
import random
import struct
import time

import av
import numpy as np
import pytest
import soundfile
from typer.testing import CliRunner

from devices.board_files.recordings import imported_recording, recording_from
from devices.sound import files
from devices.sound.files import SOUND_SUFFIXES, decode_sound, without_silence
from models.errors import InputError
from tests.mutations import mutated
from tests.sound_files import KINDS, sound_file, voice
from workstation.cli.main import app

RATE_HZ = 16_000
# They have no length and no index, so a piece of one is a whole file.
STREAMS = ("live.webm", "mts", "mpg")


def decoded(content):
    return decode_sound(io.BytesIO(content), "memo", 60)


def seconds(sound):
    return len(sound.samples) / sound.rate_hz


def wav(samples, rate_hz=RATE_HZ, subtype="PCM_16"):
    soundfile.write(content := io.BytesIO(), samples, rate_hz, subtype, format="WAV")
    return content.getvalue()


def inspected(path):
    result = CliRunner().invoke(app, ["inspect", str(path), "--json"])
    assert result.exit_code == 0, result.exception
    return json.loads(result.stdout)


@pytest.mark.parametrize(("name", "length_s"), [("goodnight.mp3", 3.68), ("New Recording 3.m4a", 1.83)])
def test_a_familys_recording_is_kept_whole(shared, name, length_s):
    found = inspected(shared / "formats" / "home" / name)
    assert (found["seconds"], found["warnings"]) == (pytest.approx(length_s, abs=0.01), [])


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_is_read_whole_under_any_name(tmp_path, kind):
    assert f".{kind.rpartition('.')[2]}" in SOUND_SUFFIXES
    for name in (f"a.{kind}", "ä.MP3", "a.wav", "a.m3u8", "a"):
        (tmp_path / name).write_bytes(sound_file(kind))
        kept = imported_recording(tmp_path / name)
        assert (kept.seconds, kept.warning) == (pytest.approx(2.03, abs=0.04), "")
    samples, rate_hz = soundfile.read(io.BytesIO(kept.content))
    assert len(samples) / rate_hz == kept.seconds
    assert np.abs(np.fft.rfft(samples)).argmax() / kept.seconds == pytest.approx(300, abs=1)
    assert recording_from(sound_file(kind), "") == (kept.name, kept.content)


@pytest.mark.parametrize("name", ["memo.opus", "memo", "memo.dat", "memo.bin"])
def test_inspect_knows_a_sound_by_its_content(tmp_path, name):
    (tmp_path / name).write_bytes(sound_file("opus"))
    assert inspected(tmp_path / name)["seconds"] == pytest.approx(2.0, abs=0.01)


@pytest.mark.parametrize("container", [None, "3gp"])
def test_amr_is_read_and_keeps_its_pauses(container):
    rng = random.Random(0)
    speech = b"".join(b"\x3c" + rng.randbytes(31) for _frame in range(25))
    content = b"#!AMR\n" + speech + b"\x44\0\0\0\0\0" + b"\x7c" * 49 + speech
    if container:
        with av.open(io.BytesIO(content)) as source, av.open(copy := io.BytesIO(), "w", container) as target:
            stream = target.add_stream_from_template(source.streams[0], opaque=True)
            for packet in source.demux():
                packet.stream = stream
                target.mux([packet] if packet.size else [])
        content = copy.getvalue()
    sound = decoded(content)
    assert (seconds(sound), sound.warning) == (2.0, "")


@pytest.mark.parametrize("kind", ["mp3", "bare.mp3", "aac", "flac"])
def test_tags_and_a_large_cover_are_passed_over(kind):
    cover = b"\0image/jpeg\0\3\0" + random.Random(0).randbytes(1_500_000)
    frames = b"TIT2\0\0\0\5\0\0\3Gr\xfc\xdf" + b"APIC" + struct.pack(">IH", len(cover), 0) + cover
    tag = b"ID3\3\0\0" + bytes(len(frames) >> shift & 127 for shift in (21, 14, 7, 0)) + frames
    sound = decoded(tag + sound_file(kind) + b"TAG" + b"Good night".ljust(125))
    assert (seconds(sound), sound.warning) == (pytest.approx(2.03, abs=0.04), "")


@pytest.mark.parametrize("kind", ["mp3", "bare.mp3"])
@pytest.mark.parametrize("padding", [bytes(700), b"APETAGEX" + bytes(60)])
def test_padding_around_an_mp3_is_no_damage(kind, padding):
    sound = decoded(bytes(300) + sound_file(kind) + padding)
    assert (seconds(sound), sound.warning) == (pytest.approx(2.05, abs=0.06), "")


def test_files_that_were_joined_are_read_to_the_end_of_the_last():
    assert seconds(decoded(sound_file("mp3") + sound_file("bare.mp3"))) == pytest.approx(4.05, abs=0.1)


@pytest.mark.parametrize("riff", [None, 0, 36, 2**32 - 1])
@pytest.mark.parametrize("stated", [0, 2, 1001, 32_000, 64_044, 2**31 - 1, 2**32 - 1])
def test_a_wav_file_is_read_whole_whatever_length_it_states(riff, stated):
    content = bytearray(sound_file())
    struct.pack_into("<I", content, 40, stated)
    struct.pack_into("<I", content, 4, len(content) - 8 if riff is None else riff)
    sound = decoded(content)
    assert (seconds(sound), sound.warning) == (2.0, "")


def test_the_notes_after_a_wav_files_samples_are_no_sound():
    assert seconds(decoded(sound_file() + b"LIST" + struct.pack("<I", 400) + b"INFO" * 100)) == 2.0


@pytest.mark.parametrize("kind", sorted(set(KINDS) - set(STREAMS)))
@pytest.mark.parametrize("share", [0.31, 0.5, 0.73])
def test_a_truncated_file_is_said_to_be_so(kind, share):
    content = sound_file(kind)
    with pytest.raises(InputError, match="incomplete"):
        recording_from(content[: round(share * len(content))], "memo")


def test_what_is_left_of_a_file_can_be_kept_with_a_warning(tmp_path):
    (path := tmp_path / "a.wav").write_bytes(sound_file()[:32_044])
    found = inspected(path)
    assert found["seconds"] == 1.0
    assert "breaks off after 1.0 s" in found["warnings"][0]


def test_damage_in_the_middle_is_named():
    content = bytearray(sound_file("m4a"))
    content[3000:3400] = b"\xff" * 400
    assert "memo is damaged" in decoded(content).warning


def test_a_long_file_is_refused_and_not_cut_although_its_header_says_nothing():
    content = bytearray(wav(voice(61, 4000), 4000))
    content[40:44] = bytes(4)
    with pytest.raises(InputError, match="longer than 60 s"):
        recording_from(content, "memo")
    kept = recording_from(wav(voice(60.1, 4000), 4000), "memo")[1]
    assert soundfile.info(io.BytesIO(kept)).duration == 60.1


@pytest.mark.parametrize("content", [wav(voice(1, 2000), 2000), wav(np.outer(voice(0.1, RATE_HZ), [1] * 9))])
def test_an_odd_rate_or_too_many_channels_are_refused(content):
    with pytest.raises(InputError, match="must have 4 to 384 kHz"):
        decoded(content)


@pytest.mark.parametrize("share", [0.02, 0.01, 0.003])
def test_silence_goes_and_a_quiet_start_and_end_stay(share):
    quiet, silence = share * voice(0.5, RATE_HZ), np.random.default_rng(0).normal(0, 1e-4, RATE_HZ)
    samples = np.concatenate([silence, quiet, voice(1, RATE_HZ), quiet, silence]) + 0.05
    assert len(without_silence(samples, RATE_HZ)) / RATE_HZ == pytest.approx(2.2)


@pytest.mark.parametrize("gains", [(1, 1), (0, 1), (1, 0), (1, -1), (0, 0, 1, 0, 0, 0), (0,) * 7 + (1,)])
def test_a_dead_or_inverted_channel_takes_nothing_away(gains):
    samples = voice(1, RATE_HZ)
    assert decoded(wav(np.outer(samples, gains))).samples == pytest.approx(samples, abs=1e-4)


def test_words_on_one_side_each_are_all_kept():
    first, second = (np.outer(voice(1, RATE_HZ), gains) for gains in ((1, 0), (0, 0.5)))
    kept = recording_from(wav(np.vstack([first, second])), "")[1]
    assert soundfile.info(io.BytesIO(kept)).duration == 2.0


@pytest.mark.parametrize("samples", [np.zeros(999), np.full(999, 0.3), np.full(999, np.nan), np.ones(1)])
def test_silence_is_refused(samples):
    with pytest.raises(InputError, match="is silent"):
        recording_from(wav(samples, subtype="FLOAT"), "memo")


@pytest.mark.parametrize("only", [None, *files._CONFINED])
@pytest.mark.parametrize(
    "text",
    [
        "ffconcat version 1.0\nfile other.mp3\n",
        "#EXTM3U\n#EXT-X-TARGETDURATION:2\n#EXTINF:2,\nother.mp3\n#EXT-X-ENDLIST\n",
    ],
)
def test_a_playlist_opens_nothing_and_either_guard_sees_to_it(tmp_path, monkeypatch, text, only):
    monkeypatch.chdir(tmp_path)
    if only:
        monkeypatch.setattr(files, "_CONFINED", {only: files._CONFINED[only]})
    (tmp_path / "other.mp3").write_bytes(sound_file("mp3"))
    (tmp_path / "list.m3u8").write_text(text)
    with pytest.raises(InputError, match="cannot be read as a sound"):
        imported_recording(tmp_path / "list.m3u8")


@pytest.mark.parametrize("kind", KINDS)
def test_any_damage_gives_a_recording_or_a_refusal_quickly(kind):
    rng, began_s = random.Random(kind), time.process_time()
    for _case in range(12):
        try:
            kept = recording_from(mutated(sound_file(kind, 0.3), rng), "memo")[1]
        except InputError as error:
            assert str(error).startswith("memo ")  # noqa: PT017
        else:
            assert 0 < soundfile.info(io.BytesIO(kept)).duration < 60.3
    assert time.process_time() - began_s < 5
