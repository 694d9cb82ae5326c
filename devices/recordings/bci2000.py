"""BCI2000 `.dat` files: a text header, then each sample followed by a vector of state bits."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from urllib.parse import unquote

import numpy as np

from devices.channels import Montage
from devices.limits import LARGEST_TEXT_BYTES, require_channel_count, require_signal, require_size
from devices.recordings.events import Event
from devices.recordings.recording import Recording
from devices.units import microvolts_per
from models.arrays import Ints
from models.errors import InputError
from models.translation import _

_SAMPLE_TYPES = {"int16": "<i2", "int32": "<i4", "float32": "<f4"}
_COMMAND_CELLS = {"<BS>": "⌫", "<BKSP>": "⌫", "<SPACE>": "_"}
_QUANTITY = re.compile(r"([-+]?[\d.]++(?:e[-+]?\d+)?)\s*+(\D*)", re.IGNORECASE)


@dataclass(frozen=True)
class _Header:
    length: int
    sample: np.dtype[np.void]
    states: Mapping[str, tuple[int, int]]
    """Each state's first bit and number of bits."""
    parameters: Mapping[str, list[str]]

    def values(self, name: str, dimensions: int = 1) -> tuple[list[int], list[str]]:
        """Returns the sizes and entries of a list or a matrix. A size may be given as labels in braces."""
        tokens = self.parameters[name]
        sizes = []
        for _unused in range(dimensions):
            end = tokens.index("}") if tokens[0] == "{" else 0
            sizes.append(end - 1 if end else int(tokens[0]))
            tokens = tokens[end + 1 :]
        entries = tokens[: int(np.prod(sizes))]
        return sizes, ["" if entry == "%" else unquote(entry, "latin-1") for entry in entries]

    def listed(self, name: str) -> list[str]:
        return self.values(name)[1] if name in self.parameters else []


def read_bci2000(path: Path) -> Recording:
    try:
        return _read(path, _read_header(path))
    except InputError:
        raise
    except KeyError as error:
        raise InputError(
            _("{file} is not a readable BCI2000 file: its header lacks {error}.").format(
                file=path.name, error=error
            )
        ) from error
    except (ValueError, IndexError, OverflowError, ZeroDivisionError) as error:
        raise InputError(
            _("{file} is not a readable BCI2000 file: its header is damaged.").format(file=path.name)
        ) from error


def _read_header(path: Path) -> _Header:
    with path.open("rb") as file:
        first = dict(re.findall(r"(\w+)=\s*(\S+)", file.readline(1000).decode("latin-1")))
        length, channels = int(first["HeaderLen"]), int(first["SourceCh"])
        state_bytes = int(first.get("StatevectorLen") or first["StateVectorLength"])
        require_channel_count(path.name, channels)
        if not (min(length, channels) > 0 and length + channels + state_bytes <= path.stat().st_size):
            raise InputError(
                _("{file} is cut short: it holds no samples after its header.").format(file=path.name)
            )
        require_size(_("The header of {file}").format(file=path.name), length, LARGEST_TEXT_BYTES)
        lines = file.read(max(0, length - file.tell())).decode("latin-1").split("\n")
    states, parameters = {}, {}
    for tokens in (line.split(" //")[0].split() for line in lines):
        if len(tokens) > 3 and tokens[2].endswith("="):
            parameters[tokens[2][:-1]] = tokens[3:]
        elif len(tokens) == 5 and all(token.isdigit() for token in tokens[1:]):
            states[tokens[0]] = (8 * int(tokens[3]) + int(tokens[4]), int(tokens[1]))
    kind = _SAMPLE_TYPES[first.get("DataFormat", "int16")]
    sample = np.dtype([("signal", kind, (channels,)), ("states", "u1", (state_bytes,))])
    return _Header(length, sample, states, parameters)


def _read(path: Path, header: _Header) -> Recording:
    count, spare = divmod(path.stat().st_size - header.length, header.sample.itemsize)
    (channels,) = header.sample["signal"].shape
    rate, unit = _quantity(header.parameters["SamplingRate"][0])
    rate *= 1000 if unit.lower() == "khz" else 1
    require_signal(path.name, channels, rate, count)
    rows = np.fromfile(path, header.sample, count, offset=header.length)
    gains = [
        value * (microvolts_per(unit) or 1.0)
        for value, unit in map(_quantity, header.values("SourceChGain")[1])
    ]
    offsets = [_quantity(entry)[0] for entry in header.listed("SourceChOffset")] or [0.0] * channels
    names = (header.listed("ChannelNames") + [""] * channels)[:channels]
    matrix = _matrix(header)
    with np.errstate(over="ignore", invalid="ignore"):
        samples = rows["signal"].astype(np.float32)
        samples -= np.reshape(offsets[:channels], channels)
        samples *= np.reshape(gains[:channels], channels)
    return Recording(
        path,
        rate,
        Montage.from_labels(names),
        samples,
        _events(header, rows["states"], rate, matrix) or _cursor_cues(header, rows["states"], rate),
        warnings=(_("The file ends in the middle of a sample."),) if spare else (),
        matrix=matrix,
    )


def _quantity(text: str) -> tuple[float, str]:
    if not (match := _QUANTITY.fullmatch(text)):
        raise ValueError(text)
    return float(match[1]), match[2]


def _matrix(header: _Header) -> tuple[tuple[str, ...], ...] | None:
    """Returns a speller's matrix, or None for other tasks and for spellers with several menus."""
    if "TargetDefinitions" not in header.parameters:
        return None
    (cells, fields), entries = header.values("TargetDefinitions", 2)
    # Older files give one number where newer ones give a list with one entry per menu.
    tokens = header.parameters["NumMatrixColumns"]
    columns = int(tokens[1] if tokens[0] == "1" and len(tokens) > 1 else tokens[0])
    if fields < 2 or not 0 < columns <= cells or cells % columns or len(entries) < cells * fields:
        return None
    symbols = [
        _COMMAND_CELLS.get(entered.upper())
        or "_".join((entered or shown).split())
        or ("_" if entered else "")
        for shown, entered in zip(entries[::fields], entries[1::fields], strict=True)
    ]
    return tuple(tuple(symbols[start : start + columns]) for start in range(0, cells, columns))


def _state(header: _Header, states: Ints, name: str) -> Ints:
    first, bits = header.states.get(name, (0, 0))
    value = np.zeros(len(states), np.int64)
    for bit in range(min(bits, 32)):
        byte, shift = divmod(first + bit, 8)
        value |= (states[:, byte] >> shift & 1).astype(np.int64) << bit
    return value


def _events(
    header: _Header, states: Ints, rate_hz: float, matrix: tuple[tuple[str, ...], ...] | None
) -> tuple[Event, ...]:
    codes, attended, phase = (
        _state(header, states, n) for n in ("StimulusCode", "StimulusType", "PhaseInSequence")
    )
    changes = np.flatnonzero(np.diff(codes, prepend=0, append=0))
    trials = np.cumsum(np.diff((phase == 2).astype(int), prepend=0) == 1)
    # In an oddball each stimulus can be a sequence of its own, which makes it no trial.
    onsets = changes[:-1][codes[changes[:-1]] > 0]
    if not matrix and 2 * len(set(trials[onsets].tolist())) > len(onsets):
        trials = np.zeros_like(trials)
    # Codes count the rows first, then the columns.
    lines = [*matrix, *zip(*matrix, strict=True)] if matrix else []
    # Past the end of the text to copy, and in free spelling, nothing says what was attended.
    labelled = set(trials[(attended > 0) & (codes > 0)].tolist())
    events = []
    for start, stop in zip(changes[:-1].tolist(), changes[1:].tolist(), strict=True):
        if code := int(codes[start]):
            trial = int(trials[start])
            unknown = "stimulus" if "StimulusType" in header.states else f"StimulusCode {code}"
            kind = ("target" if attended[start] else "nontarget") if trial in labelled else unknown
            symbols = tuple(symbol for symbol in lines[code - 1] if symbol) if code <= len(lines) else ()
            events.append(Event(start / rate_hz, (stop - start) / rate_hz, kind, trial or None, symbols))
    return tuple(events)


def _cursor_cues(header: _Header, states: Ints, rate_hz: float) -> tuple[Event, ...]:
    """Returns the cues of a cursor task, each lasting while its feedback runs.

    Which movement a target stands for, the file does not say.
    """
    targets, feedback = (_state(header, states, name) for name in ("TargetCode", "Feedback"))
    codes = targets * (feedback > 0) if feedback.any() else targets
    changes = np.flatnonzero(np.diff(codes, prepend=0, append=0)).tolist()
    return tuple(
        Event(start / rate_hz, (stop - start) / rate_hz, f"TargetCode {codes[start]}")
        for start, stop in pairwise(changes)
        if codes[start]
    )
