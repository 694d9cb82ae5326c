"""A wrong choice costs little, because each choice keeps its trial's posterior."""

import numpy as np
import pytest

from models.language.built_in import built_in
from models.language.predictor import OwnWords, Predictor
from paradigms import symbols as cell
from paradigms.applications.application import PatientContext
from paradigms.applications.hindsight import Hindsight
from paradigms.applications.shell import Shell
from paradigms.applications.speller import Speller
from paradigms.applications.t9 import T9Speller
from paradigms.interfaces import Choice
from paradigms.keypad import CONTROL, keys_of
from paradigms.layout import preset_for
from paradigms.wording import wording
from workstation.protocols.registry import PARADIGMS
from workstation.records.run_plan import Intent
from workstation.records.settings import Settings
from workstation.simulation.dialogue_forecast import Rehearsal
from workstation.simulation.drawn_scores import normal_scores
from workstation.simulation.flash_forecast import run_trial
from workstation.simulation.typist import Typist
from workstation.store.patient_files.personal import standard_predictor


def speller_at(text, columns=2, names=()):
    return Speller(preset_for("en"), Predictor("en", built_in("en"), OwnWords(names)), columns, [text])


def choose(speller, symbol, rivals=None):
    """Without `rivals` the trial leaves no doubt, as after a slip of attention."""
    assert symbol in speller.offer().prior
    posterior = {symbol: 1 - sum((rivals or {}).values()), **(rivals or {})}
    return speller.accept(symbol, Choice(symbol, posterior[symbol], 20, posterior=posterior))


def spell(speller, letters):
    for letter in letters:
        choose(speller, letter)


def shares(speller):
    prior = speller.offer().prior
    return {option: weight / sum(prior.values()) for option, weight in prior.items()}


def test_a_word_shows_after_a_slip_to_a_neighbour_and_mends_it_only_when_chosen():
    speller = speller_at("I WANT THE ")
    spell(speller, "WJN")
    assert "{WINDOW}" in speller.offer().prior
    assert speller.message == "I want the wjn"
    choose(speller, "{WINDOW}")
    assert choose(speller, cell.SPEAK).text == "I want the window"
    assert speller.predictor.predict("I WANT THE ", "WJ").of_word("wjn") == 0


def test_the_runner_up_leads_the_next_letter_and_a_name_of_the_patients():
    sure, doubtful = (speller_at("CALL ", names=("Zbigniew",)) for _ in range(2))
    choose(sure, "M")
    choose(doubtful, "M", {"Z": 0.05})
    assert "{ZBIGNIEW}" in shares(doubtful).keys() - shares(sure).keys()
    sure, doubtful = speller_at(""), speller_at("")
    choose(sure, "X")
    choose(doubtful, "X", {"Q": 0.1})
    assert shares(doubtful)["U"] > 2 * shares(sure)["U"]


def test_a_suggestion_that_came_second_stays_on_offer():
    sure, doubtful = speller_at("I AM "), speller_at("I AM ")
    choose(sure, "S")
    choose(doubtful, "S", {"{NOT}": 0.1})
    assert shares(doubtful)["{NOT}"] > 0.05 > shares(sure).get("{NOT}", 0)


def test_the_letters_of_an_unknown_name_stay_within_reach():
    forgiving, literal = speller_at("CALL "), speller_at("CALL ")
    for letter in "WJNKA":
        assert shares(forgiving)[letter] > shares(literal)[letter] / 4
        choose(forgiving, letter)
        literal.accept(letter, Choice(letter, 1.0, 1))
    assert choose(forgiving, cell.SPEAK).text == "Call wjnka"


def test_the_second_try_keeps_the_evidence_of_the_first_and_help_within_reach():
    speller = speller_at("I AM ")
    before = shares(speller)
    choose(speller, "{NOT}", {"K": 0.4})
    assert shares(speller)[cell.DELETE] > 0.3
    choose(speller, cell.DELETE)
    after = shares(speller)
    assert after["K"] > 0.5
    assert after["{NOT}"] < before["{NOT}"] / 5
    assert after[cell.HELP] > before[cell.HELP] / 6


def test_an_undo_that_was_doubtful_is_soon_made_good():
    again = []
    for rivals in (None, {"A": 0.3}):
        speller = speller_at("I AM ")
        choose(speller, "K")
        choose(speller, cell.DELETE, rivals)
        again.append(shares(speller)["K"])
    assert again[1] > 0.1 > again[0]


def mending(wrong, goal, columns=2, posterior=True):
    """Returns what the typist chooses after those letters, until the goal is written."""
    shell = Shell(PatientContext(speller_at("", columns), (), wording("en")), 3)
    typist, intent, chosen = Typist(preset_for("en"), "en"), Intent("write", goal), []
    while not typist.granted(intent, shell.page, 0) and len(chosen) < 30:
        options = shell.offer().prior
        symbol = wrong[len(chosen) :][:1] or typist.option_for(intent, shell.page, options)
        shell.accept(Choice(symbol, 1.0, 20, posterior={symbol: 1.0} if posterior else {}))
        chosen.append(symbol)
    return chosen[len(wrong) :]


def test_the_typist_takes_the_word_that_mends_a_letter_and_otherwise_undoes():
    assert mending("SQAG", "spaghetti") == ["{SPAGHETTI}"]
    assert mending("SQAG", "spaghetti", columns=0)[:3] == [cell.DELETE] * 3
    assert mending("SQAG", "spaghetti", posterior=False)[:3] == [cell.DELETE] * 3
    assert mending("XR", "xqzvkj") == [cell.DELETE, *"QZVKJ"]


def test_on_nine_keys_the_word_is_on_offer_after_a_wrong_key():
    speller = T9Speller(standard_predictor("en"), True, wording("en"), ["I WANT SOME "])
    spell(speller, "92")
    choose(speller, "7", {"8": 0.1})
    choose(speller, CONTROL)
    choose(speller, "{WATER}")
    assert speller.text == "I WANT SOME WATER "


def test_nine_keys_say_several_words_within_a_word_and_each_is_on_the_first_page():
    speller = T9Speller(standard_predictor("en"), True, wording("en"), ["I WANT TO "])
    assert len(speller.keypad.hints) <= 1
    choose(speller, "7")
    hints = speller.keypad.hints
    assert speller.remark.count("?") == len(hints) == 3
    choose(speller, CONTROL)
    assert {cell.word_symbol(hint.upper()) for hint in hints} <= speller.offer().prior.keys()


@pytest.mark.parametrize("name", ["matrix", "checkerboard", "rsvp"])
def test_a_choice_by_flashes_carries_its_posterior(name):
    random, offer = np.random.default_rng(0), speller_at("").offer()
    paradigm = PARADIGMS[name].build(Settings(), 2.0, random)
    paradigm.begin(offer, 0.0)
    choice, _seconds = run_trial(paradigm, normal_scores(2.0, True), "W", random)
    assert choice.posterior.keys() == offer.prior.keys()
    assert choice.posterior["W"] == choice.confidence


def test_a_choice_by_nine_tones_carries_its_posterior(monkeypatch):
    choices, accept = [], T9Speller.accept

    def noted(speller, symbol, choice):
        choices.append(choice)
        return accept(speller, symbol, choice)

    monkeypatch.setattr(T9Speller, "accept", noted)
    scores, settings = normal_scores(2.0, True), Settings(paradigm="pass2d")
    Rehearsal(scores, settings, "en", standard_predictor("en"), speaks=False).write(["no"], 0)
    assert choices
    assert all(each.posterior[each.symbol] == pytest.approx(each.confidence) for each in choices)


@pytest.mark.parametrize("name", ["ANN", "PAM"])
def test_on_nine_keys_words_with_other_keys_crowd_out_no_name_whose_keys_were_right(name):
    speller = T9Speller(standard_predictor("en"), True, wording("en"), ["I WANT THE "])
    for key in keys_of(name):
        choose(speller, key, {other: 0.004 for other in "123456789" if other != key})
    choose(speller, CONTROL)
    while cell.word_symbol(name) not in speller.offer().prior and not speller.keypad.last_page:
        choose(speller, cell.MORE)
    assert cell.word_symbol(name) in speller.offer().prior


def test_an_undo_leaves_help_as_likely_as_it_was():
    prior = {"A": 0.5, "B": 0.475, cell.DELETE: 0.02, cell.HELP: 0.005}
    undone = Hindsight("A", 1.0, {"A": 1.0, "B": 0.9})
    assert undone.retried(prior, Hindsight(cell.DELETE, 0.5))[cell.HELP] == prior[cell.HELP]
