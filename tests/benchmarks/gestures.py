"""Real gestures at a fifth of their strength in real background: hits, false presses and verdicts.

Each model is calibrated on one take of a gesture in one part of a background, and tested on the other take
in the other part. `--development` shows the people on whom the constants were chosen.
"""

import argparse
from dataclasses import dataclass
from itertools import product

import numpy as np

from tests.benchmarks import print_table, require_shared
from tests.benchmarks.plain_movement import NAMES, plain_accuracies
from tests.gestures import GESTURES, background, gesture_cuts, with_gestures
from workstation.calibration.movement.training import calibrate
from workstation.offline.replays import replay_cues
from workstation.records.settings import Settings

# Those who made the gestures, and those whose signal is the background.
LEFT_OUT = (4, 5), ("S006", "S008", "S009", "S010", "S011", "S012", "person6")
DEVELOPMENT = (1, 2, 3), ("S001", "S002", "S003", "S004", "S005", "person1")
# It has 45 s a part, so its trials are short. Its own blinks and jaw clenches count as false presses.
SHORT = "openbci"
LATENCY_S, GESTURE_S = (0.2, 1.2), 1.0


@dataclass(frozen=True)
class Outcome:
    gesture: str
    background: str
    verdict: str
    right: float
    hits: float
    false_per_minute: float
    plain: list[float]
    held_out: float


def cued(name, part, cuts, seed, still_cuts=()):
    timing = {"task_s": 2.2, "pause_s": 0.3} if name == SHORT else {}
    return with_gestures(
        background(name, part), cuts, seed, latency_s=LATENCY_S, still_cuts=still_cuts, **timing
    )


def presses_s(model, recording):
    sensor = model.sensor(recording.montage, recording.rate_hz, recording.path.name)
    edges = sensor.push(recording.samples, np.arange(len(recording.samples)) / recording.rate_hz)
    return np.array([edge.time_s for edge in edges if edge.down])


def measure(person, gesture, name, strength, seed):
    quiet = background(name, 1)

    def take(part):
        moves, stills = (
            gesture_cuts(person, each, part + 1, quiet.rate_hz, strength) for each in (gesture, "none")
        )
        return cued(name, part, moves, [seed, part], stills)

    train, test = take(0), take(1)
    model = calibrate([train], Settings())
    moves_s = np.array([event.onset_s for event in test.events if event.trial_type == "move"])
    after_s = presses_s(model, test) - moves_s[:, None]
    return Outcome(
        gesture,
        name,
        model.description.result.verdict,
        np.mean([each.choice.symbol == each.target for each in replay_cues(model, test, False)[0]]),
        np.mean(((after_s >= LATENCY_S[0]) & (after_s <= LATENCY_S[1] + GESTURE_S)).any(axis=1)),
        60 * len(presses_s(model, quiet)) / quiet.seconds,
        plain_accuracies(train, test),
        model.description.result.accuracies["driving"],
    )


def row(title, outcomes):
    working = [each for each in outcomes if each.verdict == "control"]
    cells = [title, len(outcomes), len(working), sum(each.verdict == "weak" for each in outcomes)]
    for some in (outcomes, working):
        means = np.mean([(each.right, each.hits, each.false_per_minute) for each in some or outcomes], axis=0)
        cells += [f"{means[0]:.2f}", f"{means[1]:.2f}", f"{means[2]:.1f}"] if some else ["–"] * 3
    return cells


def plain_row(title, outcomes):
    return [title, *(f"{mean:.3f}" for mean in np.mean([(e.right, *e.plain) for e in outcomes], axis=0))]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--strength", type=float, default=0.2)
    parser.add_argument("--development", action="store_true")
    parser.add_argument("--empty-runs", type=int, default=12, help="for each background, with no gesture")
    arguments = parser.parse_args()
    require_shared()
    people, names = DEVELOPMENT if arguments.development else LEFT_OUT
    names = (*names, SHORT)
    outcomes = [
        measure(*case, arguments.strength, seed) for seed, case in enumerate(product(people, GESTURES, names))
    ]
    figures = ("Trials right", "Hits", "False a minute")
    print_table(
        f"At {arguments.strength:g} of their strength. The last three columns are of models with control.",
        ["", "Models", "Control", "Weak", *figures, *figures],
        [
            *(row(name, [each for each in outcomes if each.gesture == name]) for name in GESTURES),
            *(row(f"in {name}", [each for each in outcomes if each.background == name]) for name in names),
            row("All", outcomes),
        ],
    )
    print_table(
        "Trials right, beside plain classifiers on the same trials",
        ["", "Detector", *NAMES],
        [
            *(plain_row(name, [each for each in outcomes if each.gesture == name]) for name in GESTURES),
            plain_row("All", outcomes),
        ],
    )
    refused = [each for each in outcomes if each.verdict == "none"]
    print_table(
        "What the verdict `none` turns away",
        ["Models", "Test trials right", "Best calibration", "With 80 % in both"],
        [
            [
                len(refused),
                f"{np.mean([each.right for each in refused]):.2f}",
                f"{max((each.held_out for each in refused), default=np.nan):.2f}",
                sum(min(each.held_out, each.right) >= 0.8 for each in refused),
            ]
        ],
    )
    verdicts = [
        calibrate([cued(name, seed % 2, [], [seed, place])], Settings()).description.result.verdict
        for place, name in enumerate(names)
        for seed in range(arguments.empty_runs)
    ]
    counts = [verdicts.count(verdict) for verdict in ("none", "weak", "control")]
    print_table("Cues with no gesture", ["None", "Weak", "Control"], [counts])


if __name__ == "__main__":
    main()
