"""Moving against relaxing on real recordings, with whole runs left out, and what the visual check does."""

import sys
from dataclasses import replace

import numpy as np

from devices.recordings.events import Event
from devices.recordings.reading import read_recording
from models.imagery.trials import Trials, without_gaps
from tests.benchmarks import print_table, require_shared
from tests.benchmarks.imagery import SETTINGS
from tests.benchmarks.imagery_prior import PEOPLE, fit_prior, runs_of
from tests.material import real_paths
from workstation.calibration.imagery.training import calibrate, cued_trials

PAIRS = ("movements", "relaxing", "best")
_REST_S = 4.2


def with_rest(run):
    """In this set, rest fills the time before each cue. The eleven's tables leave it out."""
    rests = [Event(cue.onset_s - _REST_S, 4.0, "rest") for cue in run.stimuli]
    return replace(run, events=tuple(sorted([*run.events, *rests], key=lambda event: event.onset_s)))


def eleven(task):
    return {person: [with_rest(run) for run in runs_of(person, task)] for person in PEOPLE}


def whole_caps():
    return {
        person: [
            read_recording(path, "T0=rest,T1=left,T2=right")
            for run in ("04", "08", "12")
            for path in real_paths(f"imagery-physionet/{person}R{run}.edf")
        ]
        for person in ("S001", "S002", "S004", "S005", "S006")
    }


def share_right(model, run):
    """Returns the mean of the shares that are right in each of the two classes that the patient would use."""
    microvolts, types, _ = cued_trials([run], model.description.channels)
    second = model.hybrid.outputs(Trials(without_gaps(microvolts)))[model.hybrid.drive] > 0
    return np.mean(
        [np.mean(second[types == name] == place) for place, name in enumerate(model.description.classes)]
    )


def measure(person, runs, pair):
    settings, prior = SETTINGS.within("imagery", pair=pair), fit_prior(person)
    shares = [
        share_right(calibrate([run for run in runs if run is not test], settings, prior=prior), test)
        for test in runs
    ]
    return np.mean(shares), calibrate(runs, settings, prior=prior).description


def in_words(share, about):
    result = about.result
    codes = {each.code for each in (result.finding, *result.warning_notes)}
    remarks = {"visual alpha": "alpha!", "eye driven": "eyes!", "alpha follows cue": "alpha"}
    marks = [mark for code, mark in remarks.items() if code in codes]
    return " ".join([f"{share:.2f}", result.verdict, "/".join(about.classes), *marks])


def report(title, people):
    found = {person: [measure(person, runs, pair) for pair in PAIRS] for person, runs in people.items()}
    columns = list(zip(*found.values(), strict=True))
    rows = [[person, *(in_words(*each) for each in own)] for person, own in found.items()]
    rows.append(["Mean", *(f"{np.mean([share for share, _ in own]):.3f}" for own in columns)])
    rows.append(["At 70 %", *(sum(share >= 0.7 for share, _ in own) for own in columns)])
    for verdict in ("control", "weak"):
        rows.append([verdict, *(sum(each.result.verdict == verdict for _, each in own) for own in columns)])
    print_table(f"{title} (! is a refusal)", ["", *PAIRS], rows)


def main():
    require_shared()
    sets = {
        "imagined": lambda: eleven("imagined"),
        "executed": lambda: eleven("executed"),
        "64-channels": whole_caps,
    }
    for name in sys.argv[1:] or sets:
        report(name, sets[name]())


if __name__ == "__main__":
    main()
