"""Appends EEG to a BrainVision file and events to its table, so that a crash leaves both readable."""

import csv
import io
import os
import threading
import time
from collections.abc import Mapping
from contextlib import ExitStack
from pathlib import Path

from devices.channels import Montage
from devices.recordings.events import COLUMNS, Event
from devices.recordings.events_table import table_beside
from devices.recordings.long_samples import pieces_of
from devices.recordings.recording import SIMULATED_MARK, Recording
from devices.whole_files import write_whole
from models.arrays import Floats

_WRITTEN_BY = "Written by BCI Workstation"
_SYNC_S = 0.5


class RecordingWriter:
    """Writes a BrainVision recording as it arrives. `path` is the header's. It never replaces a file."""

    def __init__(
        self,
        path: Path,
        rate_hz: float,
        montage: Montage,
        simulated: bool,
        impedances_kohm: Mapping[str, float | None],
    ) -> None:
        self._rate_hz = rate_hz
        self._markers_written = 1
        self._synced_s = time.monotonic()
        self._written = 0
        self._syncing: threading.Thread | None = None
        self._sync_error: OSError | None = None
        self._samples_path = path.with_suffix(".eeg")
        if path.exists():
            raise FileExistsError(path)
        with ExitStack() as files:
            self._samples = files.enter_context(self._samples_path.open("xb"))
            self._markers = files.enter_context(path.with_suffix(".vmrk").open("xb"))
            self._table = files.enter_context(table_beside(path).open("xb"))
            _append(self._table, ("\t".join(COLUMNS) + "\n").encode())
            _append(self._markers, marker_header(path.stem).encode())
            # Last, so that a header never stands without its files.
            write_whole(path, _header(path.stem, rate_hz, montage, simulated, impedances_kohm).encode())
            self._files = files.pop_all()

    def add_samples(self, samples: Floats) -> None:
        _append(self._samples, content := samples.astype("<f4").tobytes())
        self._written += len(content)
        if self._sync_error:
            raise self._sync_error
        if time.monotonic() > self._synced_s + _SYNC_S and not (self._syncing and self._syncing.is_alive()):
            # Against a power cut. A slow disk must not hold up the engine.
            self._synced_s = time.monotonic()
            self._syncing = threading.Thread(target=self._sync, args=(self._written,))
            self._syncing.start()

    def _sync(self, written: int) -> None:
        try:
            for file in (self._samples, self._markers, self._table):
                os.fsync(file.fileno())
            # Writing to a file that was removed, or to a drive that is gone, may raise nothing.
            if self._samples_path.stat().st_size < written:
                raise OSError("The recording's file does not grow")
        except OSError as error:
            self._sync_error = error

    def add_event(self, event: Event) -> None:
        line = io.StringIO()
        csv.writer(line, delimiter="\t", lineterminator="\n").writerow(event.cells())
        _append(self._table, line.getvalue().encode())
        self._markers_written += 1
        name = " ".join(event.trial_type.split()).replace(",", r"\1")
        sample = round(event.onset_s * self._rate_hz) + 1
        _append(self._markers, f"Mk{self._markers_written}=Stimulus,{name},{sample},1,0\n".encode())

    def close(self) -> None:
        with self._files:
            if self._syncing:
                self._syncing.join()
            self._sync(self._written)
        if self._sync_error:
            raise self._sync_error


def write_recording(recording: Recording, path: Path) -> None:
    writer = RecordingWriter(
        path, recording.rate_hz, recording.montage, recording.simulated, recording.impedances_kohm
    )
    try:
        for piece in pieces_of(recording.samples):
            writer.add_samples(piece)
        for event in recording.events:
            writer.add_event(event)
    finally:
        writer.close()


def _append(file: io.BufferedWriter, content: bytes) -> None:
    file.write(content)
    file.flush()


def marker_header(stem: str) -> str:
    return (
        "Brain Vision Data Exchange Marker File, Version 1.0\n\n"
        f"[Common Infos]\nCodepage=UTF-8\nDataFile={stem}.eeg\n\n[Marker Infos]\nMk1=New Segment,,1,1,0\n"
    )


def is_ours(path: Path) -> bool:
    if path.suffix != ".vhdr":
        return False
    text = path.read_text(encoding="utf-8", errors="replace")
    return _WRITTEN_BY in text or SIMULATED_MARK in text


def _header(
    stem: str, rate_hz: float, montage: Montage, simulated: bool, impedances_kohm: Mapping[str, float | None]
) -> str:
    lines = [
        "Brain Vision Data Exchange Header File Version 1.0",
        "",
        "[Common Infos]",
        "Codepage=UTF-8",
        f"DataFile={stem}.eeg",
        f"MarkerFile={stem}.vmrk",
        "DataFormat=BINARY",
        "DataOrientation=MULTIPLEXED",
        f"NumberOfChannels={len(montage.names)}",
        f"SamplingInterval={1e6 / rate_hz!r}",
        "",
        "[Binary Infos]",
        "BinaryFormat=IEEE_FLOAT_32",
        "",
        "[Channel Infos]",
    ]
    for number, (name, kind) in enumerate(zip(montage.names, montage.kinds, strict=True), 1):
        escaped = name.replace(",", r"\1")
        lines.append(f"Ch{number}={escaped},,1,{'n/a' if kind == 'other' else 'µV'}")
    lines += ["", "[Comment]", SIMULATED_MARK if simulated else _WRITTEN_BY]
    if impedances_kohm:
        # The format wants a time of day; the true one is in the database and stays out of the file.
        lines += ["", "Impedance [kOhm] at 00:00:00 :"]
        lines += [
            f"{name}: {'???' if kohm is None else f'{kohm:.1f}'}" for name, kohm in impedances_kohm.items()
        ]
    return "\n".join(lines) + "\n"
