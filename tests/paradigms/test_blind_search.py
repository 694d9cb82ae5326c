"""Speak is confirmed in two moves, and nothing that the patient did before counts toward it."""

from itertools import count, islice, pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from models.evidence.random_cues import STATEMENT_EVIDENCE, place_factors
from paradigms import symbols as cell
from paradigms.interfaces import Evidence, Reason
from paradigms.layout import symbols_in
from paradigms.visual_erp.blind_search import PLACES, BlindSearch
from paradigms.visual_erp.settings import MatrixSettings
from tests.paradigms.test_alone import attending, session_at
from tests.paradigms.test_never_spoken_for import gazing_at
from tests.ward_scores import IdleScores

D_PRIME = 2.3


def half_written(seed=0, **settings):
    """Returns a session in which an attentive patient has just written a word."""
    session = session_at("matrix", cell.SPELLER, D_PRIME, seed, **settings)
    for key in ("N", "O", cell.SPACE):
        next(session.selections(attending(key, session), np.inf))
    assert session.shell.page.text == "NO "
    return session


def after_choosing_speak(session, score):
    """Returns the trial's selection and its confirming boards. `score` takes over once Speak is chosen."""
    choosing, boards = attending(cell.SPEAK, session), []

    def both(stimulus):
        if (board := session.paradigm.board).prompt != "follow":
            return choosing(stimulus)
        if board not in boards:
            boards.append(board)
        return score(stimulus)

    return next(session.selections(both, np.inf)), boards


def rounds_of(search, score):
    """Yields each round's cells, the places that flashed in it, and its outcome."""
    now_s, flashed = 0.0, []
    while True:
        cells, now_s = symbols_in(search.board.grid), now_s + 0.125
        for stimulus in search.plan(now_s):
            flashed.append([cells.index(symbol) for symbol in stimulus.symbols])
            if outcome := search.observe(Evidence(stimulus, score(flashed[-1]))):
                yield cells, flashed, outcome
                flashed = []
                break


def new_search():
    return BlindSearch(
        MatrixSettings(), 3.0, [cell.SPEAK, cell.BACK, cell.HELP], {}, np.random.default_rng(0)
    )


@given(st.lists(st.floats(0, 1), min_size=3, max_size=PLACES), st.integers(0, 1))
def test_whatever_the_beliefs_a_random_place_earns_nothing_on_average(beliefs, barred):
    assert np.mean(place_factors(beliefs, barred)[barred:]) <= 1 + 1e-9


def test_the_flashes_and_the_end_of_a_round_do_not_depend_on_where_speak_stands():
    """So one EEG gives each place its factor before the draw, and those average 1."""
    factors, orders = {}, []
    for draw in range(200):
        search = new_search()
        search._random, search._place = np.random.default_rng(draw), None
        search._move()
        if (place := search._place) not in factors:
            _, flashed, outcome = next(rounds_of(search, lambda places: 3.0 * (7 in places)))
            factors[place] = outcome.factors[cell.SPEAK]
            orders.append(flashed)
    assert len(factors) == PLACES
    assert all(order == orders[0] for order in orders)
    assert factors[7] > 25
    # This is a second round, which draws among one place fewer.
    assert sum(factors.values()) == pytest.approx(PLACES - 1, abs=0.05)


def test_a_resting_gaze_never_wins_two_rounds_running():
    rounds = list(islice(rounds_of(new_search(), lambda places: 3.0 * (7 in places)), 150))
    places = [cells.index(cell.SPEAK) for cells, _, _ in rounds]
    assert 7 in places
    assert [outcome.factors[cell.SPEAK] > 20 for _, _, outcome in rounds] == [place == 7 for place in places]
    assert all(now != before for before, now in pairwise(places))


def test_after_any_writing_speak_takes_two_moves_and_the_whole_evidence():
    session = half_written()
    selection, boards = after_choosing_speak(
        session, lambda stimulus: D_PRIME * (cell.SPEAK in stimulus.symbols)
    )
    assert selection.utterance.text == "No"
    assert selection.choice.evidence >= STATEMENT_EVIDENCE
    assert [len(symbols_in(board.grid)) for board in boards] == [PLACES] * 2


@pytest.mark.parametrize("condition", ["quiet", "sleep", "ventilator", "gaze", "back"])
def test_half_a_sentence_is_not_spoken_when_a_slip_or_a_lapse_has_hit_speak(condition):
    for seed in range(4):
        session, random = half_written(seed), np.random.default_rng(seed)
        if condition == "back":
            score = attending(cell.BACK, session)
        elif condition == "gaze":
            # The worst case: it comes to rest just where Speak stands after its first move.
            score = gazing_at(cell.SPEAK, session, random)
        else:
            score = IdleScores(condition, session, D_PRIME, random)
        selection, boards = after_choosing_speak(session, score)
        assert boards
        assert (selection.choice.reason, session.shell.page.refused) == (Reason.NOT_CONFIRMED, False)
        assert (session.shell.page.said, session.shell.page.text) == (None, "NO ")


def test_eyes_that_are_drawn_to_frames_have_four_to_choose_from():
    assert len(new_search().board.framed) == 4
    assert {cell.SPEAK, cell.BACK} < new_search().board.framed


def test_a_confirmation_that_is_getting_somewhere_gets_twice_the_time():
    flashes = count()
    # The response comes late and faint, so that two full rounds go by without enough.
    selection, boards = after_choosing_speak(
        half_written(), lambda stimulus: 0.6 * (next(flashes) > 90 and cell.SPEAK in stimulus.symbols)
    )
    assert selection.utterance
    assert len(boards) > 2


def test_following_back_cancels_in_one_round():
    _, boards = after_choosing_speak(
        half_written(), lambda stimulus: D_PRIME * (cell.BACK in stimulus.symbols)
    )
    assert len(boards) == 1


@pytest.mark.parametrize(
    ("name", "settings"),
    [("matrix", {}), ("matrix", {"look": {"two_steps": True}}), ("checkerboard", {}), ("rsvp", {})],
)
def test_whoever_has_hit_speak_by_mistake_can_call_without_leaving_its_confirmation(name, settings):
    session = session_at(name, cell.SPELLER, D_PRIME, **settings)
    next(session.selections(attending("N", session), np.inf))
    calling, slipping = attending(cell.HELP, session), attending(cell.SPEAK, session)

    def score(stimulus):
        return (calling if session.paradigm._candidate else slipping)(stimulus)

    selection = next(session.selections(score, np.inf))
    assert (selection.utterance.kind, session.shell.page.text) == ("help", "N")


def test_following_help_for_one_round_does_not_call():
    session = half_written()

    def score(stimulus):
        return D_PRIME * (cell.HELP in stimulus.symbols and cell.SPEAK in session.paradigm.board.framed)

    selection, boards = after_choosing_speak(session, score)
    assert (selection.utterance, boards[-1].framed) == (None, {cell.HELP, cell.BACK})


def test_an_interruption_loses_the_round_that_was_won():
    session = half_written()
    score, boards = attending(cell.SPEAK, session), []
    while len(boards) < 2:
        assert not list(session.selections(score, session.now_s + 0.1))
        if (board := session.paradigm.board).prompt == "follow" and board not in boards:
            boards.append(board)
    session.interrupt()
    selection, boards = after_choosing_speak(session, score)
    assert selection.utterance
    assert len(boards) >= 2


@pytest.mark.parametrize("settings", [{"look": {"two_steps": True}}, {"matrix": {"groups": "lines"}}])
def test_whoever_needs_large_cells_or_rows_and_columns_confirms_among_nine(settings):
    session = half_written(**settings)
    selection, boards = after_choosing_speak(session, attending(cell.SPEAK, session))
    assert selection.utterance.text == "No"
    assert {len(symbols_in(board.grid)) for board in boards} == {9}
