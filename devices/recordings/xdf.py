"""XDF, as LabRecorder writes it: one EEG stream, and the markers of every marker stream."""

import logging
import warnings
from collections.abc import Collection
from pathlib import Path
from typing import Any

import numpy as np
import pyxdf

from devices.channels import position
from devices.connectors import CHANNEL_KEYS, StreamChannels, StreamHeader, stream_channels
from devices.limits import require_signal
from devices.losses import filled, loss_warnings, rate_warnings
from devices.recordings.events import Event
from devices.recordings.markers import MarkerTexts, is_marker_stream, marked_event
from devices.recordings.openvibe import with_known_meaning
from devices.recordings.recording import Recording, with_channels
from devices.recordings.stamped import Stamped, rate_from, require_few_losses
from devices.recordings.xdf_chunks import sound_part
from models.arrays import Floats
from models.errors import InputError
from models.translation import _

# Without a handler, its remarks would go to standard error.
logging.getLogger("pyxdf").addHandler(logging.NullHandler())


def read_xdf(path: Path, known_names: Collection[str] = ()) -> Recording:
    """Reads the file. No preset renames one of the `known_names`."""
    content, remarks = sound_part(path)
    try:
        with warnings.catch_warnings(action="ignore"):
            streams, _unused = pyxdf.load_xdf(content, dejitter_timestamps=False)
    except Exception as error:  # pyxdf reports damaged files with errors of every kind.
        raise InputError(
            _("{file} is not a readable XDF file: a stream's header is damaged.").format(file=path.name)
        ) from error
    eeg = _eeg_stream(path, streams)
    values = eeg["time_series"]
    stamps_s = eeg["time_stamps"]
    rate_hz = _rate_hz(eeg)
    if not (np.abs(stamps_s) < 1e14).all():
        raise InputError(
            _("{file} is not a readable XDF file: its time stamps are damaged.").format(file=path.name)
        )
    # Some programs state no rate for their EEG.
    rate_hz = rate_hz or rate_from(stamps_s) or 0.0
    require_signal(path.name, values.shape[1], rate_hz, len(values))
    stamped = Stamped(stamps_s, rate_hz)
    require_few_losses(path.name, values.shape[1], rate_hz, stamped.lost)
    channels = _described(eeg, known_names)
    montage = channels.montage
    if channels.assumption:
        remarks.append(channels.assumption)
    samples, rows = filled(_microvolts(eeg), stamped.lost, rate_hz, montage.not_signals)
    others = [stream for stream in streams if stream is not eeg and len(stream["time_stamps"])]
    eyes = [s for s in others if _text(s["info"], "type").lower() == "eog" and not _is_markers(s)]
    if unused := [s for s in others if not (_is_markers(s) or any(s is each for each in eyes))]:
        names = ", ".join(repr(_text(stream["info"], "name")) for stream in unused)
        remarks.append(
            _("Streams that hold neither EEG nor markers were left out: {names}.").format(names=names)
        )
    remarks += [*loss_warnings(stamped.lost), *rate_warnings(rate_hz, stamped.true_hz)]
    events, unplaced = _events(others, stamped, rate_hz)
    if unplaced and not events:
        remarks.append(
            _("No marker falls within the EEG, so the two were probably stamped by different clocks.")
        )
    elif unplaced:
        remarks.append(
            _("{unplaced} markers have no single place in the EEG and were left out.").format(
                unplaced=unplaced
            )
        )
    simulated = _text(_child(eeg["info"], "desc"), "simulated") == "true"
    readings = zip(montage.names, montage.kinds, channels.impedances_kohm, strict=True)
    kohm = {name: reading for name, kind, reading in readings if kind != "other"}
    recording = Recording(
        path,
        rate_hz,
        montage,
        samples,
        events,
        kohm if any(kohm.values()) else {},
        tuple(remarks),
        simulated,
        assumption=channels.assumption,
    )
    if not eyes:
        return recording
    return with_channels(recording, _eye_channels(eyes, np.interp(np.arange(len(samples)), rows, stamps_s)))


def _described(stream: Any, known_names: Collection[str] = ()) -> StreamChannels:
    info = stream["info"]
    count = stream["time_series"].shape[1]
    about = _child(info, "desc")
    channels = (_channels(stream) + [None] * count)[:count]
    return stream_channels(
        StreamHeader(
            _text(info, "name"),
            _text(info, "source_id"),
            _text(_child(about, "acquisition"), "manufacturer") or _text(about, "manufacturer"),
            [{key: _text(channel, key) for key in CHANNEL_KEYS} for channel in channels],
        ),
        known_names,
    )


def _microvolts(stream: Any) -> Floats:
    with np.errstate(over="ignore", invalid="ignore"):
        scale = np.array(_described(stream).microvolts_per_unit, np.float32)
        return np.asarray(stream["time_series"] * scale, np.float32)


def _eye_channels(streams: list[Any], moments_s: Floats) -> dict[str, Floats]:
    """Returns the eye channels that have streams of their own, at the moments of the EEG's samples."""
    found: dict[str, Floats] = {}
    for stream in streams:
        for label, values in zip(_labels(stream), _microvolts(stream).T, strict=True):
            name = label if "eog" in label.lower() else f"EOG {label or len(found) + 1}"
            found[name] = np.interp(moments_s, stream["time_stamps"], values)
    return found


def _eeg_stream(path: Path, streams: list[Any]) -> Any:
    numeric = [s for s in streams if len(s["time_stamps"]) and not _is_text(s)]
    regular = [s for s in numeric if _rate_hz(s)]
    found = [s for s in regular if _text(s["info"], "type").lower() in ("eeg", "exg")] or [
        s for s in regular if any(_text(channel, "type").lower() == "eeg" for channel in _channels(s))
    ]
    # OpenViBE calls every stream a signal, and some programs give no type.
    untyped = [s for s in regular if _text(s["info"], "type").lower() in ("signal", "data", "raw", "")]
    found = found or [s for s in untyped if any(map(position, _labels(s)))] or untyped
    found = found or [
        s for s in numeric if _text(s["info"], "type").lower() == "eeg" and len(s["time_stamps"]) > 100
    ]
    if not found:
        raise InputError(
            _("{file} holds no EEG: none of its {count} streams has EEG samples.").format(
                file=path.name, count=len(streams)
            )
        )
    if len(found) > 1:
        names = ", ".join(repr(_text(stream["info"], "name")) for stream in found)
        raise InputError(
            _("{file} holds several EEG streams ({names}); save the patient's one alone.").format(
                file=path.name, names=names
            )
        )
    return found[0]


def _events(streams: list[Any], stamped: Stamped, rate_hz: float) -> tuple[tuple[Event, ...], int]:
    """Returns the markers on the samples that they fell on, and how many fell on none or on two."""
    events = []
    unplaced = 0
    for stream in filter(_is_markers, streams):
        texts = MarkerTexts(_labels(stream), _rate_hz(stream))
        from_openvibe = "openvibe" in _text(stream["info"], "name").lower()
        for values, stamp_s in zip(stream["time_series"], stream["time_stamps"].tolist(), strict=True):
            for text in texts(values, stamp_s):
                if (row := stamped.row_at(stamp_s)) is None:
                    unplaced += 1
                else:
                    event = marked_event(text, row / rate_hz)
                    events.append(with_known_meaning(event) if from_openvibe else event)
    return tuple(sorted(events, key=lambda event: event.onset_s)), unplaced


def _is_markers(stream: Any) -> bool:
    if not len(stream["time_series"]) or not len(stream["time_series"][0]):
        return False
    return is_marker_stream(
        _text(stream["info"], "type"), _is_text(stream), _rate_hz(stream), len(stream["time_series"][0])
    )


def _labels(stream: Any) -> list[str]:
    count = len(stream["time_series"][0])
    return ([_text(each, "label") or _text(each, "name") for each in _channels(stream)] + [""] * count)[
        :count
    ]


def _is_text(stream: Any) -> bool:
    return isinstance(stream["time_series"], list)


def _rate_hz(stream: Any) -> float:
    return float(_text(stream["info"], "nominal_srate"))


def _channels(stream: Any) -> list[Any]:
    listed = _child(_child(stream["info"], "desc"), "channels")
    return list(listed.get("channel", [])) if isinstance(listed, dict) else []


def _child(node: Any, name: str) -> Any:
    return node[name][0] if isinstance(node, dict) and node.get(name) else None


def _text(node: Any, name: str) -> str:
    return text.strip() if isinstance(text := _child(node, name), str) else ""
