"""bciw inspect"""

from pathlib import Path

import numpy as np

from devices.board_files.reading import BOARD_SUFFIXES, read_boards
from devices.board_files.recordings import KeptRecording, imported_recording
from devices.recordings.long_samples import pieces_of
from devices.recordings.markers import marker_counts
from devices.recordings.reading import read_recording
from devices.recordings.recording import SIMULATED_MARK
from devices.sound.files import SOUND_SUFFIXES
from models.errors import InputError
from models.signal.quality import eeg_band, rms_per_second
from workstation.cli.output import print_json, print_table

_FLAT_UV = 0.01
_WILD_UV = 1000.0
_MOST_LISTED = 30


def describe(path: Path, as_json: bool) -> None:
    if path.suffix.lower() in BOARD_SUFFIXES:
        _describe_boards(path, as_json)
        return
    if path.suffix.lower() in SOUND_SUFFIXES:
        _describe_sound(imported_recording(path), as_json)
        return
    try:
        recording = read_recording(path, streamed=True)
    except InputError as refusal:
        # A sound may have lost its suffix, or have another kind's.
        try:
            _describe_sound(imported_recording(path), as_json)
        except InputError:
            raise refusal from None
        return
    channels = recording.montage.eeg
    band = eeg_band(recording.rate_hz, len(channels))
    columns = recording.montage.columns(channels)
    second = round(recording.rate_hz)
    rms = np.concatenate(
        [
            rms_per_second(band(piece[:, columns]), recording.rate_hz)
            for place, piece in enumerate(pieces_of(recording.samples, second))
            if len(piece) >= second or not place
        ]
    )
    complete = rms[np.isfinite(rms).all(axis=1)]
    warnings = [*recording.warnings, *([SIMULATED_MARK] if recording.simulated else [])]
    median_rms = float(np.median(complete)) if len(complete) else 0.0
    if len(complete) < len(rms):
        warnings.append(f"{len(rms) - len(complete)} s have gaps in them.")
    if len(complete):
        if flat := [
            n for n, size in zip(channels, np.median(complete, axis=0), strict=True) if size < _FLAT_UV
        ]:
            warnings.append(f"Flat for most of the recording: {', '.join(flat)}.")
        if wild := int(np.sum(np.median(complete, axis=1) > _WILD_UV)):
            warnings.append(f"{wild} s are far too large to be EEG.")
    markers = marker_counts(recording.events)
    if as_json:
        print_json(
            {
                "channels": channels,
                "sample_rate": recording.rate_hz,
                "seconds": recording.seconds,
                "events": len(recording.events),
                "markers": markers,
                "median_rms_uv": median_rms,
                "impedances_kohm": dict(recording.impedances_kohm),
                "warnings": warnings,
                "simulated": recording.simulated,
            }
        )
        return
    measured = [f"{name} {kohm:g}" for name, kohm in recording.impedances_kohm.items() if kohm is not None]
    unlisted = len(markers) - _MOST_LISTED
    print_table(
        [
            ("Channels", f"{len(channels)}: {' '.join(channels)}"),
            ("Sample rate", f"{recording.rate_hz:g} Hz"),
            ("Length", f"{recording.seconds:.1f} s"),
            ("Events", str(len(recording.events))),
            *(("Marker", f"{name!r} × {count}") for name, count in list(markers.items())[:_MOST_LISTED]),
            *([("Marker", f"and {unlisted} more kinds")] if unlisted > 0 else []),
            ("Median RMS", f"{median_rms:.1f} µV (1–40 Hz)"),
            ("Impedances", f"{', '.join(measured)} kΩ" if measured else "none"),
            *(("Warning", warning) for warning in warnings),
        ]
    )


def _describe_sound(kept: KeptRecording, as_json: bool) -> None:
    warnings = [kept.warning] if kept.warning else []
    if as_json:
        print_json({"seconds": kept.seconds, "warnings": warnings})
    else:
        print_table([("Length", f"{kept.seconds:.2f} s"), *(("Warning", warning) for warning in warnings)])


def _describe_boards(path: Path, as_json: bool) -> None:
    found = read_boards(path)
    boards = len(found.boards.boards)
    if as_json:
        print_json(
            {
                "boards": boards,
                "buttons": found.buttons,
                "pictures": found.pictures,
                "warnings": found.warnings,
            }
        )
    else:
        counts = [("Boards", str(boards)), ("Buttons", str(found.buttons)), ("Pictures", str(found.pictures))]
        print_table([*counts, *(("Warning", warning) for warning in found.warnings)])
