"""Appends EEG to a BrainVision file and events to its table, so that a crash leaves both readable."""

import csv
import io
import os
from collections.abc import Mapping
from contextlib import ExitStack
from pathlib import Path

from devices.channels import Montage
from devices.recordings.events import COLUMNS, Event, table_beside
from devices.recordings.recording import SIMULATED_MARK, Recording
from models.arrays import Floats


class RecordingWriter:
    """`path` is the header's. No existing file is ever replaced."""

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
        with ExitStack() as files:
            with path.open("xb") as header:
                header.write(_header(path.stem, rate_hz, montage, simulated, impedances_kohm).encode())
            self._samples = files.enter_context(path.with_suffix(".eeg").open("xb"))
            self._markers = files.enter_context(path.with_suffix(".vmrk").open("xb"))
            self._table = files.enter_context(table_beside(path).open("xb"))
            _append(self._table, ("\t".join(COLUMNS) + "\n").encode())
            _append(self._markers, _marker_header(path.stem).encode())
            self._files = files.pop_all()

    def add_samples(self, samples: Floats) -> None:
        _append(self._samples, samples.astype("<f4").tobytes())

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
            for file in (self._samples, self._markers, self._table):
                os.fsync(file.fileno())


def write_recording(recording: Recording, path: Path) -> None:
    writer = RecordingWriter(
        path, recording.rate_hz, recording.montage, recording.simulated, recording.impedances_kohm
    )
    try:
        writer.add_samples(recording.samples)
        for event in recording.events:
            writer.add_event(event)
    finally:
        writer.close()


def _append(file: io.BufferedWriter, content: bytes) -> None:
    file.write(content)
    file.flush()


def _marker_header(stem: str) -> str:
    return (
        "Brain Vision Data Exchange Marker File, Version 1.0\n\n"
        f"[Common Infos]\nCodepage=UTF-8\nDataFile={stem}.eeg\n\n[Marker Infos]\nMk1=New Segment,,1,1,0\n"
    )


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
    lines += ["", "[Comment]", SIMULATED_MARK if simulated else "Written by BCI Workstation"]
    if impedances_kohm:
        # The format wants a time of day; the true one is in the database and stays out of the file.
        lines += ["", "Impedance [kOhm] at 00:00:00 :"]
        lines += [
            f"{name}: {'???' if kohm is None else f'{kohm:.1f}'}" for name, kohm in impedances_kohm.items()
        ]
    return "\n".join(lines) + "\n"
