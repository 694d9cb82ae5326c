import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from models.language.folders import LANGUAGES
from models.language.text import capitals
from paradigms import symbols as cell
from paradigms.applications.application import PatientContext
from paradigms.applications.known_questions import KnownQuestions, check_passed
from paradigms.applications.shell import Shell
from paradigms.applications.speller import Speller
from paradigms.interfaces import Choice, Phase
from paradigms.layout import preset_for, presets, symbols_in
from paradigms.wording import wording
from workstation.records.run_plan import Intent
from workstation.simulation.typist import Typist
from workstation.store.patient_files.personal import standard_predictor


def shell(language="en", grid=None, application_name=cell.SPELLER, predicts=True):
    speller = Speller(grid or preset_for(language), standard_predictor(language) if predicts else None, True)
    return Shell(PatientContext(speller, wording(language).phrases, wording(language)), 3, application_name)


def choose(application, *symbols):
    """Returns what the last choice said."""
    for symbol in symbols:
        assert symbol is None or symbol in application.offer().prior
        said = application.accept(Choice(symbol, 0.99, 20, evidence=math.inf))
    return said


def test_undo_takes_back_a_whole_word_and_a_message_spoken_too_early():
    application = shell()
    choose(application, "T", "H", "{THANK}", "{YOU}", ".")
    assert application.page.text == "THANK YOU. "
    choose(application, cell.DELETE, cell.DELETE)
    assert application.page.text == "THANK "
    assert (choose(application, cell.SPEAK).text, application.page.text) == ("Thank", "")
    choose(application, cell.DELETE, cell.DELETE)
    assert application.page.text == "TH"


def small_board(on_menu, application_name=cell.BOARD):
    words = wording("en")
    context = PatientContext(Speller(preset_for("en"), None, False), words.phrases, words)
    return Shell(context, 3, application_name, on_menu, small_board=True)


def test_the_small_board_alone_says_needs_and_answers_and_leads_nowhere_else():
    application = small_board((), cell.REST)
    choose(application, *cell.WAKE)
    needs = ["I_am_in_pain", "I_need_suction", "Change_my_position"]
    assert list(application.offer().prior) == [cell.YES, cell.NO, *needs, cell.RETRACT, cell.NIGHT, cell.HELP]
    assert application.offer().irreversible == {cell.YES, cell.NO, *needs, cell.RETRACT}
    assert choose(application, needs[1]).text == "I need suction"
    assert choose(application, cell.RETRACT).text == "I did not mean that: I need suction"
    assert [choose(application, symbol).kind for symbol in (cell.NO, cell.HELP)] == ["answer", "help"]
    application.ask("Better?")
    assert choose(application, cell.YES).question == "Better?"
    choose(application, cell.ON)
    application.open(cell.SPELLER)
    assert application.page.application_name == cell.BOARD


def test_with_the_speller_open_the_small_board_is_on_the_menu_and_leads_there():
    application = small_board(("speller",))
    choose(application, cell.MENU, cell.SPELLER, "A", cell.MENU, cell.BOARD)
    assert (application.page.application_name, application.page.text) == (cell.BOARD, "A")


def test_undo_works_on_whole_selections_in_the_next_run():
    first = Speller((("A", "I_am_cold"),), None, False)
    for symbol in ("A", "I_am_cold"):
        first.accept(symbol, Choice(symbol, 1, 1))
    second = Speller((("A", "I_am_cold"),), None, False, first.steps)
    second.accept(cell.DELETE, Choice(cell.DELETE, 1, 1))
    assert (first.text, second.text) == ("AI am cold", "A")


@settings(max_examples=30)
@given(st.sampled_from(LANGUAGES), st.data())
def test_any_text_can_be_written_whatever_goes_wrong_on_the_way(language, data):
    letters = [cell.text_of(key) for key in symbols_in(preset_for(language)) if key != cell.DELETE]
    text = (
        "".join(data.draw(st.lists(st.sampled_from([*letters, *"0123456789-'"]), min_size=1, max_size=12)))
        + "X"
    )
    application, typist, intent = (
        shell(language),
        Typist(preset_for(language), language),
        Intent("speak", text),
    )
    for _ in range(data.draw(st.integers(0, 6))):
        choose(application, data.draw(st.sampled_from([None, *application.offer().prior])))
    before = application.page.said.number if application.page.said else 0
    for _ in range(80):
        offer = application.offer()
        assert min(offer.prior.values()) > 1e-4
        assert cell.HELP in offer.prior
        choose(application, typist.option_for(intent, application.page, offer.prior))
        if typist.granted(intent, application.page, before):
            break
    assert capitals(application.page.said.text, language) == " ".join(text.split())


def test_no_word_sticks_to_a_full_stop():
    application = shell()
    choose(application, "N", "O", ".")
    assert not any(map(cell.word_in, application.offer().prior))


def test_letters_keep_their_places_and_a_word_passed_over_counts_less():
    application = shell()
    before = application.offer()
    choose(application, "T")
    after = application.offer()
    assert [row[1:] for row in before.grid] == [row[1:] for row in after.grid]
    assert "{THE}" in before.prior
    assert after.prior.get("{THE}", 0) < after.prior["H"] / 3
    assert after.prior["H"] > 10 * after.prior["Q"]


@pytest.mark.parametrize("grid", presets().values())
def test_every_keyboard_gains_undo_and_the_commands(grid):
    assert {cell.DELETE, cell.SPEAK, cell.MENU, cell.HELP} <= set(shell(grid=grid).offer().prior)


def test_the_patient_moves_among_the_applications_and_keeps_the_text():
    application = shell()
    said = choose(application, "H", cell.MENU, cell.PHRASES, "I_need_suction")
    assert (said.kind, said.text) == ("phrase", "I need suction")
    assert choose(application, cell.RETRACT).kind == "retraction"
    assert choose(application, cell.MENU, cell.QUESTIONS, cell.NO).text == "No"
    choose(application, cell.MENU, cell.SPELLER, "I")
    assert application.page.text == "HI"


@pytest.mark.parametrize(
    "application_name", [cell.MENU, cell.SPELLER, cell.PHRASES, cell.QUESTIONS, cell.REST]
)
def test_help_can_be_called_from_everywhere(application_name):
    assert (
        choose(
            shell(application_name=application_name), *[cell.HELP] * (1 + (application_name == cell.REST))
        ).kind
        == "help"
    )


def test_idle_trials_lead_to_rest_and_waking_takes_two_selections_in_a_row():
    application = shell(application_name=cell.PHRASES)
    choose(application, None, None, cell.RETRACT, None, None)
    assert application.page.application_name == cell.PHRASES
    choose(application, None)
    first, second = cell.WAKE
    assert choose(application, second, first, None, second, first, cell.HELP, second) is None
    assert application.page.phase is Phase.RESTING
    choose(application, first, second)
    assert application.page.application_name == cell.PHRASES


def test_an_answer_belongs_to_its_question_and_the_patient_is_taken_back():
    application = shell("de")
    application.ask("Tut es weh?")
    assert application.offer().question == application.page.prompt == "Tut es weh?"
    said = choose(application, cell.YES)
    assert (said.text, said.question) == ("Ja", "Tut es weh?")
    assert choose(application, cell.RETRACT).text == "Das habe ich nicht gemeint: Ja"
    assert choose(application, cell.NO).question == "Tut es weh?"
    choose(application, cell.ON)
    assert application.page.application_name == cell.SPELLER
    application.ask("Noch da?")
    assert cell.RETRACT not in application.offer().prior
    assert choose(application, None, None, None).kind == "unanswered"
    choose(application, *cell.WAKE)
    assert (application.page.application_name, application.page.prompt) == (cell.SPELLER, "")


@pytest.mark.parametrize("language", LANGUAGES)
def test_always_saying_yes_fails_the_check(language):
    words, right = wording(language), 0
    check = KnownQuestions(words.questions, words, np.random.default_rng(0))
    while check.offer():
        assert check.page.cue is None
        right += check.page.known == cell.YES
        choose(check, cell.YES)
    assert [check_passed(count, 8) for count in (right, 6, 7)] == [False, False, True]
    assert (words.labels.keys(), words.prompts.keys()) == (
        wording("en").labels.keys(),
        wording("en").prompts.keys(),
    )


def test_a_question_during_rest_leads_back_to_rest_and_waking_to_where_the_patient_was():
    application = shell(application_name=cell.PHRASES)
    choose(application, None, None, None)
    application.ask("Awake?")
    choose(application, cell.YES, cell.ON)
    assert application.page.phase is Phase.RESTING
    choose(application, *cell.WAKE)
    assert application.page.application_name == cell.PHRASES
