from dataclasses import replace

import pytest

from models.boards import Boards, Button, ButtonBoard
from models.evidence.random_cues import STATEMENT_EVIDENCE
from paradigms import symbols as cell
from paradigms.applications.application import PatientContext
from paradigms.applications.shell import Shell
from paradigms.applications.speller import Speller
from paradigms.interfaces import Choice
from paradigms.layout import preset_for
from paradigms.wording import wording
from tests.books import STORY


def shell(application_name, **own):
    words = wording("en")
    context = replace(PatientContext(Speller(preset_for("en"), None, 0), words.phrases, words), **own)
    return Shell(context, 3, application_name)


def choose(application, *symbols):
    for symbol in symbols:
        assert symbol in application.offer().prior
        said = application.accept(Choice(symbol, 0.99, 20, evidence=STATEMENT_EVIDENCE))
    return said


def test_pain_is_said_with_its_place_level_and_time_and_only_the_last_step_speaks():
    application = shell(cell.PHRASES)
    assert choose(application, "Pain", "Head", cell.BACK, "Left_leg", "Strong") is None
    assert application.page.prompt == "My left leg hurts. It is strong, 6 out of 10. Since when?"
    assert "For_days" in application.offer().irreversible
    assert (
        choose(application, "For_days").text
        == "My left leg hurts. It is strong, 6 out of 10. It began days ago."
    )
    assert choose(application, cell.RETRACT).kind == "retraction"


def test_a_list_of_phrases_becomes_a_board_whole_and_is_paged():
    phrases = [f"Phrase {number}" for number in range(33)]
    application, seen = shell(cell.PHRASES, phrases=phrases, page_size=6), []
    for _ in range(7):
        assert len(application.offer().prior) <= 10
        seen += application.offer().labels.values()
        choose(application, cell.MORE)
    assert [label for label in seen if label in phrases] == phrases
    assert choose(application, "Phrase_0").text == "Phrase 0"


def test_labels_that_repeat_or_look_like_commands_stay_text():
    buttons = [Button(label="<help>"), Button(label="a_b", says="One"), Button(label="a b", says="Two")]
    application = shell(cell.PHRASES, boards=Boards(boards=[ButtonBoard(id="a", name="", buttons=buttons)]))
    said = [choose(application, symbol) for symbol in list(application.offer().prior)[:3]]
    assert [(each.kind, each.text) for each in said] == [
        ("phrase", text) for text in ("<help>", "One", "Two")
    ]


def test_a_control_is_there_only_while_the_clinician_has_it():
    buttons = [Button(label="Lamp", control="Light"), Button(label="Hi")]
    boards = Boards(boards=[ButtonBoard(id="a", name="", buttons=buttons)])
    assert "Lamp" not in shell(cell.PHRASES, boards=boards).offer().prior
    application = shell(cell.PHRASES, boards=boards, controls=["Light", "Radio"])
    assert "Lamp" in application.offer().irreversible
    assert [choose(application, *path).text for path in (["Lamp"], ["Room", "Radio"])] == ["Light", "Radio"]


def test_a_message_goes_to_a_contact_once_unless_it_has_failed():
    assert cell.SEND not in shell(cell.MENU).offer().prior
    application = shell(cell.SEND, contacts=["Anna"])
    assert "Anna" not in application.offer().prior
    outgoing = choose(application, cell.MENU, cell.SPELLER, *"HI", cell.MENU, cell.SEND, "Anna")
    assert (outgoing.kind, outgoing.text, outgoing.question, outgoing.aloud) == ("sending", "Hi", "Anna", "")
    assert "Anna" in application.offer().irreversible
    assert (choose(application, "Anna"), application.page.remark) == (None, "That has already gone to Anna")
    application.tell_outcome(outgoing, False, 1)
    assert application.page.news == "It may not have reached Anna"
    assert (choose(application, "Anna").text, application.page.news) == ("Hi", "")


def test_the_last_statement_can_be_repeated_unless_it_was_taken_back():
    application = shell(cell.PHRASES)
    again = choose(application, "I_am_cold", cell.MENU, cell.VOICE, cell.CHIME, cell.AGAIN)
    assert (again.aloud, application.wishes) == ("I am cold", {"chime": True})
    choose(application, cell.MENU, cell.PHRASES, cell.RETRACT, cell.MENU, cell.VOICE)
    assert cell.AGAIN not in application.offer().prior


@pytest.mark.parametrize("book", [STORY, "x" * 1000, "Short.", "\n".join(["Yes.", "No!" * 30, "Why?"] * 40)])
def test_paging_through_a_book_loses_no_letter(book):
    application, pages = shell(cell.READER, book=book), []
    while not application.page.remark:
        pages.append(application.page.picture.text)
        choose(application, cell.FORWARD)
    assert "".join("".join(pages).split()) == "".join(book.split())
    assert max(page.count("\n") for page in pages) < 8
    assert (max(map(len, pages)) <= 330, application.page.remark) == (True, "The end")


def test_the_reader_waits_or_reads_aloud_and_finds_the_bookmark():
    application = shell(cell.READER, book=STORY)
    assert (application.offer().pause_s > 15, application.offer().question) == (True, "")
    choose(application, cell.FORWARD, cell.MARK, cell.SKIP, cell.FORWARD, cell.BACKWARD, cell.BACKWARD)
    assert application.page.picture.number == 21
    choose(application, cell.ALOUD, cell.TO_MARK)
    assert (application.page.picture.number, application.offer().question) == (
        2,
        application.page.picture.text,
    )


@pytest.mark.parametrize("jumps", [[cell.SKIP], [cell.TO_MARK], [cell.TO_MARK, cell.TO_MARK]])
def test_page_back_undoes_a_jump_that_was_not_meant(jumps):
    application = shell(cell.READER, book=STORY)
    choose(application, *[cell.FORWARD] * 5, *jumps, cell.BACKWARD)
    assert application.page.picture.number == 6
    choose(application, cell.BACKWARD)
    assert application.page.picture.number == 5


def test_half_a_report_of_pain_outlasts_a_call_but_not_the_menu():
    application = shell(cell.PHRASES)
    choose(application, "Pain", "Chest", cell.HELP)
    assert application.page.prompt == "My chest hurts. How bad?"
    choose(application, cell.MENU, cell.PHRASES)
    assert "hurts" not in application.page.prompt


def test_mistake_after_a_light_does_not_take_back_an_earlier_need():
    application = shell(cell.PHRASES, controls=["Light"], page_size=30)
    assert choose(application, "I_need_suction", "Room", "Light", cell.BACK, cell.RETRACT) is None


def test_what_was_sent_is_not_part_of_the_next_message_and_no_outcome_hides_another():
    application = shell(cell.SPELLER, contacts=["Anna"])
    queue = [
        choose(application, *text, cell.MENU, cell.SEND, "Anna")
        for text in ("HI", (cell.MENU, cell.SPELLER, *"TEA"))
    ]
    assert [each.text for each in queue] == ["Hi", "Tea"]
    for outgoing, arrived in zip(queue, (False, True), strict=True):
        application.tell_outcome(outgoing, arrived, 1)
    assert application.page.news == "It may not have reached Anna. Sent to Anna"
