"""Reads the sound of a file, whatever recorded it. The content decides how, and the name never does."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, groupby
from pathlib import Path
from typing import IO, TYPE_CHECKING

import numpy as np

from devices.limits import require_size
from devices.sound import headers
from models.arrays import Floats
from models.errors import InputError
from models.translation import _

if TYPE_CHECKING:
    from av import AudioFrame, AudioStream
    from av.container import InputContainer

SOUND_SUFFIXES = (
    *(".wav", ".mp3", ".m4a", ".aac", ".flac", ".ogg", ".oga", ".opus", ".amr", ".awb", ".3ga", ".wma"),
    *(".aif", ".aiff", ".aifc", ".caf", ".au", ".w64", ".rf64", ".m4b", ".m4r", ".qta", ".mka", ".weba"),
    *(".mp4", ".m4v", ".mov", ".3gp", ".3gpp", ".3g2", ".webm", ".mkv", ".avi", ".wmv", ".mpg", ".mts"),
)
# FFmpeg also knows playlists and other formats that name files or addresses. None of them is listed, and
# it is allowed no protocol with which to open one.
_CONTAINERS = "wav,w64,aiff,au,caf,voc,nistsphere,ircam,flac,mp3,aac,amr,ogg,mov,matroska,asf,avi,mpeg,mpegts"
_CONFINED = {"format_whitelist": _CONTAINERS, "protocol_whitelist": "none"}
_LARGEST_BYTES = 2 * 10**9
_RATES_HZ = (4000, 384_000)
_HIGHEST_KEPT_HZ = 48_000
_MOST_CHANNELS = 8
# Encoders pad a sound to whole frames, and headers round its length.
_PADDING_S = 0.2
_ROUNDING_S = 0.05
# In a pause AMR writes frames this small, which FFmpeg does not decode.
_PAUSE_BYTES = 7
_WINDOW_S = 0.01
# Of the loudest moment: 54 dB below it, which is far below a whisper or a soft consonant.
_SILENCE = 0.002
_MARGIN_S = 0.1


@dataclass(frozen=True)
class Sound:
    """One channel of sound. `warning` says so if a part of its file is missing."""

    samples: Floats
    rate_hz: int
    warning: str = ""


def read_sound_file(path: Path, longest_s: float) -> Sound:
    try:
        require_size(path.name, path.stat().st_size, _LARGEST_BYTES)
        # Opened by its number, since FFmpeg would take a hint from a name.
        with path.open("rb") as named, open(named.fileno(), "rb", closefd=False) as file:
            return decode_sound(file, path.name, longest_s)
    except OSError as error:
        raise InputError(
            _("{file} cannot be read: {strerror}.").format(file=path.name, strerror=error.strerror or error)
        ) from error


def decode_sound(file: IO[bytes], name: str, longest_s: float) -> Sound:
    """Decodes to the end of the file, whatever length its header states. One that is too long is refused."""
    import av

    file = headers.without_id3(file)
    wav = headers.wav_length(file)
    options = _CONFINED | ({"ignore_length": "1"} if wav == "understated" else {})
    file.seek(0)
    try:
        # `max_pixels` keeps a video or a cover picture from being decoded while the streams are listed.
        with av.open(
            file, "r", options={"max_pixels": "1"}, container_options=options, metadata_errors="ignore"
        ) as container:
            decoding = _Decoding(container, name, longest_s)
            samples, rate_hz = _joined(decoding.frames())
            breaks_off = decoding.breaks_off(file) or wav == "overstated"
    except InputError:
        raise
    except (av.FFmpegError, OSError, ValueError, OverflowError) as error:
        raise _unreadable(name) from error
    if not len(samples):
        raise _unreadable(name)
    warning = ""
    if breaks_off:
        warning = _("{file} is incomplete: it breaks off after {seconds:.1f} s. Copy it again if you can.")
    elif decoding.damaged:
        warning = _("{file} is damaged, and a part of its sound is missing. Copy it again if you can.")
    return Sound(samples, rate_hz, warning.format(file=name, seconds=len(samples) / rate_hz))


def without_silence(samples: Floats, rate_hz: float) -> Floats:
    """Leaves out the silence around a phrase. Whatever might be heard stays, and so does a margin."""
    width = round(_WINDOW_S * rate_hz)
    levels = _levels(samples, width)
    heard = np.flatnonzero(levels >= _SILENCE * levels.max())
    margin = round(_MARGIN_S / _WINDOW_S)
    return samples[max(0, heard[0] - margin) * width : (heard[-1] + 1 + margin) * width]


class _Decoding:
    """One pass through the sound track of a container, which notes what is missing from it."""

    def __init__(self, container: "InputContainer", name: str, longest_s: float) -> None:
        self._container = container
        self._name = name
        self._longest_s = longest_s
        self._stream = self._sound_track()
        self._seconds = 0.0
        self._end_s = 0.0
        """Where the last packet ends, by its time stamp."""
        self._last_is_partial = False
        self.damaged = False

    def frames(self) -> Iterator["AudioFrame"]:
        lowest_hz, highest_hz = _RATES_HZ
        for frame in self._decoded():
            if frame.layout.nb_channels > _MOST_CHANNELS or not lowest_hz <= frame.sample_rate <= highest_hz:
                raise InputError(
                    _("{file} must have 4 to 384 kHz, and at most {channels} channels.").format(
                        file=self._name, channels=_MOST_CHANNELS
                    )
                )
            self._seconds += frame.samples / frame.sample_rate
            if self._seconds > self._longest_s + _PADDING_S:
                raise InputError(
                    _("{file} lasts longer than {seconds:g} s. Shorten it, or split it into phrases.").format(
                        file=self._name, seconds=self._longest_s
                    )
                )
            yield frame

    def breaks_off(self, file: IO[bytes]) -> bool:
        """Returns whether the file ends early. It is asked after the last frame."""
        kind = self._container.format.name
        stream = self._stream
        if self._last_is_partial or headers.ends_early(file):
            return True
        stated_s = float((stream.duration or 0) * (stream.time_base or 0))
        return (
            headers.states_duration(kind, file) and stated_s > max(self._end_s, self._seconds) + _ROUNDING_S
        )

    def _sound_track(self) -> "AudioStream":
        # A phone may add a spatial track, for which there is no decoder.
        tracks = [each for each in self._container.streams.audio if each.codec_context]
        if not tracks:
            raise _unreadable(self._name)
        return max(tracks, key=lambda track: bool(track.disposition & type(track.disposition).default))

    def _decoded(self) -> Iterator["AudioFrame"]:
        import av

        kind = self._container.format.name
        latest = None
        try:
            for packet in self._container.demux(self._stream):
                if not packet.size:
                    continue
                self._end_s = float(((packet.pts or 0) + (packet.duration or 0)) * (packet.time_base or 0))
                content = bytes(packet)
                # A WAV file that is read to its end has a short last packet, which FFmpeg calls corrupt.
                partial = packet.is_corrupt and kind != "wav"
                self._last_is_partial = partial or (kind == "mp3" and headers.mp3_frame_is_partial(content))
                try:
                    for latest in self._stream.decode(packet):
                        yield latest
                except av.FFmpegError:
                    if headers.is_tag(content) or not any(content):
                        continue
                    if packet.size > _PAUSE_BYTES:
                        self.damaged = True
                        self._last_is_partial = True
                    if latest:
                        yield _silence_like(latest)
        except (av.FFmpegError, IndexError):
            # PyAV raises the latter for a track that first appears in mid-file.
            self._last_is_partial = True
        yield from self._stream.decode(None)


def _silence_like(frame: "AudioFrame") -> "AudioFrame":
    """Returns a frame to stand in for one that cannot be decoded, so that a pause keeps its length."""
    import av

    silence = av.AudioFrame.from_ndarray(np.zeros((1, frame.samples), np.float32), "fltp", "mono")
    silence.sample_rate = frame.sample_rate
    return silence


def _joined(frames: Iterator["AudioFrame"]) -> tuple[Floats, int]:
    """Returns one channel and its rate. A file that was joined from several may change its format midway."""
    import av

    parts: list[Floats] = [np.zeros(0)]
    rate_hz = 0
    for (own_hz, channels, *_names), alike in groupby(frames, _format_of):
        rate_hz = rate_hz or min(own_hz, _HIGHEST_KEPT_HZ)
        resampler = av.AudioResampler("flt", rate=rate_hz)
        converted = [each for frame in chain(alike, [None]) for each in resampler.resample(frame)]
        if converted:
            values = np.concatenate([each.to_ndarray()[0] for each in converted])
            parts.append(_one_channel(values.reshape(-1, channels), rate_hz))
    return np.concatenate(parts), rate_hz


def _format_of(frame: "AudioFrame") -> tuple[int, int, str, str]:
    return frame.sample_rate, frame.layout.nb_channels, frame.layout.name, frame.format.name


def _one_channel(channels: Floats, rate_hz: int) -> Floats:
    """Returns the loudest channel, since a sum could cancel or add a dead channel's hum.

    Another is added only if it carries sound at a moment when the loudest does not.
    """
    channels = np.nan_to_num(channels, posinf=0.0, neginf=0.0)
    levels = np.array([_levels(each, round(5 * _WINDOW_S * rate_hz)) for each in channels.T])
    loudest = np.linalg.norm(levels, axis=1).argmax()
    samples = channels[:, loudest].astype(float)
    alone = (levels > 0.1 * levels[loudest].max()) & (levels > 10 * levels[loudest])
    for other in channels.T[alone.any(axis=1)]:
        samples += other if samples @ other >= 0 else -other
    return samples


def _levels(samples: Floats, width: int) -> Floats:
    """Returns the standard deviation of each stretch of `width` samples."""
    padded = np.pad(samples.astype(float), (0, -len(samples) % width), "edge")
    return np.asarray(padded.reshape(-1, width).std(axis=1))


def _unreadable(name: str) -> InputError:
    return InputError(
        _("{file} cannot be read as a sound. It holds none, or it is incomplete or damaged.").format(
            file=name
        )
    )
