"""Nothing is spoken, sent or switched without evidence."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from paradigms import symbols as cell
from paradigms.applications.application import PatientContext
from paradigms.applications.registry import APPLICATIONS
from paradigms.applications.shell import Shell
from paradigms.applications.speech_gate import PaperRule
from paradigms.applications.speller import Speller
from paradigms.interfaces import Choice, Evidence, Offer, Reason, Stimulus
from paradigms.layout import preset_for
from paradigms.stopping import Stopping
from paradigms.two_class.paradigm import Pace, TwoClassParadigm
from paradigms.wording import wording
from tests.examples.pain_scale import LEVELS, PAIN_SCALE, PainScale
from tests.paradigms.test_alone import attending, said_by, session_at
from workstation.engine.task import Cue
from workstation.engine.transcript import Transcript
from workstation.protocols.imagery import ImagerySpec
from workstation.protocols.registry import PARADIGMS
from workstation.records.rows import Patient
from workstation.records.run_plan import RunPlan
from workstation.records.settings import Settings
from workstation.runs.tasks import application_for, dialogue_for
from workstation.safety.rules import unattended

WORDS = wording("en")
PAPERS = {
    PaperRule.FIXED_ROUNDS: Settings(paradigm="matrix", stopping=Stopping(rule="fixed")),
    PaperRule.MARGINS: Settings(paradigm="matrix", stopping=Stopping(rule="margins")),
    PaperRule.BY_EAR: Settings(paradigm="pass2d", hearing={"decision": "paper"}),
    PaperRule.FIXED_TREE: Settings(paradigm="scp", scp={"fixed_tree": True}),
}


def shell_at(application_name, text="HI ", **options):
    speller = Speller(preset_for("en"), None, 0, [text])
    return Shell(
        PatientContext(speller, WORDS.phrases, WORDS, contacts=["Anna"]), 3, application_name, **options
    )


def proven(symbol):
    return Choice(symbol, 1.0, 20, evidence=np.inf)


def register_pain_scale(monkeypatch, **declared):
    class Declared(PainScale):
        def offer(self):
            return Offer(super().offer().prior, **declared)

    monkeypatch.setitem(APPLICATIONS, "pain", replace(PAIN_SCALE, build=Declared))


def test_an_option_needs_confirming_unless_it_is_declared_harmless():
    prior = dict.fromkeys(["plain", "harmless", "undoable", "both", cell.HELP], 1.0)
    offer = Offer(
        prior,
        harmless=frozenset({"harmless"}),
        undoable=frozenset({"undoable", "both"}),
        irreversible=frozenset({"both"}),
    )
    assert (offer.irreversible, offer.harmless) == ({"plain", "both"}, {"harmless", "undoable"})
    assert offer.undoable == {"undoable"}
    assert replace(offer, prior=prior | {"new": 1.0}).irreversible == {"plain", "both", "new"}


@pytest.mark.parametrize(
    ("application_name", "symbol"),
    [(cell.QUESTIONS, cell.YES), (cell.SPELLER, cell.SPEAK), (cell.SEND, "Anna")],
)
def test_a_statement_needs_an_e_value_of_400_and_a_refused_one_changes_nothing(application_name, symbol):
    shell = shell_at(application_name)
    assert shell.accept(Choice(symbol, 1.0, 20, confirmed=True, by_switch=True, evidence=399.0)) is None
    assert (shell.page.text, shell.page.said, shell.page.chosen, shell.page.choices) == ("HI ", None, "", 0)
    assert shell.accept(Choice(symbol, 1.0, 20, evidence=400.0)).text in ("Yes", "Hi")


def test_taking_an_answer_back_is_a_statement_too():
    shell = shell_at(cell.SPELLER)
    shell.ask("Pain?")
    shell.accept(proven(cell.YES))
    assert shell.offer().irreversible == {cell.RETRACT}
    assert shell.accept(Choice(cell.RETRACT, 1.0, 20)) is None


def test_an_application_that_declares_nothing_is_guarded(monkeypatch):
    register_pain_scale(monkeypatch)
    shell = shell_at("<pain>")
    assert shell.offer().irreversible == set(LEVELS)
    assert shell.accept(Choice("0", 1.0, 20)) is None
    assert shell.accept(proven("0")).text == "Pain: 0"


def test_an_option_wrongly_declared_harmless_says_nothing_and_leads_to_rest(monkeypatch):
    register_pain_scale(monkeypatch, harmless=frozenset(LEVELS))
    shell = shell_at("<pain>")
    assert [shell.accept(Choice("0", 1.0, 20)) for _ in range(3)] == [None] * 3
    assert (shell.page.said, shell.page.resting) == (None, True)


@pytest.mark.parametrize("handled", [False, True])
def test_a_call_is_never_refused(handled):
    shell = shell_at(cell.QUESTIONS)
    if handled:
        shell.cap_was_handled()
    assert shell.accept(Choice(cell.HELP, 0.01, 1)).kind == "help"


def test_a_refused_choice_is_shown_and_stored_as_nothing():
    settings = Settings(paradigm="matrix")
    dialogue = dialogue_for(shell_at(cell.QUESTIONS), settings, "en", None, np.random.default_rng(0))
    (selection,) = dialogue.choose(cell.YES)
    dialogue.plan(10.0, 10.0)
    assert (selection.choice.symbol, selection.choice.reason) == (None, Reason.NOT_CONFIRMED)
    assert dialogue.scene(10.0 + settings.countdown_s).chosen == ""


def test_the_small_board_alone_neither_offers_nor_says_menu():
    shell = shell_at(cell.BOARD, on_menu=(), small_board=True)
    shell.ask("Pain?")
    assert cell.MENU not in shell.offer().prior
    assert shell.accept(proven(cell.MENU)) is None
    assert shell.accept(proven(cell.NO)).question == "Pain?"


@pytest.mark.parametrize("rule", PaperRule)
def test_a_papers_rule_speaks_without_evidence_but_not_in_daily_use(rule):
    def says_yes(settings):
        speller, random = Speller(preset_for("en"), None, 0), np.random.default_rng(0)
        shell = application_for(RunPlan("free", ""), settings, Patient(name="A"), None, speller, random)
        shell.ask("Pain?")
        return shell.accept(Choice(cell.YES, 1.0, 20)) is not None

    settings = PAPERS[rule]
    assert PARADIGMS[settings.paradigm].paper_rule(settings) is rule
    assert says_yes(settings)
    assert not any(says_yes(unattended(settings).changed(paradigm=name)) for name in PARADIGMS)


def test_the_worst_idle_signal_steers_to_any_of_16_statements_at_most_once_in_400_tries():
    """At the lowest certainty that can be set, so that the posterior is of little help."""
    random = np.random.default_rng(0)
    paradigm = TwoClassParadigm(("right", "feet"), Pace(4, 3, 0.3), Stopping(certainty=0.8), 2.6, random)
    offer, tries, chosen = Offer(dict.fromkeys("ABCDEFGHIJKLMNOP", 1.0)), 1200, 0
    for _ in range(tries):
        paradigm.begin(offer, 0.0)
        choice = None
        while not choice:
            (stimulus,) = paradigm.plan(np.inf)
            choice = paradigm.observe(Evidence(stimulus, 1.3 if random.random() < 0.5 else -1.3))
        chosen += choice.symbol is not None
    assert chosen <= tries / 400


def test_by_ear_the_evidence_is_shared_among_the_statements_on_offer():
    def evidence(statements):
        paradigm = PARADIGMS["pass2d"].build(Settings(), 3.0, np.random.default_rng(0))
        offer = Offer(dict.fromkeys("ABCD", 1.0))
        paradigm.begin(offer.with_harmless(set("ABCD") - set(statements)), 0.0)
        for stimulus in paradigm.plan(60.0):
            score = 3.0 * ("A" in stimulus.symbols)
            if not stimulus.filler and (choice := paradigm.observe(Evidence(stimulus, score))):
                return choice
        raise AssertionError("nothing was chosen")

    alone, among_four = evidence("A"), evidence("ABCD")
    assert among_four.stimuli > alone.stimuli
    # One more round among nine keys is worth a factor of nearly 9.
    assert among_four.evidence / alone.evidence == pytest.approx(9 / 4, rel=0.05)


def test_a_quick_offer_that_would_speak_gets_no_shortcut():
    random = np.random.default_rng(0)
    paradigm = TwoClassParadigm(("right", "feet"), Pace(4, 3, 0.3), Stopping(), 2.6, random)
    paradigm.begin(Offer({cell.YES: 1.0, cell.NO: 1.0}, quick=True), 0.0)
    assert paradigm.observe(Evidence(paradigm.plan(np.inf)[0], 1.3)) is None


def test_a_ventilator_in_step_with_charstreamers_alphabet_does_not_speak():
    session, breath_s, peaks_s = session_at("charstreamer", cell.SPELLER), 2.75, []
    session.shell.accept(Choice("A", 1.0, 1))

    def score(stimulus):
        if cell.SPEAK in stimulus.symbols and not peaks_s:
            peaks_s.append(stimulus.due_s)
        return 2.3 * any((stimulus.due_s - peak_s + 0.01) % breath_s < 0.02 for peak_s in peaks_s)

    assert next(session.selections(score, 900)).choice.symbol is None


def test_one_of_charstreamers_voices_that_always_evokes_more_answers_nothing():
    session = session_at("charstreamer", cell.QUESTIONS)
    assert said_by(session, lambda stimulus: 2.3 * (stimulus.look.side == 1), 300) == []


def test_speak_in_two_steps_carries_its_evidence():
    session = session_at("matrix", cell.SPELLER, look={"two_steps": True})
    session.shell.accept(Choice("A", 1.0, 1))
    assert next(session.selections(attending(cell.SPEAK, session), 300)).utterance.text == "A"


def test_another_programs_speak_cell_says_nothing_and_keeps_the_draft():
    speller, selections = Speller(preset_for("en"), None, 0, ["HI "]), []
    transcript = Transcript(Stopping(), 3.0, speller=speller)
    for slot, (_, symbol) in enumerate(product(range(6), [cell.SPEAK, "A", "B"])):
        stimulus = Stimulus(float(slot), 0.1, (symbol,))
        evidence = Evidence(stimulus, 3.0 * (symbol == cell.SPEAK))
        selections += transcript.observe(Cue(stimulus, 1, "stimulus"), evidence)
    assert [(each.choice.symbol, each.utterance) for each in selections] == [(cell.SPEAK, None)]
    assert speller.text == "HI "


def test_the_shortcut_switch_calls_even_before_the_first_trial():
    dialogue = dialogue_for(shell_at(cell.SPELLER), Settings(), "en", None, np.random.default_rng(0))
    assert dialogue.choose(cell.HELP)[0].utterance.kind == "help"


def test_a_paradigm_that_flashes_must_state_its_hazard():
    class Flickering(ImagerySpec):
        flashes = True

    with pytest.raises(TypeError, match="Flickering flashes"):
        Flickering()


def test_the_patient_is_told_for_two_trials_that_nobody_heard():
    shell, news = shell_at(cell.SPELLER), []
    shell.tell_unheard()
    for _ in range(3):
        news.append(shell.page.news)
        shell.accept(Choice("A", 1.0, 1))
    assert news == [WORDS.prompts["unheard"]] * 2 + [""]
