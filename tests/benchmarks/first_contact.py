"""How often the first-contact check is right, wrong and unclear on real recordings.

Run as `python -m tests.benchmarks.first_contact`. Nobody in them was asked to blink, so many stretches
hold too few blinks to judge.
"""

from collections import Counter, defaultdict

import numpy as np

from devices.synthetic.head import CAP
from tests.material import EIGHT, real_recordings
from workstation.calibration.cap_check import judge_alpha, judge_blinks, judge_unit
from workstation.records.first_contact import STRETCH_S, Outcome

CYTON = ("Fp1", "Fp2", "C3", "C4", "P7", "P8", "O1", "O2")
BLINKS = {
    "PhysioNet, 28 channels": "imagery-eleven/*1.vhdr",
    "Wadsworth, 64 channels": "speller-wadsworth/calibration?.vhdr",
    "Muse, forehead reference": "oddball-week/*run1.vhdr",
}
UNITS = (
    "imagery-eleven/*imagined1.vhdr",
    "flashes-gtec/*calibration.vhdr",
    "speller-bci2000/eeg3_1.dat",
    "oddball-week/day1-run1.vhdr",
)


def stretches(recording, channels=None):
    samples = recording.samples[:, recording.montage.columns(channels or recording.montage.eeg)]
    width = round(STRETCH_S * recording.rate_hz)
    return [samples[start : start + width] for start in range(0, len(samples) - width + 1, width)][:4]


def orders(count, random):
    return {
        "true": np.arange(count),
        "reversed": np.arange(count)[::-1],
        "shuffled": random.permutation(count),
    }


def main():
    table, random = defaultdict(Counter), np.random.default_rng(0)
    for title, pattern in BLINKS.items():
        for recording in real_recordings(pattern):
            channels = recording.montage.eeg
            for samples in stretches(recording):
                for name, order in orders(len(channels), random).items():
                    found = judge_blinks(samples[:, order], recording.rate_hz, channels)
                    table[f"Blinks, {title}, {name}"][found.outcome] += 1
    opened, closed = real_recordings("imagery-physionet/S001R0[12].edf")
    for channels in (opened.montage.eeg, CAP, CYTON, EIGHT):
        for before, after in zip(stretches(opened, channels), stretches(closed, channels), strict=True):
            for name, order in orders(len(channels), random).items():
                found = judge_alpha(before[:, order], after[:, order], opened.rate_hz, channels)
                table[f"Closed eyes, {name}"][found.outcome] += 1
        found = judge_alpha(*stretches(opened, channels), opened.rate_hz, channels)
        table["Closed eyes, but they stayed open"][found.outcome] += 1
    for recording in (each for pattern in UNITS for each in real_recordings(pattern)):
        for samples in stretches(recording):
            for factor in (1, 1e-3, 0.1, 10, 1e3):
                table[f"Unit, times {factor:g}"][judge_unit(factor * samples, recording.rate_hz).outcome] += 1
    for title, counts in table.items():
        print(f"{title:48}", "  ".join(f"{each.title} {counts[each]:3}" for each in Outcome))


if __name__ == "__main__":
    main()
