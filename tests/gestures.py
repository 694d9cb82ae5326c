"""Adds real gestures to real background, to make cued `move` and `still` recordings."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache
from pathlib import Path

import numpy as np
from scipy import signal

from devices.channels import Montage
from devices.recordings.events import Event
from devices.recordings.reading import read_recording
from devices.recordings.recording import Recording
from tests.material import SHARED

GESTURES = ("blink", "eye_left", "eye_up", "eyebrow", "jaw_cln", "jaw_mov", "head")
# The gain of `eyes-at-work` is unpublished. This makes a blink about 300 µV.
_UV_PER_UNIT = 0.01
_OPENBCI = "formats/openbci/OpenBCI_GUI-v5-blinks-jawClench-alpha.txt"


def gesture_cuts(person: int, gesture: str, take: int, rate_hz: float, strength: float = 0.2) -> np.ndarray:
    """Returns one-second cuts that start and end at 0, so that adding one makes no step."""
    with np.load(SHARED / f"eeg/gestures/person{person}.npz") as arrays:
        cuts = arrays[f"{gesture}_{take}"].astype(float)
    cuts = (cuts - cuts[:, :100].mean(axis=1, keepdims=True)) * signal.windows.tukey(1000, 0.2)
    ratio = Fraction(round(rate_hz), 1000)
    return strength * signal.resample_poly(cuts, ratio.numerator, ratio.denominator, axis=1)


@cache
def background(name: str, part: int) -> Recording:
    """Returns one unnamed channel in which no gesture was asked for. Parts 0 and 1 share no sample.

    `name` is a person of `imagery-eleven` (S001: Fp1), of `eyes-at-work` (person1: vertical), or `openbci`.
    """
    if name == "openbci":
        whole = read_recording(SHARED / _OPENBCI)
        values, rate_hz = np.array_split(whole.samples[250:, 0], 2)[part], whole.rate_hz
    elif name.startswith("person"):
        with np.load(SHARED / f"eeg/eyes-at-work/{name}.npz") as arrays:
            values, rate_hz = np.array_split(-_UV_PER_UNIT * arrays["eog"][:, 1], 2)[part], 128.0
    else:
        task = ("executed", "imagined")[part]
        runs = [
            read_recording(path) for path in sorted(SHARED.glob(f"eeg/imagery-eleven/{name}-{task}*.vhdr"))
        ]
        values = np.concatenate([run.samples[:, run.montage.names.index("Fp1")] for run in runs])
        rate_hz = runs[0].rate_hz
    samples = np.asarray(values, np.float32)[:, None]
    return Recording(Path(f"{name}-{part}.vhdr"), rate_hz, Montage.from_labels([""]), samples)


def with_gestures(
    quiet: Recording,
    cuts: Sequence[np.ndarray],
    seed: int,
    trials: int = 24,
    task_s: float = 3.0,
    pause_s: float = 2.0,
    latency_s: tuple[float, float] = (0.2, 1.2),
    still_cuts: Sequence[np.ndarray] = (),
) -> Recording:
    """Cues as many trials as fit, in random order, and adds a cut to the first channel after each `move`.

    A real cut brings its own EEG along, which would give `move` away unless `still_cuts` bring as much.
    """
    rng, rate_hz, period_s = np.random.default_rng(seed), quiet.rate_hz, task_s + pause_s
    trials = min(trials, int((quiet.seconds - 2) / period_s))
    samples, events = np.array(quiet.samples[: round((2 + trials * period_s) * rate_hz)]), []
    order = rng.permutation(len(cuts))
    for trial, place in enumerate(rng.permutation(trials)):
        onset_s, moves = 2 + trial * period_s, place < trials // 2
        events.append(Event(onset_s, task_s, "move" if moves else "still"))
        if len(own := cuts if moves else still_cuts):
            cut = own[order[place % len(cuts)] if moves else place % len(own)]
            start = round((onset_s + rng.uniform(*latency_s)) * rate_hz)
            samples[start : start + len(cut), 0] += cut
    return replace(quiet, samples=samples, events=tuple(events))


def made_up(kind: str, seed: int = 0, rate_hz: float = 250.0, size_uv: float = 60.0, **timing) -> Recording:
    """Returns cued trials in noise, with a half-second `glance` or `burst`, or `nothing`. Needs no files."""
    rng, length = np.random.default_rng([seed, 1]), round(rate_hz / 2)
    timing = {"trials": 20, "task_s": 2.0, "pause_s": 1.0, "latency_s": (0.4, 0.6)} | timing
    seconds = 3 + timing["trials"] * (timing["task_s"] + timing["pause_s"])
    noise = rng.normal(0, 5, (round(seconds * rate_hz), 1)).astype(np.float32)
    quiet = Recording(Path(f"{kind}-{seed}.vhdr"), rate_hz, Montage.from_labels([""]), noise)
    plateau = size_uv * signal.windows.tukey(length, 0.2)
    cuts = {
        "glance": [-plateau],
        "burst": plateau * np.diff(rng.normal(0, 0.3, (5, length + 1))),
        "nothing": [],
    }
    return with_gestures(quiet, cuts[kind], seed, **timing)
