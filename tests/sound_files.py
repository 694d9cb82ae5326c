"""Small sound files of every kind, made on the spot."""

import io
import unicodedata
from functools import cache

import av
import numpy as np

# By suffix: the container, the codec, the rate and the container's options.
KINDS = {
    "wav": ("wav", "pcm_s16le", 16_000, {}),
    "adpcm.wav": ("wav", "adpcm_ima_wav", 8000, {}),
    "mp3": ("mp3", "libmp3lame", 44_100, {}),
    "bare.mp3": ("mp3", "libmp3lame", 22_050, {"write_xing": "0"}),
    "m4a": ("ipod", "aac", 44_100, {}),
    "alac.m4a": ("ipod", "alac", 16_000, {"movflags": "frag_keyframe+empty_moov"}),
    "3gp": ("3gp", "aac", 16_000, {}),
    "aac": ("adts", "aac", 24_000, {}),
    "opus": ("ogg", "libopus", 48_000, {"page_duration": "200000"}),
    "ogg": ("ogg", "flac", 16_000, {"page_duration": "200000"}),
    "webm": ("webm", "libopus", 48_000, {}),
    "live.webm": ("webm", "libopus", 48_000, {"live": "1"}),
    "caf": ("caf", "pcm_s16le", 16_000, {}),
    "wma": ("asf", "wmav2", 22_050, {}),
    "flac": ("flac", "flac", 16_000, {}),
    "aiff": ("aiff", "pcm_s16be", 16_000, {}),
    "mp4": ("mp4", "aac", 16_000, {}),
    "mkv": ("matroska", "aac", 16_000, {}),
    "avi": ("avi", "pcm_s16le", 16_000, {}),
    "mts": ("mpegts", "ac3", 48_000, {}),
    "mpg": ("mpeg", "mp2", 32_000, {}),
}
VIDEOS = ("mp4", "mkv", "avi", "mts", "mpg")


def voice(seconds, rate_hz, hertz=300):
    return 0.5 * np.sin(2 * np.pi * hertz * np.arange(round(seconds * rate_hz)) / rate_hz)


@cache
def sound_file(kind="wav", seconds=2.0, hertz=300):
    """Returns the content of a file with a steady tone. A video's picture lasts a second longer."""
    container, codec, rate_hz, options = KINDS[kind]
    with av.open(content := io.BytesIO(), "w", container, container_options=options) as file:
        file.flags |= av.container.Flags.bitexact.value
        sound = file.add_stream(codec, rate_hz, layout="mono")
        sound.bit_rate = 32_000
        if kind in VIDEOS:
            video = file.add_stream("mpeg2video", 25, width=32, height=32)
            for _frame in range(round(25 * (seconds + 1))):
                file.mux(video.encode(av.VideoFrame.from_ndarray(np.zeros((32, 32, 3), np.uint8))))
            file.mux(video.encode(None))
        samples = voice(seconds, rate_hz, hertz).astype(np.float32)
        for start in range(0, len(samples), 1024):
            frame = av.AudioFrame.from_ndarray(samples[None, start : start + 1024], "flt", "mono")
            frame.sample_rate = rate_hz
            frame.pts = start
            file.mux(sound.encode(frame))
        file.mux(sound.encode(None))
    return content.getvalue()


def phrase_files(folder):
    """Fills a folder as a family would, and returns it."""
    contents = {
        "01_thank_you.wav": sound_file("wav", 0.5, 300),
        "._01_thank_you.wav": b"\0\5\26\7",
        "02 Sleep well.mp3": sound_file("mp3", 0.5, 400),
        "Sleep well (1).opus": sound_file("opus", 0.5, 500),
        "Baker Street 3.m4a": sound_file("m4a", 0.5, 600),
        "New Recording 3.m4a": sound_file("m4a", 0.5, 700),
        "Do not go.wav": sound_file()[:20_000],
        "notes.txt": b"Recorded in May",
        "Thumbs.db": b"",
        "__MACOSX/Yes.wav": b"",
        unicodedata.normalize("NFD", "Family/Grüß dich.m4a"): sound_file("m4a", 0.5, 800),
    }
    for name, content in contents.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    return folder
