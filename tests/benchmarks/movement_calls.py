"""How soon a small movement calls and answers, and what stray movements can do in the patient's name."""

import argparse
import tempfile
from pathlib import Path

import numpy as np

from paradigms.interfaces import STATEMENTS
from paradigms.symbols import NO, SPELLER, YES
from tests.benchmarks import print_table, require_shared
from tests.gestures import background
from tests.movement_presses import (
    LATE,
    MISSING,
    RATE_HZ,
    RELIABLE,
    UNEVEN,
    Bed,
    Forehead,
    blink_model,
    glances,
    trained,
)
from tests.switch_presses import spasms, ventilator
from workstation.store.store import Store

STRAYS = {
    "Eye movements, 25 a minute": lambda random: glances(25, random),
    "Eye movements, 5 a minute": lambda random: glances(5, random),
    "A spasm every 10 s": lambda random: spasms(10.0, random),
    "Ventilator, 4 s ± 30 %": lambda random: ventilator(4.0, random, 0.3),
}
# The mover, whether they go by ear, and what else moves the electrode meanwhile.
USERS = {
    "Reliable": (RELIABLE, False, ""),
    "Reliable, by ear": (RELIABLE, True, ""),
    "0.4 to 1.4 s late": (UNEVEN, False, ""),
    "Misses 1 in 4": (MISSING, False, ""),
    "5 to 20 s late": (LATE, False, ""),
    "Reliable, with a ventilator's presses": (RELIABLE, False, "Ventilator, 4 s ± 30 %"),
    "Reliable, with 25 strays a minute": (RELIABLE, False, "Eye movements, 25 a minute"),
}
# Just below the engine's look-ahead.
IDLE_TICK_S = 0.35
QUESTION_EVERY_S = 600


def waits(store, user, tries):
    mover, by_ear, strays = USERS[user]
    bed = Bed(store, mover, plan={"resting": True}, by_ear=by_ear)
    bed.stray(STRAYS[strays](np.random.default_rng(2)) if strays else None)
    bed.tick_s = IDLE_TICK_S if mover is LATE else bed.tick_s
    calls_s, answers_s = [], []
    for number in range(tries):
        bed.go_on(10)
        calls_s.append(bed.call(1800) or np.inf)
        bed.go_on(10)
        answers_s.append(bed.ask(900 if mover is LATE else 180, (YES, NO)[number % 2]) or np.inf)
        bed.rest()
    figures = [
        np.quantile(each, share, method="higher") for each in (calls_s, answers_s) for share in (0.5, 0.9)
    ]
    return user, *(f"{each:.0f}" for each in figures), calls_s.count(np.inf), answers_s.count(np.inf)


def idle(bed, seconds):
    """Puts a question every ten minutes, and every hour leaves the patient in the speller."""
    bed.tick_s, questions = IDLE_TICK_S, 0
    while (left_s := seconds - bed.clock.now()) > 1:
        if questions % 6 == 0:
            bed.engine.restart_trial(for_a_person=True)
            bed.shell.open(SPELLER)
            bed.engine.step()
        bed.go_on(min(QUESTION_EVERY_S - 60, left_s))
        bed.ask(60, None)
        questions += 1
    hours, statements = bed.clock.now() / 3600, bed.count(*STATEMENTS, "retraction") - bed.count("answer")
    return (
        f"{hours:.1f}",
        f"{bed.run.movement.gate.presses / hours / 60:.0f}",
        bed.count("help"),
        statements,
        bed.wakes,
        f"{bed.count('answer')} of {questions}",
        f"{bed.knocks / hours:.0f}",
        f"{bed.cued_s / hours / 3600:.0%}",
        f"{bed.longest_silence_s:.0f} s",
    )


def drawn(store, strays, hours):
    bed = Bed(store)
    bed.stray(STRAYS[strays](np.random.default_rng(3)))
    return strays, *idle(bed, 3600 * hours)


def real(store, person, calm):
    """A blink is calibrated on the person's own eye movements or, as the worst case, on `calm` noise."""
    eyes = np.concatenate([background(person, part).samples[:, 0] for part in (0, 1)]).astype(float)
    bed = Bed(store, model=blink_model() if calm else trained(_quietest(eyes)), lead=Forehead(eyes))
    return f"{person}, calibrated on {'noise' if calm else 'own'}", *idle(bed, len(eyes) / RATE_HZ)


def _quietest(eyes):
    """Joins the seven calmest stretches of 20 s without a step."""
    width = round(20 * RATE_HZ)
    steps = np.diff(eyes[: len(eyes) // width * width].reshape(-1, width))
    return np.cumsum(steps[np.argsort(steps.std(axis=1))[:7]])


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--hours", type=float, default=100.0, help="of each kind of drawn strays")
    parser.add_argument("--tries", type=int, default=40, help="calls and questions for each mover")
    parser.add_argument("--only", choices=["waits", "drawn", "real"])
    asked = parser.parse_args()
    header = ["Hours", "Presses a minute", "Calls", "Statements", "Wakes", "Answers", "Knocks an hour"]
    header += ["Time in their cues", "Longest without proof"]
    with tempfile.TemporaryDirectory() as folder, Store(Path(folder) / "data") as store:
        if asked.only in (None, "waits"):
            print_table(
                "Seconds from Rest to the alarm, and from a question to its answer (drawn presses)",
                ["Mover", "Call", "9 in 10", "Answer", "9 in 10", "No call", "No answer"],
                [waits(store, user, asked.tries) for user in USERS],
            )
        if asked.only in (None, "drawn"):
            rows = [drawn(store, strays, asked.hours) for strays in STRAYS]
            print_table("Drawn stray presses", ["Strays", *header], rows)
        if asked.only in (None, "real"):
            require_shared()
            rows = [real(store, person, calm) for calm in (False, True) for person in ("person1", "person6")]
            print_table("Real natural eye movements, through the sensor", ["Person", *header], rows)


if __name__ == "__main__":
    main()
