"""Real speller trials as they happened, where errors can repeat: stated against observed error."""

from functools import reduce

import numpy as np

from tests.benchmarks import print_table, require_shared
from tests.material import real_recordings
from tests.real_trials import RealTrial, real_trials, without_the_back_of_the_head
from workstation.records.settings import Settings

CERTAINTIES = (0.9, 0.99, 0.999)


def splits(runs, trained_on_one):
    for run in runs:
        others = [each for each in runs if each is not run]
        yield ([run], others) if trained_on_one else (others, [run])


def row(name, trials, certainty):
    choices = [(trial, trial.decided(certainty)) for trial in trials]
    made = [(trial, choice) for trial, choice in choices if choice.symbol]
    wrong = [choice.symbol in trial.neighbours for trial, choice in made if choice.symbol != trial.target]
    stated = sum(1 - choice.confidence for _, choice in made)
    flashes = np.median([choice.stimuli for _, choice in choices])
    counts = len(made) - len(wrong), len(wrong), f"{stated:.2f}", sum(wrong), len(trials) - len(made)
    return name, certainty, *counts, f"{flashes:.0f}"


def profile(name, trials):
    """Mean scores above that of the far lines, and the far lines' own."""
    found = []
    for trial in trials:
        means = {
            line: np.mean(
                [e.score for e in trial.flashes if e.stimulus.symbols == line and e.score is not None]
            )
            for line in trial.lines
        }
        own = [means.pop(line) for line in trial.lines if trial.target in line]
        near = [means.pop(line) for line in list(means) if trial.neighbours & set(line)]
        level = np.mean(list(means.values()))
        found.append(np.array([min(own) - level, max(near) - level, level]) / trial.d_prime)
    return name, len(trials), *np.round(np.median(found, axis=0), 2)


def beside(name, trials):
    """Mean scores of the target's lines, of all lines beside it, and of the others."""
    scores = [[], [], []]
    for trial in trials:
        near = trial.neighbours
        for each in trial.flashes:
            lit = each.stimulus.symbols
            kind = 0 if trial.target in lit else 2 if near.isdisjoint(lit) else 1
            if each.score is not None:
                scores[kind].append(each.score / trial.d_prime)
    return name, *(f"{np.mean(each):.2f}" for each in scores)


def main():
    require_shared()
    wadsworth, bci2000 = real_recordings("speller-wadsworth/*.vhdr"), real_recordings("speller-bci2000/*.dat")
    sets = {}
    for name, runs, on_one, weak in (
        ("Wadsworth, five runs", wadsworth, False, False),
        ("Wadsworth, one run", wadsworth, True, False),
        ("BCI2000, one run", bci2000, True, False),
        ("Wadsworth, five runs, weak", wadsworth, False, True),
        ("BCI2000, one run, weak", bci2000, True, True),
    ):
        settings = without_the_back_of_the_head(runs[0]) if weak else Settings()
        sets[name] = [real_trials(*split, settings) for split in splits(runs, on_one)]
    trials = {name: [trial for split in each for trial in split] for name, each in sets.items()}
    rows = [row(name, each, certainty) for name, each in trials.items() for certainty in CERTAINTIES]
    joined = [
        reduce(RealTrial.followed_by, run[first:] + run[:first])
        for run in sets["BCI2000, one run, weak"]
        for first in range(len(run))
    ]
    print_table(
        "Letters with no language prior, by what the model was trained on",
        ["", "Certainty", "Right", "Wrong", "Stated", "Wrong: a neighbour", "Nothing", "Median flashes"],
        [*rows, row("The same, a run's trials joined", joined, 0.99)],
    )
    print_table(
        "Mean scores, in d′",
        ["", "Target", "Beside it", "Further off"],
        [beside(name, trials[name]) for name in ("Wadsworth, five runs", "BCI2000, one run")],
    )
    every = [(trial.decided().symbol == trial.target, trial) for each in trials.values() for trial in each]
    print_table(
        "Median line scores, in d′",
        ["At 0.99", "Trials", "Weaker line of the target", "Best line beside it", "Level of the far lines"],
        [
            profile(name, [trial for right, trial in every if right == kept])
            for name, kept in (("Right", True), ("Wrong or nothing", False))
        ],
    )


if __name__ == "__main__":
    main()
