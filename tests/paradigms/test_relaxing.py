"""Where one class is relaxing, neither sleep nor a rhythm that stays low may choose."""

import numpy as np
import pytest

from paradigms import symbols as cell
from paradigms.interfaces import Evidence, Offer
from paradigms.stopping import Stopping
from paradigms.two_class.paradigm import Pace, TwoClassParadigm

PAIRS = [("rest", "right"), ("left", "rest")]
D_PRIME = 2.6
LETTERS = Offer({"E": 0.9, "A": 0.1}, undoable=frozenset("EA"))
ANSWERS = Offer({cell.YES: 1.0, cell.NO: 1.0}, asked=True, evidence_needed=111)
GAME = Offer({cell.NEXT: 1.0, cell.DROP: 1.0}, harmless=frozenset({cell.NEXT, cell.DROP}), quick=True)
AT_REST = Offer(dict.fromkeys((*cell.WAKE, cell.HELP), 1.0), resting=True)


class Luck:
    """Stands in for the draws of the sides, and always draws the same. No sleeper could be luckier."""

    def __init__(self, value):
        self.random = lambda: value


def choices(classes, offer, random, score_of, turns, rest_s=3):
    paradigm = TwoClassParadigm(classes, Pace(4, rest_s, 0.3), Stopping(), D_PRIME, random)
    paradigm.begin(offer, 0.0)
    made = []
    for _ in range(turns):
        (stimulus,) = paradigm.plan(np.inf)
        if choice := paradigm.observe(Evidence(stimulus, score_of(stimulus))):
            made.append(choice.symbol)
            paradigm.begin(offer, 0.0)
    return [symbol for symbol in made if symbol]


def stuck_choices(classes, offer, level):
    """The pauses are long, since the call detector grows with time."""
    return [
        symbol
        for draw in (0.0, 1.0)
        for symbol in choices(classes, offer, Luck(draw), lambda stimulus: level, 60, rest_s=3600)
    ]


@pytest.mark.parametrize("offer", [LETTERS, ANSWERS, GAME, AT_REST], ids=["letter", "answer", "game", "rest"])
def test_relaxing_alone_chooses_nothing_whatever_the_luck_and_nor_does_moving_alone(offer):
    for level in (-D_PRIME / 2, D_PRIME / 2):
        assert stuck_choices(("left", "right"), offer, level), "Two movements need no such guard."
        assert [stuck_choices(classes, offer, level) for classes in PAIRS] == [[], []]


@pytest.mark.parametrize("start", [-1, 1])
def test_a_rhythm_that_slowly_crosses_between_the_classes_neither_calls_nor_wakes(start):
    random = np.random.default_rng(0)
    levels = iter(start * D_PRIME * np.cos(np.arange(2000) / 100) + random.normal(size=2000))
    made = choices(PAIRS[0], AT_REST, random, lambda stimulus: next(levels), 2000)
    assert cell.HELP not in made
    assert not set(cell.WAKE) <= set(made)


@pytest.mark.parametrize("classes", PAIRS)
@pytest.mark.parametrize(
    ("offer", "wanted"), [(LETTERS, "A"), (ANSWERS, cell.NO), (GAME, cell.DROP), (AT_REST, cell.HELP)]
)
def test_a_patient_who_moves_and_relaxes_chooses(classes, offer, wanted):
    def score_of(stimulus):
        return D_PRIME * ((wanted in stimulus.symbols) - 0.5)

    assert set(choices(classes, offer, np.random.default_rng(0), score_of, 30)) == {wanted}


def test_a_call_comes_through_a_drift_that_makes_every_turn_read_as_relaxing():
    def score_of(stimulus):
        return D_PRIME * ((cell.HELP in stimulus.symbols) - 1.5)

    assert cell.HELP in choices(PAIRS[0], AT_REST, np.random.default_rng(0), score_of, 90)


def test_noise_that_follows_help_by_luck_does_not_call_while_it_stays_on_the_relaxing_side():
    def score_of(stimulus):
        return 0.9 * (2 * (cell.HELP in stimulus.symbols) - 1) - D_PRIME / 2

    calls = [
        choices(classes, AT_REST, np.random.default_rng(0), score_of, 40).count(cell.HELP)
        for classes in (("left", "right"), PAIRS[0])
    ]
    assert calls == [1, 0]
