"""A look at some recordings before they are imported. They are read in a thread, one at a time."""

import threading
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from devices.channels import Montage
from devices.recordings.markers import marker_counts
from models.errors import InputError
from models.translation import _
from workstation.records.traces import Traces
from workstation.system.log import log_fault


@dataclass(frozen=True)
class Preview:
    """What the import dialog shows of one file, or why it cannot be read."""

    path: Path
    refusal: str = ""
    channels: Sequence[str] = ()
    rate_hz: float = 0.0
    seconds: float = 0.0
    markers: Mapping[str, int] = field(default_factory=dict)
    built_in: Mapping[str, str] = field(default_factory=dict)
    """The meanings that the file's format gives some markers."""
    warnings: Sequence[str] = ()
    traces: Traces | None = None
    """From the middle, away from the start-up and the cap coming off."""
    unnamed: Montage | None = None
    """Its channels, if they are only numbered."""
    montage: Montage | None = None
    """What each channel is taken for, before any correction."""


def preview_of(path: Path) -> Preview:
    # Slow to load, and the dialog should open at once.
    from devices.recordings.reading import read_recording
    from devices.recordings.recording import SIMULATED_MARK
    from workstation.progress.playback import READ_S, SHOWN_S, traces_of

    try:
        recording = read_recording(path, streamed=True)
    except InputError as error:
        return Preview(path, str(error))
    channels = recording.montage.eeg
    rate_hz = recording.rate_hz
    stop = recording.sample_at(min(recording.seconds, (recording.seconds + SHOWN_S) / 2))
    eeg = recording.samples[max(0, stop - recording.sample_at(READ_S)) : stop]
    return Preview(
        path,
        "",
        channels,
        rate_hz,
        recording.seconds,
        marker_counts(recording.events),
        {event.marker or event.trial_type: event.trial_type for event in recording.stimuli},
        (*recording.warnings, *([_(SIMULATED_MARK)] if recording.simulated else [])),
        traces_of(eeg[:, recording.montage.columns(channels)], rate_hz),
        recording.montage if recording.lacks_names else None,
        recording.montage,
    )


class Previewer:
    """Reads files in a thread, for the import dialog."""

    def __init__(self, paths: Sequence[Path]) -> None:
        self.previews: list[Preview] = []
        """Grows as the files are read."""
        self._cancelled = threading.Event()
        threading.Thread(target=self._read, args=(paths,), daemon=True).start()

    def cancel(self) -> None:
        self._cancelled.set()

    def _read(self, paths: Sequence[Path]) -> None:
        for path in paths:
            if self._cancelled.is_set():
                return
            try:
                self.previews.append(preview_of(path))
            except Exception as error:  # The dialog would otherwise wait for ever.
                log_fault("A recording could not be previewed", error)
                self.previews.append(Preview(path, _("{file} could not be read.").format(file=path.name)))
