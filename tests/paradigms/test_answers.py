"""A question spends one false answer in 100, and is answered in one go. On drawn scores."""

from dataclasses import replace

import numpy as np
import pytest

from models.evidence.random_cues import QUESTION_EVIDENCE, STATEMENT_EVIDENCE
from paradigms import symbols as cell
from paradigms.applications.speech_gate import SpeechGate
from paradigms.interfaces import Choice, Evidence, Offer
from paradigms.layout import symbols_in
from tests.paradigms.test_alone import NINETY_PERCENT, attending, said_by, session_at
from tests.paradigms.test_speech_gate import proven, shell_at
from tests.switch_presses import Questions, ventilator, wanting
from workstation.protocols.registry import PARADIGMS
from workstation.records.settings import Settings
from workstation.simulation.answer_forecast import Interview
from workstation.simulation.drawn_scores import normal_scores

BY_EEG = [name for name, spec in PARADIGMS.items() if not (spec.measures_only or spec.scans)]
DRINKS = ["Tea", "Coffee", "Water", "Juice", "Milk"]


def asked(paradigm, **options):
    session = session_at(paradigm, cell.REST, **options)
    session.ask("Cold?")
    return session


def yes_or_no():
    shell = shell_at(cell.REST)
    shell.ask("Cold?")
    return shell.offer()


def test_all_trials_of_a_question_share_one_chance_in_100():
    shell, needed = shell_at(cell.SPELLER), []
    shell.ask("Cold?")
    for _ in range(50):
        restarted, answered = shell.offer(), shell.offer()
        needed += [restarted.evidence_needed, answered.evidence_needed]
        assert shell.accept(proven(cell.YES)).kind == "answer"
        assert shell.offer().evidence_needed == STATEMENT_EVIDENCE
        assert shell.accept(proven(cell.RETRACT)).kind == "retraction"
    assert 0.99 < sum(QUESTION_EVIDENCE / each for each in needed) <= 1
    shell.ask("Warm?")
    assert shell.offer().evidence_needed == needed[0] < 120


def test_the_gate_admits_what_it_has_asked_for_and_no_less():
    shell = shell_at(cell.SPELLER)
    shell.ask("Cold?")
    first = shell.offer().evidence_needed
    assert shell.accept(Choice(cell.YES, 1.0, 9, evidence=0.99 * first)) is None
    assert shell.accept(Choice(cell.YES, 1.0, 9, evidence=first)) is None
    shell.ask("Cold?")
    assert shell.accept(Choice(cell.YES, 1.0, 9, evidence=first)).text == "Yes"


def test_an_application_cannot_grant_itself_less_evidence():
    gate = SpeechGate()
    offer = gate.open_trial(Offer({cell.YES: 1.0}, asked=True, evidence_needed=1.0))
    assert offer.evidence_needed == STATEMENT_EVIDENCE
    assert not gate.admits(Choice(cell.YES, 1.0, 9, evidence=399.0))


@pytest.mark.parametrize("paradigm", BY_EEG)
def test_an_answer_a_need_and_a_choice_each_take_one_trial(paradigm):
    session = session_at(paradigm, cell.REST)
    for ask, symbol, text in (
        (lambda shell: shell.ask("Cold?"), cell.NO, "No"),
        (lambda shell: shell.ask_need(), "I_need_suction", "I need suction"),
        (lambda shell: shell.ask("Which?", choices=DRINKS), "Juice", "Juice"),
    ):
        session.interrupt()
        ask(session.shell)
        assert next(session.selections(attending(symbol, session), np.inf)).utterance.text == text


@pytest.mark.parametrize("paradigm", ["matrix", "rsvp", "pass2d", "imagery"])
def test_a_paradigm_stops_at_the_evidence_that_the_gate_asks_for(paradigm):
    def stimuli(needed):
        built = PARADIGMS[paradigm].build(Settings(), 2.0, np.random.default_rng(0), ("left", "right"))
        built.begin(replace(yes_or_no(), evidence_needed=needed), 0.0)
        floor = 0.0 if PARADIGMS[paradigm].evoked else -1.0
        for now_s in np.arange(0, 600, 0.5):
            for each in built.plan(now_s):
                score = floor + 2.0 * (cell.YES in each.symbols)
                if not each.filler and (choice := built.observe(Evidence(each, score))):
                    assert choice.evidence >= needed
                    return choice.stimuli
        raise AssertionError("nothing was chosen")

    assert stimuli(60.0) < stimuli(STATEMENT_EVIDENCE) < stimuli(1e5)


def test_a_resting_gaze_picks_any_of_the_needs_no_more_often_than_the_evidence_allows():
    """The evidence is set low, so that few tries show a missing share."""
    shell, needed, tries, chosen = shell_at(cell.REST), 5.0, 150, 0
    shell.ask_need()
    offer = replace(shell.offer(), evidence_needed=needed)
    paradigm = PARADIGMS["matrix"].build(Settings(), 4.0, np.random.default_rng(0))
    for _ in range(tries):
        paradigm.begin(offer, 0.0)
        choice = None
        for now_s in range(0, 20, 2):
            for each in paradigm.plan(now_s):
                gazed_at = paradigm.board.option_at(0.5, 0.5)
                choice = choice or paradigm.observe(Evidence(each, 4.0 * (gazed_at in each.symbols)))
        chosen += choice is not None and choice.symbol in offer.irreversible
    assert 0 < chosen <= tries / needed


@pytest.mark.parametrize("paradigm", ["matrix", "rsvp"])
def test_every_option_of_the_fullest_page_flashes(paradigm):
    session = session_at(paradigm, cell.REST)
    session.shell.memory.needs.update({"Wipe my eyes": 2, "Open the window": 2})
    session.shell.ask_need()
    flashed = set()
    said_by(session, lambda stimulus: flashed.update(stimulus.symbols), 10)
    assert (len(flashed), flashed) == (9, set(session.options))


def test_moving_answers_keep_their_colours():
    session, boards = asked("matrix"), []
    said_by(session, lambda stimulus: boards.append(session.paradigm.board), 20)
    assert len({tuple(symbols_in(board.grid)) for board in boards}) > 3
    assert {board.coloured for board in boards} == {session.options}


@pytest.mark.parametrize(
    ("paradigm", "late_s", "within_s"),
    [("matrix", 30, 20), ("matrix", 80, 25), ("pass2d", 60, 60), ("imagery", 45, 240)],
)
def test_a_patient_who_starts_late_still_answers(paradigm, late_s, within_s):
    session, random = asked(paradigm), np.random.default_rng(2)
    assert said_by(session, lambda stimulus: random.normal(), late_s) == []
    assert said_by(session, attending(cell.YES, session), within_s)[0].text == "Yes"


@pytest.mark.parametrize("paradigm", BY_EEG)
def test_help_is_reached_from_a_question(paradigm):
    session = asked(paradigm)
    said = (each.utterance for each in session.selections(attending(cell.HELP, session), 900))
    assert next(filter(None, said)).kind == "help"


def test_a_call_from_a_question_is_confirmed_as_on_any_other_screen():
    session = asked("matrix")
    assert next(session.selections(attending(cell.HELP, session), 900)).choice.evidence >= 600


def test_an_idle_patient_goes_back_to_rest():
    session, random = asked("matrix"), np.random.default_rng(0)
    assert [each.kind for each in said_by(session, lambda stimulus: random.normal(), 200)] == ["unanswered"]
    assert session.shell.page.resting


@pytest.mark.parametrize(("reading_s", "apart_s"), [(0.0, 7.0), (1.5, 8.0)])
def test_a_questions_turns_rest_half_as_long_but_leave_time_to_see_the_sides(reading_s, apart_s):
    session, due_s = asked("imagery"), []
    session._reading_s = reading_s
    said_by(session, lambda stimulus: due_s.append(stimulus.due_s), 30)
    assert np.diff(due_s[:3]) == pytest.approx([apart_s] * 2)


def test_at_nine_turns_right_in_ten_an_answer_takes_at_most_90_seconds():
    interview = Interview(normal_scores(NINETY_PERCENT, False), Settings(paradigm="imagery"), "en", 0.0)
    assert interview.answers(0).median <= 90


def test_a_wrong_answer_costs_mistake_and_another_try():
    class FirstWrong:
        d_prime, trials = NINETY_PERCENT, 0

        def begin_trial(self, random):
            self.trials += 1

        def score(self, target, since_target_s, random):
            return 2.0 if target != (self.trials == 1) else -2.0

    interview = Interview(scores := FirstWrong(), Settings(paradigm="imagery"), "en", 0.0)
    random = np.random.default_rng(0)
    wrong_s, right_s = (
        interview.seconds_until(cell.YES, lambda s: s.ask("Cold?"), random)[0] for _ in range(2)
    )
    assert scores.trials == 3 + 1
    assert wrong_s > 3 * right_s


def test_a_switch_answers_sooner_when_asked_and_a_ventilator_still_does_not():
    def seconds(offer):
        questions, user = Questions(), wanting(cell.YES)
        assert {questions.put(user, offer).symbol for _ in range(30)} == {cell.YES}
        return questions, questions.now_s

    offer = yes_or_no()
    questions, asked_s = seconds(offer)
    assert asked_s < 0.9 * seconds(replace(offer, evidence_needed=STATEMENT_EVIDENCE))[1]
    questions.hand_over(ventilator(3.0))
    tries = [questions.put(offer=offer).symbol for _ in range(400)]
    assert sum(symbol in offer.irreversible for symbol in tries) <= 4
