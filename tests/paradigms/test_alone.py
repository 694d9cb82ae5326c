"""Nothing speaks for an idle patient, and a caller gets through. On drawn scores."""

import math
from collections import Counter
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from models.evidence.random_cues import CallDetector, SideFactors, slot_factors
from paradigms import symbols as cell
from paradigms.interfaces import Evidence
from paradigms.layout import symbols_in
from paradigms.stopping import Stopping
from paradigms.visual_erp.random_rounds import RandomRounds
from paradigms.visual_erp.settings import MatrixSettings
from paradigms.wording import wording
from tests.offers import harmless_offer
from tests.ward_scores import idle_tally
from workstation.protocols.registry import PARADIGMS
from workstation.records.settings import Settings
from workstation.safety.rules import unattended
from workstation.simulation.drawn_scores import RecoveringScores, normal_scores
from workstation.simulation.flash_forecast import run_trial
from workstation.simulation.help_forecast import DrawnDialogue, call_seconds, forecast_help

NINETY_PERCENT, WEAK = 2.56, 0.545


def session_at(paradigm, application_name, d_prime=2.3, seed=0, **settings):
    reading_s = 0.8 if PARADIGMS[paradigm].evoked else 0.0
    return DrawnDialogue(
        Settings(paradigm=paradigm, **settings),
        "en",
        d_prime,
        application_name,
        np.random.default_rng(seed),
        reading_s,
    )


def said_by(session, score, seconds):
    return [each.utterance for each in session.selections(score, session.now_s + seconds) if each.utterance]


def attending(symbol, session, d_prime=2.3, drift=0.0):
    random, floor = np.random.default_rng(1), 0.0 if session._spec.evoked else -d_prime / 2
    return lambda stimulus: random.normal(floor + drift + d_prime * (symbol in stimulus.symbols))


def gazing(session, down, across):
    """As strong a response as attention gives, to whatever stands at that share of the board."""
    random = np.random.default_rng(1)
    return lambda stimulus: random.normal(
        2.3 * (session.paradigm.board.option_at(across, down) in stimulus.symbols)
    )


@given(st.lists(st.none() | st.floats(-50, 50), min_size=2, max_size=9), st.floats(0, 5))
def test_whatever_the_scores_a_random_slot_earns_nothing_on_average(scores, d_prime):
    assert np.mean(slot_factors(scores, d_prime)) == pytest.approx(1)


@given(st.lists(st.floats(-50, 50), min_size=1, max_size=20), st.floats(0, 5))
def test_whatever_the_scores_a_random_side_earns_nothing_on_average(scores, d_prime):
    first, second = SideFactors(d_prime), SideFactors(d_prime)
    for score in scores:
        assert first(score, False) + second(score, True) == pytest.approx(2)


def test_false_calls_come_no_more_often_than_the_detector_is_set_for():
    random, detector = np.random.default_rng(0), CallDetector(1.0)
    # A signal that is always at full scale bets the most, and so is the worst case.
    calls = sum(detector.add(1 + 0.96 * side, 9.0) for side in random.choice([-1, 1], 400 * 400))
    assert 100 < calls <= 400


@pytest.mark.parametrize(
    ("paradigm", "breath_s"), [("imagery", 6.0), ("imagery", 18.0), ("scp", 3.0), ("scp", 9.0)]
)
def test_a_ventilator_in_step_with_the_turns_writes_nothing_and_answers_at_most_1_question_in_100(
    paradigm, breath_s
):
    session, random, said = session_at(paradigm, cell.SPELLER, NINETY_PERCENT), np.random.default_rng(1), []
    for _ in range(200):
        session.ask("Pain?")
        said += said_by(
            session, lambda s: random.normal(1.8 * math.cos(2 * math.pi * s.due_s / breath_s), 0.5), 600
        )
    kinds = Counter(each.kind for each in said)
    assert kinds["answer"] <= 2
    assert kinds.keys() - {"answer"} == {"unanswered"}
    assert session.shell.page.text == ""


@pytest.mark.parametrize("paradigm", ["matrix", "checkerboard"])
def test_a_gaze_that_rests_anywhere_says_nothing_and_leads_to_rest(paradigm):
    for application_name, down, across in product(
        (cell.PHRASES, cell.QUESTIONS, cell.REST), (0.1, 0.9), (0.1, 0.5, 0.9)
    ):
        session = session_at(paradigm, application_name)
        assert said_by(session, gazing(session, down, across), 400) == [], (application_name, down, across)
    session = session_at(paradigm, cell.SPELLER)
    said_by(session, gazing(session, 0.1, 0.1), 400)
    assert (session.shell.page.text, session.shell.page.resting) == ("AAA", True)


@pytest.mark.parametrize("answer", [cell.YES, cell.UNSURE])
@pytest.mark.parametrize(
    "paradigm", [name for name, spec in PARADIGMS.items() if not (spec.measures_only or spec.scans)]
)
def test_an_attentive_patient_still_answers(paradigm, answer):
    session = session_at(paradigm, cell.SPELLER)
    session.ask("Pain?")
    first = next(
        each.utterance for each in session.selections(attending(answer, session), 900) if each.utterance
    )
    assert (first.text, first.question) == (wording("en").labels[answer], "Pain?")


@pytest.mark.parametrize("application_name", [cell.SPELLER, cell.PHRASES, cell.GAME, cell.MENU, cell.REST])
@pytest.mark.parametrize("paradigm", ["matrix", "rsvp", "imagery", "scp"])
def test_a_call_gets_through_from_every_screen_after_a_drift(paradigm, application_name):
    session = session_at(paradigm, application_name)
    said = said_by(session, attending(cell.HELP, session, drift=1.15), 90 if session._spec.evoked else 500)
    assert {each.kind for each in said} == {"help"}


def test_a_weak_response_calls_from_rest_within_two_minutes():
    drawn, random = normal_scores(WEAK, evoked=True), np.random.default_rng(0)
    assert np.median([call_seconds(drawn, Settings(), "en", 0.8, random) for _ in range(15)]) < 120


@pytest.mark.parametrize(("d_prime", "passes"), [(2.3, 1), (1.4, 2), (WEAK, 6)])
def test_cells_stay_longer_for_a_weak_response_and_a_resting_gaze_still_earns_nothing(d_prime, passes):
    rounds = RandomRounds(MatrixSettings(), d_prime, True, [cell.HELP], {}, "", np.random.default_rng(0))
    outcomes, now_s = [], 0.0
    while len(outcomes) < 600:
        gazed_at, now_s = rounds.board.grid[0][0], now_s + 10
        for stimulus in rounds.plan(now_s):
            if outcome := rounds.observe(Evidence(stimulus, 4.0 * (gazed_at in stimulus.symbols))):
                outcomes.append(outcome)
    assert {each.passes for each in outcomes} == {passes}
    # The factor is near 9 one time in nine, so its mean has a standard error of 0.11.
    assert np.mean([each.factors[cell.HELP] for each in outcomes]) == pytest.approx(1, abs=0.3)
    assert sum(each.seconds for each in outcomes) == pytest.approx(now_s, abs=30)


def test_the_forecast_of_a_call_counts_the_smaller_response_to_a_quick_second_flash():
    plain = normal_scores(1.4, evoked=True)
    medians = [
        forecast_help(drawn, Settings(), "en", 0.8, 0, 21).median
        for drawn in (plain, RecoveringScores(plain.targets, plain.nontargets, 1.4))
    ]
    assert medians[0] < 30 < medians[1]


def test_sleep_does_not_complete_a_morse_letter():
    for answers in (False, True):
        session, random = session_at("morse", cell.SPELLER, 3.0), np.random.default_rng(0)

        def score(stimulus, session=session, random=random, answers=answers):
            """One dot, and then nothing unless the patient is there to confirm the E."""
            awake = answers or not session.paradigm.board.code
            return random.normal(3.0 * (awake and "E" in stimulus.symbols))

        next(session.selections(score, 900))
        assert session.shell.page.text == ("E" if answers else "")


def test_a_forced_choice_owes_nothing_to_the_language_model():
    settings, random = Settings(stopping=Stopping(rule="fixed", rounds=2)), np.random.default_rng(0)
    paradigm, chosen = PARADIGMS["matrix"].build(settings, 1.0, random), []
    offer = harmless_offer(dict.fromkeys(symbols_in(settings.grid), 1.0) | {"E": 1000.0}, settings.grid)
    for _ in range(100):
        paradigm.begin(offer, 0.0)
        chosen.append(run_trial(paradigm, normal_scores(0.0, True), None, random)[0].symbol)
    assert None not in chosen
    assert chosen.count("E") < 10


def test_daily_use_takes_only_rules_that_know_idleness():
    forced = Settings(
        stopping=Stopping(rule="margins"), scp={"fixed_tree": True}, hearing={"decision": "paper"}
    )
    guarded = unattended(forced)
    assert (guarded.stopping.rule, guarded.scp.fixed_tree, guarded.hearing.decision) == (
        "dynamic",
        False,
        "bayes",
    )


def test_the_idle_tally_counts_what_is_said(monkeypatch):
    """Or the benchmark's zeros would mean nothing."""
    monkeypatch.setattr(
        "tests.ward_scores.IdleScores", lambda _, session, *rest: attending(cell.YES, session)
    )
    assert idle_tally("matrix", "quiet", 2.3, 0.5, 0).answers == 3
    monkeypatch.setattr(
        "tests.ward_scores.IdleScores", lambda _, session, *rest: attending(cell.HELP, session)
    )
    assert idle_tally("matrix", "quiet", 2.3, 0.2, 0).alarms > 5
