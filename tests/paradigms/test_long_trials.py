"""A trial lasts as long as its evidence needs, and its posterior knows how real responses behave."""

import numpy as np
import pytest

from models.evidence.posterior import Posterior
from paradigms import symbols as cell
from paradigms.interfaces import Choice, Evidence, Reason
from paradigms.layout import presets, symbols_in
from paradigms.stopping import Stopping
from paradigms.visual_erp.settings import lit_and_dark
from tests.offers import harmless_offer
from tests.paradigms.test_alone import attending, session_at
from workstation.protocols.registry import PARADIGMS
from workstation.records.settings import Settings
from workstation.simulation.drawn_scores import normal_scores
from workstation.simulation.flash_forecast import fresh_speller, run_trial, type_phrases
from workstation.simulation.help_forecast import DrawnDialogue
from workstation.store.patient_files.personal import standard_predictor

# An AUC of 0.65, and 70 % of turns right.
WEAK, WEAK_TURNS = 0.545, 1.05
CLASSIC = presets()["Classic 6×6"]


def trials(name, d_prime, wanted, count, stopping=None, **matrix):
    settings = Settings(stopping=stopping or Stopping()).within("matrix", **matrix)
    random = np.random.default_rng(0)
    paradigm, choices = PARADIGMS[name].build(settings, d_prime, random), []
    for _ in range(count):
        paradigm.begin(harmless_offer(dict.fromkeys(symbols_in(CLASSIC), 1.0), CLASSIC), 0.0)
        choices.append(run_trial(paradigm, normal_scores(d_prime, True), wanted, random)[0])
    return choices


@pytest.mark.parametrize("name", ["matrix", "checkerboard", "rsvp"])
def test_a_weak_response_gets_more_rounds_than_the_stored_limit(name):
    choices = trials(name, WEAK, "P", 10, Stopping(rounds=15))
    assert [choice.symbol for choice in choices].count("P") >= 8
    assert np.median([choice.stimuli for choice in choices]) > 15 * 12


@pytest.mark.parametrize("d_prime", [WEAK, 2.3])
def test_clear_idleness_ends_a_trial_before_the_limit(d_prime):
    choices = trials("matrix", d_prime, None, 10, groups="lines", **lit_and_dark(0.3))
    assert {choice.symbol for choice in choices} == {None}
    assert np.median([choice.stimuli for choice in choices]) < 12 * Stopping().most_rounds(d_prime)


@pytest.mark.parametrize(("d_prime", "most_s"), [(WEAK, 200), (2.3, 60)])
@pytest.mark.long
def test_at_the_default_pace_there_is_time_to_think_and_idleness_seldom_chooses(d_prime, most_s):
    choices = trials("matrix", d_prime, None, 50)
    # The posterior's own bound is 2.4 in 100.
    assert sum(choice.symbol is not None for choice in choices) <= 1
    assert 50 <= 0.125 * np.median([choice.stimuli for choice in choices]) < most_s


@pytest.mark.parametrize(
    "name", [name for name, spec in PARADIGMS.items() if not (spec.measures_only or spec.scans)]
)
def test_a_weak_signal_answers_in_every_paradigm(name):
    d_prime = WEAK if PARADIGMS[name].evoked else WEAK_TURNS
    session = session_at(name, cell.BOARD, d_prime)
    selections = session.selections(attending(cell.NO, session, d_prime), 3600)
    assert next(each.utterance for each in selections if each.utterance).text == "No"


@pytest.mark.parametrize("wanted", ["P", cell.SPEAK, cell.HELP, None])
def test_two_steps_reach_any_option_and_never_show_more_than_nine(wanted):
    settings, random = Settings().within("look", two_steps=True), np.random.default_rng(0)
    session = DrawnDialogue(settings, "en", 2.0, cell.SPELLER, random, 0.8)
    sizes, scores = set(), attending(wanted, session, 2.0)

    def watched(stimulus):
        sizes.add(len(symbols_in(session.paradigm.board.grid)))
        return scores(stimulus)

    assert next(session.selections(watched, 300)).choice.symbol == wanted
    assert max(sizes) <= 9


def test_a_long_trial_says_that_it_is_still_listening():
    by_sight = session_at("matrix", cell.BOARD, WEAK)
    prompts = []
    for until_s in (10, 40):
        assert not list(by_sight.selections(lambda stimulus: 0.0, until_s))
        prompts.append(by_sight.paradigm.board.prompt)
    assert prompts == ["", "listening"]
    by_ear = PARADIGMS["pass2d"].build(Settings(paradigm="pass2d"), WEAK, np.random.default_rng(0))
    by_ear.begin(by_sight.shell.offer(), 0.0)
    assert [s.look.text for s in by_ear.plan(170.0) if s.filler].count("Still listening. Keep going") == 2


@pytest.mark.parametrize(("reason", "needed"), [(Reason.IDLE, 3), (Reason.UNCLEAR, 9)])
def test_rest_waits_longer_for_a_writer_whose_trials_are_unclear(reason, needed):
    shell, resting = session_at("matrix", cell.SPELLER).shell, []
    for _ in range(needed):
        shell.accept(Choice(None, 0.0, 100, reason))
        resting.append(shell.page.resting)
    assert resting == [False] * (needed - 1) + [True]


def test_only_what_can_be_undone_needs_less_certainty_from_a_weak_patient():
    stopping, offer = Stopping(), session_at("matrix", cell.SPELLER).shell.offer()
    assert {"A", cell.DELETE} <= stopping.undoable(offer)
    assert not {cell.SPEAK, cell.HELP, cell.REST} & stopping.undoable(offer)
    assert not stopping.undoable(session_at("matrix", cell.BOARD).shell.offer())
    assert [stopping.needed_of_attention(d_prime) for d_prime in (2.3, WEAK)] == pytest.approx([0.99, 0.95])


def test_a_weak_response_writes_at_a_fast_pace():
    settings = Settings().within("matrix", lit_s=0.05, dark_s=0.03)
    speller = fresh_speller(settings, "en", standard_predictor("en"), True)
    phrases = ["i would like some water", "please call my sister"]
    tally = type_phrases(normal_scores(WEAK, True), settings, "en", speller, phrases, 3.5, 0)
    assert tally.unfinished == 0


def belief_in_a(*flashes, neighbours=None):
    posterior = Posterior(2.0)
    posterior.neighbours = neighbours or {}
    for flash in flashes:
        posterior.add(*flash)
    return posterior.probabilities(dict.fromkeys("ABC", 1.0))[0]


def test_a_faint_response_counts_less_against_a_target_straight_after_another():
    assert belief_in_a(("A", 2.0), ("A", 0.0, "A")) > belief_in_a(("A", 2.0), ("A", 0.0)) + 0.05


def test_a_faint_response_beside_an_option_speaks_for_it():
    flashes = [("B", 0.3)] * 20
    assert belief_in_a(*flashes, neighbours={"A": "B", "B": "A"}) > belief_in_a(*flashes)


def test_the_second_of_two_steps_is_bright_for_reading_and_dim_again_before_it_flashes():
    settings, random = Settings().within("look", two_steps=True), np.random.default_rng(0)
    paradigm, readable_s, flashes_s = PARADIGMS["matrix"].build(settings, 3.0, random), [], []
    paradigm.begin(harmless_offer(dict.fromkeys(symbols_in(settings.grid), 1.0), settings.grid), 0.0)
    for now_s in np.arange(0, 20, 0.1):
        readable_s += [now_s] * paradigm.board.reading
        due = paradigm.plan(now_s)
        flashes_s += [stimulus.due_s for stimulus in due]
        if any(paradigm.observe(Evidence(each, 3.0 * ("H" in each.symbols))) for each in due):
            break
    assert 1.4 < readable_s[-1] - readable_s[0] < 1.7
    assert min(each for each in flashes_s if each > readable_s[0]) - readable_s[-1] > 0.25
