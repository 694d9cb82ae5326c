"""Presses that ignore the cues say nothing and become a fault, while a reliable user gets through."""

from itertools import count

import numpy as np
import pytest

from models.evidence.random_cues import STATEMENT_EVIDENCE
from paradigms import symbols as cell
from paradigms.interfaces import STATEMENTS, Choice, Offer, Reason, Stimulus
from paradigms.switch.confirming import Confirmation, Reactions
from paradigms.switch.gate import SwitchSettings
from paradigms.switch.steps import FIRST_STEP_FACTOR, ScanStep
from tests.patient_screens import drawn
from tests.switch_presses import Questions, Scan, clonus, spasms, ventilator, wanting
from workstation.engine.switch import RESTLESS
from workstation.records.run_plan import Intent

PRESSES = {
    "ventilator": lambda random: ventilator(5.0),
    "in step with the scan": lambda random: ventilator(3.0),
    "in step with the cues": lambda random: ventilator(2.0),
    "spasms": lambda random: spasms(3.0, random),
    "clonus": lambda random: clonus(10.0, random),
}
LETTERS = Offer(dict.fromkeys("ABC", 1.0), undoable=frozenset("ABC"))
DRAFT = "PLEASE OPEN THE WINDOW AND CALL MY SON"


@pytest.mark.parametrize("practised", [False, True])
@pytest.mark.parametrize("press_s", [1.2, 2.0, 3.0, 5.0])
def test_a_press_at_any_fixed_time_earns_no_evidence_on_average(practised, press_s):
    settings, random, earned = SwitchSettings(), np.random.default_rng(0), []
    for _ in range(1500):
        reactions = Reactions(settings)
        for _ in range(4 * practised):
            reactions.add(0.4)
        confirmation = Confirmation(cell.YES, STATEMENT_EVIDENCE, settings, reactions, None, random)
        confirmation.start(0.0, "")
        confirmation.press(press_s, press_s + 0.1)
        earned.append(confirmation.evidence)
    assert np.mean(earned) <= 1 + 3 * np.std(earned) / np.sqrt(len(earned))


@pytest.mark.parametrize("by_ear", [False, True])
@pytest.mark.parametrize("presses", PRESSES)
def test_presses_that_begin_after_reliable_use_answer_at_most_one_question_in_a_hundred(presses, by_ear):
    questions, reliable = Questions(by_ear), wanting(cell.YES)
    assert {questions.put(reliable).symbol for _ in range(10)} == {cell.YES}
    questions.hand_over(PRESSES[presses](np.random.default_rng(0)))
    choices = [questions.put() for _ in range(300)]
    assert choices[0].symbol != cell.YES
    assert sum(each.symbol in (cell.YES, cell.NO, cell.UNSURE) for each in choices) <= 3
    assert sum(each.reason is Reason.NOT_CONFIRMED for each in choices) > 100


@pytest.mark.parametrize(
    ("by_ear", "step_s", "reactions_s", "most_s"),
    [(False, 1.5, (0.4, 0.08), 14), (True, 1.5, (0.4, 0.08), 16), (False, 4.0, (1.5, 0.5), 45)],
)
def test_a_reliable_user_earns_the_evidence_of_a_statement(by_ear, step_s, reactions_s, most_s):
    questions, reliable = Questions(by_ear, step_s=step_s), wanting(cell.YES, *reactions_s)
    choices = [questions.put(reliable) for _ in range(40)]
    assert {each.symbol for each in choices} == {cell.YES}
    assert min(each.evidence for each in choices) >= STATEMENT_EVIDENCE
    assert questions.now_s / len(choices) < most_s


@pytest.mark.parametrize(("missed", "symbol"), [({1}, cell.YES), ({1, 2}, None)])
def test_one_missed_cue_is_forgiven_and_keeping_still_takes_a_wrong_pick_back(missed, symbol):
    questions, offered = Questions(), count()
    choice = questions.put(
        lambda step: 0.4 if cell.YES in step.symbols and next(offered) not in missed else None
    )
    assert (choice.symbol, questions.scanning.board.ignored) == (symbol, 0)


def test_the_instruction_is_spoken_until_it_has_been_followed():
    questions, reliable, told = Questions(by_ear=True), wanting(cell.YES), []

    def listen(step):
        if step.filler:
            told.append(step.look.text)
        return reliable(step)

    questions.put(listen)
    questions.put(listen)
    assert (told[0].startswith("Yes? To confirm"), told[1:]) == (True, ["Yes?"])


def test_letters_get_a_spot_check_after_twenty():
    questions = Questions()
    checked = [questions.put(wanting("ABC"[each % 3]), LETTERS).evidence > 1 for each in range(42)]
    assert np.flatnonzero(checked).tolist() == [20, 41]


def test_waking_gets_a_spot_check(store):
    scan = Scan(store, resting=True)
    assert scan.go_on(60, Intent("write", "I"), until=lambda: not scan.shell.page.resting) == list(cell.WAKE)
    assert [each.choice.evidence > 1 for each in scan.stored.run.selections] == [True, False]


def test_a_call_needs_no_cue_and_a_repeated_one_goes_out_even_if_it_fails_its_check():
    questions = Questions()

    def scans_only(step):
        return 0.4 if cell.HELP in step.symbols and not questions.scanning.board.confirming else None

    calls = [questions.put(scans_only) for _ in range(6)]
    assert [each.symbol for each in calls] == [cell.HELP] * 6
    assert [each.evidence == 1 for each in calls] == [True] * 4 + [False] * 2


@pytest.mark.parametrize("paradigm", ["switch", "switch-by-ear"])
@pytest.mark.parametrize("application_name", [cell.SPELLER, cell.QUESTIONS, cell.REST])
def test_a_ventilator_is_a_fault_that_withholds_proof_and_clears_when_it_stops(
    store, paradigm, application_name
):
    scan = Scan(store, paradigm)
    scan.tick_s = 0.25
    scan.shell.open(application_name)
    scan.hand_over(ventilator(5.0))
    scan.go_on(240, until=lambda: scan.engine.fault)
    scan.go_on(1)
    proofs = scan.stored.run.usability.proofs
    scan.go_on(120)
    assert (scan.engine.fault, scan.stored.run.usability.proofs) == (RESTLESS, proofs)
    assert scan.count(*STATEMENTS) == 0
    scan.hand_over(None)
    scan.go_on(21)
    assert scan.engine.fault is None
    scan.tick_s = Scan.tick_s
    assert scan.ask() is not None


def test_a_ventilator_that_always_meets_help_calls_only_a_few_times(store):
    scan = Scan(store)
    scan.shell.open(cell.QUESTIONS)
    # The pause, the long first step and four more come before Help.
    scan.hand_over(ventilator(10.5))
    scan.go_on(400)
    assert (4 <= scan.count("help") <= 10, scan.engine.fault) == (True, RESTLESS)


def test_presses_in_a_rhythm_change_little_before_they_are_checked():
    questions = Questions()
    questions.hand_over(ventilator(3.0))
    assert sum(bool(questions.put(offer=LETTERS).symbol) for _ in range(15)) == 5


def test_a_long_wait_for_a_cue_goes_on_proving_that_all_runs():
    settings, random, gaps_s = SwitchSettings(step_s=20), np.random.default_rng(0), []
    for _ in range(20):
        confirmation = Confirmation(cell.YES, STATEMENT_EVIDENCE, settings, Reactions(settings), None, random)
        confirmation.start(0.0, "")
        gaps_s += list(np.diff([0.0, *(step.due_s for step in confirmation.plan(np.inf))]))
    # A scan may go as long without a step, at its first.
    assert max(gaps_s) == pytest.approx(FIRST_STEP_FACTOR * settings.step_s)


def beside_eeg(store, shortcut):
    """The scan stands in for a paradigm by EEG, since the presses no longer reach it."""
    scan = Scan(store, shortcut=shortcut)
    scan.tick_s = 0.25
    scan.stored.run.switch.scans = False
    for letter in DRAFT:
        scan.shell.accept(Choice(cell.symbol_for(letter) if letter != " " else cell.SPACE, 1.0, 1))
    return scan


@pytest.mark.parametrize("period_s", [5.0, 30.0])
def test_beside_eeg_no_presses_undo_more_than_three_steps_and_the_caregiver_is_warned(store, period_s):
    scan = beside_eeg(store, "undo")
    scan.hand_over(ventilator(period_s))
    scan.go_on(5 * period_s + 1)
    assert (scan.shell.page.text, scan.stored.run.switch.fault(scan.clock.now())) == (DRAFT[:-3], RESTLESS)
    scan.hand_over(None)
    scan.go_on(21)
    scan.shell.accept(Choice("X", 1.0, 1))
    scan.hand_over(ventilator(1.0))
    scan.go_on(1.5)
    assert (scan.shell.page.text, scan.stored.run.switch.fault(scan.clock.now())) == (DRAFT[:-3], None)


def test_beside_eeg_a_ventilator_does_not_undo_each_new_letter(store):
    scan = beside_eeg(store, "undo")
    scan.hand_over(ventilator(5.0))
    scan.go_on(31)
    scan.shell.accept(Choice("X", 1.0, 1))
    scan.go_on(20)
    assert scan.shell.page.text == DRAFT[:-3] + "X"


def test_beside_eeg_sustained_presses_call_once_a_minute(store):
    scan = beside_eeg(store, "help")
    scan.hand_over(ventilator(5.0))
    scan.go_on(26)
    assert scan.count("help") == 5
    scan.go_on(200)
    assert (scan.count("help"), scan.stored.run.switch.fault(scan.clock.now())) == (8, RESTLESS)


def test_the_confirming_screen_shows_the_option_alone_and_now_only_at_the_cue(store, qapp):
    scan = Scan(store)
    scan.shell.ask("Are you in pain?")
    scan.go_on(30, until=lambda: scan.engine.scene.board and scan.engine.scene.board.confirming)
    cue = Stimulus(0.0, 1.0, (cell.YES,), ScanStep())
    waiting, cued = ({text for text, *_ in drawn(scan.engine.scene, lit)[1]} for lit in (None, cue))
    assert ("Yes" in waiting, "No" in waiting, cued - waiting) == (True, False, {"Now"})


def test_after_a_spoilt_confirmation_even_a_letter_is_checked():
    questions = Questions()
    questions.hand_over(ventilator(3.0))
    assert questions.put().reason is Reason.NOT_CONFIRMED
    questions.hand_over(count(np.inf))
    assert questions.put(wanting("A"), LETTERS).evidence > 1


def test_spoilt_confirmations_with_quiet_between_them_do_not_pause_the_scan(store):
    scan = Scan(store)
    for _ in range(4):
        scan.engine.restart_trial()
        scan.shell.ask("Are you in pain?")
        # One press picks Yes, and the next comes before the cue.
        scan.hand_over(iter([3.5, 1.2, np.inf]))
        scan.go_on(45, until=lambda: scan.engine.fault)
        assert scan.engine.fault is None
    assert scan.engine.scene.board.ignored == 4
