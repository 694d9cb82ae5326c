"""What learning from use adds on real recordings: a calibration, self-labelled trials, a check, and a test.

Nobody wrote freely in these recordings. So their epochs, each used once and in order, are dealt to the rows
and columns of a speller, which the first model decides. As in use, only choices that stand are learnt from.
"""

import sys
import tempfile
import time
import tracemalloc
from dataclasses import replace
from functools import reduce
from itertools import permutations
from pathlib import Path

import numpy as np

from devices.recordings.excerpts import read_trials
from devices.recordings.writer import RecordingWriter
from devices.synthetic.head import CAP
from models.erp.catalogue import find_decoder
from models.erp.validation import LabelledEpochs, area_under_curve
from models.evidence.posterior import Posterior
from paradigms.layout import presets
from paradigms.visual_erp.orders import lines_of
from tests.benchmarks import print_table, require_shared
from tests.material import EIGHT, SPELLERS, real_recordings, synthetic_recording
from workstation.calibration.erp.from_use import learn_from_use
from workstation.calibration.erp.training import calibrate
from workstation.records.settings import Settings

LINES = [line for each in lines_of(presets()["Classic 6×6"]) for line in each]
CERTAINTY = 0.9
# The share of wrong choices that stay in a message, as a typing error that nobody mends.
LEFT_STANDING = 0.2
CHECK_FLASHES = 150
SEEDS = 3
COLUMNS = ["", "AUC", "Flashes learnt", "d′ before", "Learnt", "Kept", "With the check", "True labels"]
COLUMNS += ["d′ assumed before", "after"]


def self_labelled(model, data, random):
    """Returns the epochs of the trials whose choice stands, labelled by that choice."""
    about, prior = model.description, {symbol: 1.0 for line in LINES for symbol in line}
    scores, usable = model.scorer(data.epochs), model.scorer.guard.usable(data.epochs)
    coming = [list(np.flatnonzero(usable & (data.targets == kind))[::-1]) for kind in (False, True)]
    stands, labels = np.zeros(len(scores), bool), np.zeros(len(scores), bool)
    while all(coming):
        wanted, posterior, shown = random.choice(list(prior)), Posterior(about.d_prime), {}
        while all(coming) and (beliefs := posterior.probabilities(prior)).max() < CERTAINTY:
            for line in (LINES[place] for place in random.permutation(len(LINES))):
                if coming[wanted in line]:
                    shown[row := coming[wanted in line].pop()] = line
                    posterior.add(line, about.scores.standardize(scores[row]))
        chosen = list(prior)[beliefs.argmax()]
        if beliefs.max() >= CERTAINTY and (chosen == wanted or random.random() < LEFT_STANDING):
            stands[list(shown)], labels[list(shown)] = True, [chosen in line for line in shown.values()]
    return replace(data, targets=labels).only(stands)


def scores_of(scorer, data):
    usable = scorer.guard.usable(data.epochs)
    return scorer(data.epochs)[usable], data.targets[usable]


def d_prime(scorer, data):
    scores, targets = scores_of(scorer, data)
    return (scores[targets].mean() - scores[~targets].mean()) / scores[~targets].std()


def measure(calibration, use, later, settings):
    """The first flashes of `later` are the morning's check, and the others the test."""
    model = calibrate(calibration, settings)
    if model.description.result.verdict == "none":
        return None
    cued, use, later = map(model.epochs_of, (calibration, use, later))
    first = np.arange(len(later.targets)) < CHECK_FLASHES
    check, test = later.only(first), later.only(~first)
    before, rows = d_prime(model.scorer, test), []
    for seed in range(SEEDS):
        spoken, learnt = self_labelled(model, use, np.random.default_rng(seed)), model
        if len(spoken.targets):
            learnt = learn_from_use(model, cued, spoken, settings, lambda share: None)[0]
        old, new = (area_under_curve(*scores_of(each.scorer, check)) for each in (model, learnt))
        kept, gain = learnt is not model and new >= max(old, 0.65), d_prime(learnt.scorer, test) - before
        rows.append([len(spoken.targets), gain, kept, gain * kept, learnt.description.d_prime])
    flashes, gain, kept, checked, assumed = np.mean(rows, axis=0)
    ceiling = d_prime(find_decoder(model.description.decoder).train(cued.joined(use)), test) - before
    auc = area_under_curve(*scores_of(model.scorer, test))
    return auc, flashes, before, gain, kept, checked, ceiling, model.description.d_prime, assumed


def report(title, people):
    formats = (".2f", ".0f", ".2f", "+.2f", ".0%", "+.2f", "+.2f", ".2f", ".2f")
    found = {name: figures for name, figures in people.items() if figures}
    found["Mean"] = np.mean(list(found.values()), axis=0)
    rows = [[name, *map(format, figures, formats)] for name, figures in found.items()]
    print_table(title, COLUMNS, rows + [[name, "no verdict"] for name in people if name not in found])


def week():
    """One day calibrates, another is used, and the third tests. Only 1, 2, 3 is the order of time."""
    days = {day: real_recordings(f"oddball-week/day{day}-run?.vhdr") for day in "123"}
    orders = {", ".join(order): measure(*map(days.get, order), Settings()) for order in permutations(days)}
    report("One person's oddball on three days", orders)


def part_of(recording, start, stop):
    flashes = recording.flashes
    return replace(recording, events=tuple(flashes[round(start * len(flashes)) : round(stop * len(flashes))]))


def spellers(kept):
    """The first half of each person's calibration calibrates, and the second half is used."""
    people = {}
    for name, (training, test) in SPELLERS.items():
        recordings, names = real_recordings(training), real_recordings(test)[0].montage.eeg
        # The g.tec files name no channels. They are assumed to be the usual eight, in this order.
        places = dict(zip(names, names if set(kept) <= set(names) else EIGHT, strict=True))
        settings = Settings(left_out=[channel for channel in names if places[channel] not in kept])
        if len(recordings) > 1:
            halves = recordings[: len(recordings) // 2], recordings[len(recordings) // 2 :]
        else:
            halves = [part_of(recordings[0], 0, 0.5)], [part_of(recordings[0], 0.5, 1)]
        people[name] = measure(*halves, real_recordings(test), settings)
    report(f"Spellers with {', '.join(kept)}", people)


def cost():
    """Simulation: the most that is ever read and learnt, with 16 channels and days of eight hours."""
    calibration = synthetic_recording("BRAINWAVES2468", 1, channels=CAP, soa_s=0.125)
    model, talk = calibrate([calibration], Settings()), calibration.flashes
    with tempfile.TemporaryDirectory() as folder:
        writer = RecordingWriter(path := Path(folder, "day.vhdr"), 250.0, calibration.montage, True, {})
        for part in range(round(8 * 3600 / calibration.seconds)):
            writer.add_samples(calibration.samples)
            for event in talk:
                onset_s = event.onset_s + part * calibration.seconds
                writer.add_event(replace(event, onset_s=onset_s, trial=14 * part + event.trial))
        writer.close()
        tracemalloc.start()
        for traced in (True, False):
            started_s = time.process_time()
            days = [model.epochs_of(read_trials(path, range(day + 1, 1500, 250))) for day in range(8)]
            spoken, read_s = reduce(LabelledEpochs.joined, days), time.process_time() - started_s
            cued = calibrate([calibration], Settings()).epochs_of([calibration])
            learn_from_use(model, cued, spoken, Settings(), lambda share: None)
            if traced:
                peak_mb = tracemalloc.get_traced_memory()[1] / 1e6
                tracemalloc.stop()
    whole_s = time.process_time() - started_s
    print(f"{len(spoken.targets)} stimuli of 8 days: {whole_s:.0f} s, {read_s:.0f} to read; {peak_mb:.0f} MB")


def gains():
    require_shared()
    week()
    spellers(EIGHT[:5])
    spellers(EIGHT[:2])


def main():
    parts = {part.__name__: part for part in (gains, cost)}
    for name in sys.argv[1:] or parts:
        parts[name]()


if __name__ == "__main__":
    main()
