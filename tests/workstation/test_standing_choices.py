"""Which trials of free use get a label: those whose choice stands in what was said."""

import pytest

from paradigms.interfaces import Choice, Page, Phase, Utterance
from paradigms.symbols import DELETE, OPTIONS, SPEAK, YES
from workstation.engine.task import Selection
from workstation.runs.standing_choices import StandingChoices


def writing(shown):
    text, _bar, keys = shown.partition("|")
    return Page(text=text, pending=keys, phase=Phase.WRITING)


def labelled(steps, draft=""):
    """Each step is a choice and the text after it, with any entered keys after a bar. Speak follows."""
    standing = StandingChoices(writing(draft))
    for trial, (symbol, shown) in enumerate(steps):
        assert standing.add(Selection(trial, Choice(symbol, 0.9, 24), None), writing(shown)) == []
    speak = Selection(len(steps), Choice(SPEAK, 1.0, 24), None, Utterance("message", "said"))
    *written, last = standing.add(speak, writing(""))
    assert (last, standing.add(speak, writing(""))) == (len(steps), [len(steps)])
    return written


@pytest.mark.parametrize(
    ("steps", "trials"),
    [
        pytest.param([("H", "H"), (None, "H"), ("O", "HO"), (DELETE, "H"), ("I", "HI")], [0, 4], id="undone"),
        pytest.param([("H", "H"), ("E", "HE"), (DELETE, "H"), ("{HELP}", "HELP ")], [0, 3], id="unwanted"),
        pytest.param([("H", "H"), ("X", "HX"), ("L", "HXL"), ("{HELP}", "HELP ")], [0, 3], id="mended"),
        pytest.param([("A", "A"), ("_", "A "), ("{AND}", "AND ")], [0, 2], id="mended space"),
        pytest.param([("{HI}", "HI "), ("!", "HI! ")], [0, 1], id="closed"),
        pytest.param([("N", "N"), (OPTIONS, "N"), ("<clear>", ""), ("N", "N")], [3], id="cleared"),
        pytest.param([("4", "|4"), ("3", "|43"), ("1", "|43"), ("{HE}", "HE ")], [0, 1, 3], id="keys"),
        pytest.param(
            [("4", "|4"), ("2", "|42"), ("5", "|425"), ("{HELP}", "HELP ")], [0, 3], id="mended key"
        ),
        pytest.param([("4", "|4"), ("3", "|43"), (DELETE, "|4"), ("{HE}", "HE ")], [0, 3], id="undone key"),
    ],
)
def test_only_choices_that_stand_in_the_spoken_message_are_labelled(steps, trials):
    assert labelled(steps) == trials


def test_an_answer_labels_its_own_trial_and_a_switch_or_a_call_none():
    standing, page = StandingChoices(writing("")), writing("H")
    standing.add(Selection(1, Choice("H", 0.9, 24), None), page)
    answer = Utterance("answer", "Yes")
    assert standing.add(Selection(2, Choice(YES, 1.0, 24), None, answer), page) == [2]
    assert standing.add(Selection(3, Choice(YES, 1.0, 0, by_switch=True), None, answer), page) == []
    assert standing.add(Selection(4, Choice("<help>", 1.0, 24), None, Utterance("help", "Help")), page) == []
