"""After the cap has been handled, a statement waits for a sign that the signal still means what it did."""

import numpy as np
import pytest

from paradigms import symbols as cell
from paradigms.applications.speller import Speller
from paradigms.interfaces import Choice, Evidence, Phase, Reason
from paradigms.layout import preset_for
from paradigms.stopping import Stopping
from paradigms.two_class.paradigm import Pace, TwoClassParadigm
from tests.paradigms.test_alone import NINETY_PERCENT, said_by, session_at
from tests.paradigms.test_speech_gate import WORDS, proven, shell_at
from workstation.offline.simulated_session import SimulatedSession
from workstation.protocols.registry import PARADIGMS, find_paradigm
from workstation.records.rows import Patient
from workstation.records.run_plan import Intent, RunPlan
from workstation.records.settings import Settings
from workstation.runs.tasks import application_for
from workstation.simulation.help_forecast import DrawnDialogue

TALKING = [name for name, spec in PARADIGMS.items() if not (spec.measures_only or spec.scans)]
REVERSIBLE = ["morse", "imagery", "scp"]


def meaning(symbol, session, reversed_about=None, d_prime=NINETY_PERCENT):
    """A patient who gives the sign when asked for it, unless they are calling."""
    random, floor = np.random.default_rng(1), 0.0 if session._spec.evoked else -d_prime / 2

    def score(stimulus):
        asked = symbol != cell.HELP and session.shell.page.phase is Phase.PROVING
        found = random.normal(floor + d_prime * ((cell.READY if asked else symbol) in stimulus.symbols))
        return found if reversed_about is None else 2 * reversed_about - found

    return score


def handled(paradigm, application_name, **settings):
    session = session_at(paradigm, application_name, NINETY_PERCENT, **settings)
    session.shell.cap_was_handled()
    return session


def test_no_statement_gets_out_before_the_sign_and_the_sign_needs_evidence():
    shell = shell_at(cell.SPELLER)
    shell.ask("Pain?")
    shell.offer()
    shell.cap_was_handled()
    assert (shell.accept(proven(cell.YES)), shell.page.refused) == (None, True)
    shell.accept(Choice(cell.READY, 1.0, 20))
    assert (list(shell.offer().prior), shell.page.awaits_answer) == ([cell.READY, cell.HELP], True)
    assert shell.accept(proven(cell.READY)) is None
    assert shell.accept(proven(cell.YES)).question == "Pain?"


def test_with_swapped_leads_yes_by_slow_potentials_no_longer_says_no():
    said = []
    for session in (session_at("scp", cell.BOARD, NINETY_PERCENT), handled("scp", cell.BOARD)):
        score = meaning(cell.YES, session, 0.0)
        session.ask("Pain?")
        said.append([each.text for each in said_by(session, score, 1800) if each.is_statement])
    assert (said[0][0], said[1]) == ("No", [])


@pytest.mark.parametrize("paradigm", REVERSIBLE)
def test_a_sound_signal_gives_the_sign_and_then_answers(paradigm):
    session = handled(paradigm, cell.QUESTIONS)
    selections = session.selections(meaning(cell.YES, session), 900)
    assert next(selections).choice.symbol == cell.READY
    assert (next(selections).utterance.text, session.shell.signal_reversed) == ("Yes", False)


@pytest.mark.parametrize("application_name", [cell.BOARD, cell.REST])
@pytest.mark.parametrize("paradigm", REVERSIBLE)
def test_help_needs_no_sign(paradigm, application_name):
    session = handled(paradigm, application_name)
    assert {each.kind for each in said_by(session, meaning(cell.HELP, session), 500)} == {"help"}


@pytest.mark.parametrize(
    ("application_name", "wanted"), [(cell.BOARD, cell.YES), (cell.BOARD, cell.HELP), (cell.REST, cell.HELP)]
)
@pytest.mark.parametrize("paradigm", ["imagery", "scp"])
def test_steering_away_from_the_sign_or_from_help_shows_a_reversed_signal(paradigm, application_name, wanted):
    session = handled(paradigm, application_name)
    assert said_by(session, meaning(wanted, session, 0.0), 400) == []
    assert session.shell.signal_reversed
    session.shell.cap_was_handled()
    assert not session.shell.signal_reversed


def test_a_lucky_run_is_no_sign_while_the_patient_steers_away_from_help():
    paradigm = TwoClassParadigm(("right", "feet"), Pace(4, 3, 0.3), Stopping(), 2.6, np.random.default_rng(0))
    shell = shell_at(cell.SPELLER)
    shell.cap_was_handled()
    chosen = set()
    for _ in range(10):
        paradigm.begin(shell.offer(), 0.0)
        choice = None
        while not choice:
            (stimulus,) = paradigm.plan(np.inf)
            away = -1.3 if cell.HELP in stimulus.symbols else 1.3
            # By bad luck, only those turns can be read in which away from Help is toward Ready.
            apart = len(stimulus.symbols) == 1
            choice = paradigm.observe(Evidence(stimulus, away if apart else None))
        chosen.add(choice.symbol)
        if choice.symbol or choice.reason is Reason.REVERSED:
            shell.accept(choice)
            break
    assert (chosen, shell.signal_reversed) == ({None}, True)


def test_the_worst_idle_signal_looks_reversed_no_more_often_than_it_may_call(monkeypatch):
    """With a turn that counts as an hour, so that the 150 hours of a call come often."""
    random, turns, reversals = np.random.default_rng(0), 15_000, 0
    paradigm = TwoClassParadigm(("right", "feet"), Pace(1800, 1800, 0.3), Stopping(), 2.6, random)
    shell = shell_at(cell.SPELLER)
    shell.cap_was_handled()
    paradigm.begin(offer := shell.offer(), 0.0)
    for _ in range(turns):
        (stimulus,) = paradigm.plan(np.inf)
        if choice := paradigm.observe(Evidence(stimulus, 2.6 if random.random() < 0.5 else -2.6)):
            reversals += choice.reason is Reason.REVERSED
            paradigm.begin(offer, 0.0)
    assert turns / 600 < reversals <= turns / 150


@pytest.mark.parametrize("paradigm", REVERSIBLE)
def test_an_idle_patient_goes_to_rest_and_is_asked_for_the_sign_only_on_waking(paradigm):
    session, random, phases = handled(paradigm, cell.SPELLER), np.random.default_rng(0), []
    for _ in session.selections(lambda stimulus: random.normal(), 1800):
        # As from a lead that keeps failing.
        session.shell.cap_was_handled()
        phases.append(session.shell.page.phase)
    assert (phases[:2], set(phases[2:])) == ([Phase.PROVING] * 2, {Phase.RESTING})
    session.shell.accept(Choice(session.shell.shortcut("wake"), 1.0, 0, confirmed=True, by_switch=True))
    assert session.shell.page.phase is Phase.PROVING


@pytest.mark.parametrize("reversed_about", [0.0, 0.7])
@pytest.mark.parametrize("paradigm", [name for name in TALKING if name not in REVERSIBLE])
def test_an_inverted_evoked_response_confirms_nothing_and_so_needs_no_sign(paradigm, reversed_about):
    """About 0.7 the targets and the others change places, which is the worst case."""
    session = session_at(paradigm, cell.SPELLER, 1.4)
    session.shell.cap_was_handled()
    score = meaning(cell.YES, session, reversed_about, 1.4)
    for _ in range(4):
        session.ask("Pain?")
        assert session.shell.page.phase is Phase.ASKED
        assert next(session.selections(score, np.inf)).utterance is None


@pytest.mark.parametrize("paradigm", ["matrix", "rsvp"])
def test_a_response_that_is_upside_down_still_calls_from_rest(paradigm):
    session = session_at(paradigm, cell.REST, 1.4)
    assert {each.kind for each in said_by(session, meaning(cell.HELP, session, 0.0, 1.4), 120)} == {"help"}


@pytest.mark.parametrize(
    ("paradigm", "wanted", "reversed_about"),
    [("scp", cell.WAKE[0], 0.0), ("morse", cell.HELP, NINETY_PERCENT / 2)],
)
def test_waking_in_vain_shows_a_reversed_signal(paradigm, wanted, reversed_about):
    session = handled(paradigm, cell.REST)
    said_by(session, meaning(wanted, session, reversed_about), 900)
    assert session.shell.signal_reversed


def test_morses_two_streams_could_confirm_the_opposite_and_so_it_needs_the_sign():
    settings, random = Settings(paradigm="morse"), np.random.default_rng(0)
    session = DrawnDialogue(settings, "en", NINETY_PERCENT, cell.SEND, random, 0.8, shell_at(cell.SEND))
    said = said_by(session, meaning(cell.MENU, session, NINETY_PERCENT / 2), 300)
    assert [each.kind for each in said] == ["sending"]
    assert handled("morse", cell.QUESTIONS).shell.page.phase is Phase.PROVING


@pytest.mark.parametrize(("paradigm", "phase"), [("scp", Phase.PROVING), ("switch", Phase.WRITING)])
def test_a_run_can_begin_with_the_sign(paradigm, phase):
    plan, speller = RunPlan("free", "", cap_handled=True), Speller(preset_for("en"), None, 0)
    random = np.random.default_rng(0)
    shell = application_for(plan, Settings(paradigm=paradigm), Patient(name="A"), None, speller, random)
    assert shell.page.phase is phase


@pytest.mark.parametrize("paradigm", REVERSIBLE)
def test_the_sign_is_asked_for_by_ear(paradigm):
    settings = find_paradigm(paradigm).without_sight(Settings(paradigm=paradigm, countdown_s=0))
    shell, heard = shell_at(cell.SPELLER), []
    shell.cap_was_handled()
    spec, random = find_paradigm(paradigm), np.random.default_rng(0)
    dialogue = spec.dialogue(
        spec.build(settings, 2.0, random, ("right", "feet")), shell, settings, "en", "use"
    )
    for now_s in np.arange(0, 12, 0.1):
        planned = [cue.stimulus for cue in dialogue.plan(now_s, now_s + 0.5)]
        heard += [each.look.text for each in planned if each.sound == "speech"]
        heard.append(dialogue.scene(now_s).question)
    prompt, *sides = dict.fromkeys(filter(None, heard))
    assert prompt == WORDS.prompts["fresh_sign"]
    assert any("Ready" in side or "Help" in side for side in sides)


def test_the_simulated_patient_gives_the_sign_and_goes_on(store):
    session = SimulatedSession(store, "scp-only", 0, paradigm="scp")
    session.calibrate()
    stored = session.start(RunPlan("free", session.session.id, cap_handled=True))
    session.participant.want(Intent("write", "A"))
    session.go_on(lambda: stored.run.selections)
    session.finish(stored)
    assert stored.run.selections[0].choice.symbol == cell.READY
