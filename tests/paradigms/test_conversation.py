import pytest

from models.errors import InputError
from models.language.folders import LANGUAGES
from paradigms import symbols as cell
from paradigms.applications.asking import checked_choices, choices_in, is_about_pain
from paradigms.applications.questions import likeliest_needs
from paradigms.interfaces import Choice, Phase
from paradigms.wording import wording
from tests.paradigms.test_shell import choose, shell, small_board

PHRASES = wording("en").phrases


def call(application):
    assert application.accept(Choice(cell.HELP, 0.99, 20, confirmed=True)).kind == "help"


def test_after_a_call_one_selection_says_the_need_and_going_on_ends_rest():
    application = shell(application_name=cell.REST)
    call(application)
    application.ask_need()
    assert application.offer().question == application.page.prompt == "What do you need?"
    said = choose(application, "I_need_suction")
    assert (said.kind, said.text, said.question) == ("phrase", "I need suction", "What do you need?")
    choose(application, cell.ON)
    assert application.page.application_name == cell.MENU


def test_after_a_false_alarm_nothing_is_said_without_evidence_and_rest_comes_back():
    application = shell(application_name=cell.REST)
    call(application)
    application.ask_need()
    assert application.accept(Choice("I_need_suction", 0.99, 20, evidence=50)) is None
    assert choose(application, None, None).kind == "unanswered"
    assert application.page.phase is Phase.RESTING


def test_another_need_is_reached_through_the_menu():
    application = shell()
    application.ask_need()
    assert choose(application, cell.OTHER) is None
    assert application.page.application_name == cell.MENU


def test_with_only_the_small_board_the_caregiver_is_told_that_it_is_something_else():
    application = small_board(())
    application.ask_need()
    assert application.accept(Choice(cell.OTHER, 0.99, 20, evidence=50)) is None
    said = choose(application, cell.OTHER)
    assert (said.kind, said.question, said.text) == ("answer", "What do you need?", "Something else")


def test_a_need_that_is_taken_back_gives_way_to_the_one_that_was_meant():
    application = shell(application_name=cell.REST)
    call(application)
    application.ask_need()
    choose(application, "I_need_suction", cell.RETRACT, "I_am_in_pain")
    assert application.memory.needs == {"I am in pain": 1}


def test_a_question_that_is_left_by_the_menu_is_filed_as_unanswered():
    application = shell()
    application.ask("Cold?")
    said = application.accept(Choice(cell.MENU, 0.99, 20))
    assert (said.kind, said.question, application.page.application_name) == ("unanswered", "Cold?", cell.MENU)


def test_what_is_said_first_after_two_calls_is_offered_after_the_third():
    application = shell(application_name=cell.PHRASES)
    for _ in range(2):
        call(application)
        choose(application, "Wipe_my_eyes")
        choose(application, "Thank_you")
    application.ask_need()
    prior = application.offer().prior
    assert prior["Wipe_my_eyes"] > prior["I_need_suction"]
    assert "Thank_you" not in prior


@pytest.mark.parametrize(("few", "urgent", "count"), [(False, 5, 7), (True, 3, 4)])
def test_the_urgent_needs_keep_their_places_whatever_is_wanted_more_often(few, urgent, count):
    needs = likeliest_needs(PHRASES, dict.fromkeys(PHRASES[5:], 100), few)
    assert (list(needs)[:urgent], len(needs)) == (list(PHRASES[:urgent]), count)
    assert max(needs.values()) <= 4 * min(needs.values())


@pytest.mark.parametrize("language", LANGUAGES)
def test_yes_to_pain_leads_on_to_where_and_how_bad(language):
    application, words = shell(language, application_name=cell.REST), wording(language)
    application.ask(words.prompts["in_pain"])
    assert choose(application, cell.YES).kind == "answer"
    prompts, said = [], None
    while said is None:
        prompts.append(application.page.prompt)
        said = choose(application, next(iter(application.offer().prior)))
    assert (len(set(prompts)), said.kind, said.text.count(".")) == (3, "phrase", 3)
    assert choose(application, cell.RETRACT).text.endswith(said.text)
    assert application.page.prompt == prompts[0]
    assert [is_about_pain(phrase, words) for phrase in words.phrases] == [True] + [False] * 12


def test_no_to_pain_leads_nowhere_and_a_mistaken_yes_brings_the_question_back():
    application = shell(application_name=cell.REST)
    application.ask("Does anything hurt?")
    choose(application, cell.YES)
    assert choose(application, cell.RETRACT).text == "I did not mean that: Yes"
    assert application.page.prompt == "Does anything hurt?"
    choose(application, cell.NO, cell.ON)
    assert application.page.phase is Phase.RESTING


def test_a_patient_with_only_the_small_board_is_asked_about_pain_with_yes_and_no():
    application = small_board(())
    application.ask_pain()
    choose(application, cell.YES)
    assert application.page.phase is Phase.ANSWERED


def test_choices_are_the_only_answers_beside_none_of_them_and_the_draft_is_kept():
    application = shell()
    choose(application, "H", "I")
    application.ask("Tea or coffee?", choices=["Tea", "<help>"])
    assert application.offer().irreversible == {"Tea", "<help>′", cell.NEITHER}
    assert (choose(application, "<help>′").kind, application.page.last_words) == ("answer", "<help>")
    choose(application, cell.RETRACT)
    said = choose(application, cell.NEITHER)
    assert (said.text, said.question) == ("None of these", "Tea or coffee?")
    choose(application, cell.ON)
    assert (application.page.application_name, application.page.text) == (cell.SPELLER, "HI")


def test_a_remark_is_read_out_once_even_before_the_fresh_sign_and_needs_no_answer():
    application = shell()
    application.cap_was_handled()
    application.tell("Tom comes at three")
    assert application.offer().question == application.page.prompt == "Tom comes at three"
    assert choose(application, None) is None
    assert (application.offer().question, application.open_question) == ("", None)
    assert choose(application, None) is None
    assert (application.page.application_name, application.page.phase) == (cell.SPELLER, Phase.PROVING)


@pytest.mark.parametrize(
    ("language", "question", "choices"),
    [
        ("en", "Tea or coffee?", ["Tea", "Coffee"]),
        ("en", "Would you like tea, water, or hot chocolate?", ["Tea", "Water", "Hot chocolate"]),
        ("en", "Which side: left or right?", ["Left", "Right"]),
        ("en", "Tom, are you cold?", []),
        ("en", "Shall I close the door?", []),
        ("de", "Möchtest du Tee oder Kaffee?", ["Tee", "Kaffee"]),
        ("tr", "Çay mı, kahve mi?", ["Çay", "Kahve"]),
        ("tr", "Su mu yoksa içecek mi istersin?", ["Su", "İçecek"]),
        ("tr", "Ağrınız var mı?", []),
    ],
)
def test_the_choices_in_a_question_are_found(language, question, choices):
    assert choices_in(question, wording(language)) == choices


@pytest.mark.parametrize("typed", [["Tea"], ["Tea", " tea", ""], list("abcdef"), ["Tea", "x" * 41]])
def test_choices_that_cannot_be_offered_are_refused(typed):
    with pytest.raises(InputError, match="choice"):
        checked_choices(typed)
