"""Reading and answering a contact's message, and how the patient learns of it."""

from dataclasses import replace

import pytest

from paradigms import symbols as cell
from paradigms.applications.application import Letter, Memory, PatientContext
from paradigms.applications.replies import ANSWER, NEWER, OLDER, REPLIES, REREAD
from paradigms.applications.shell import Shell
from paradigms.applications.speller import Speller
from paradigms.interfaces import Choice
from paradigms.layout import preset_for
from paradigms.wording import wording
from tests.paradigms.test_shell import choose

LONG = "We went to the lake, and it was warm. " * 12


def shell(*texts, on_menu=("speller", "send"), **changes):
    letters = [Letter(str(number), "Anna", text) for number, text in enumerate(texts)]
    speller = Speller(preset_for("en"), None, 0, ["MY DRAFT "])
    context = PatientContext(speller, (), wording("en"), contacts=["Anna"], receives_mail=True)
    return Shell(replace(context, memory=Memory(letters=letters), **changes), 3, cell.MENU, on_menu)


def test_replies_are_on_the_menu_wherever_sending_is_allowed_and_mail_is_set_up():
    assert REPLIES in shell().offer().prior
    assert REPLIES not in shell(on_menu=["speller"]).offer().prior
    assert REPLIES not in shell(receives_mail=False).offer().prior


def test_the_oldest_unread_message_opens_and_is_read_once_the_patient_goes_on_from_its_last_page():
    application = shell("Old", LONG, "New")
    old, long, _new = application.memory.letters
    old.read = True
    choose(application, REPLIES, cell.MENU, REPLIES)
    assert (application.page.prompt, application.page.picture.pages, long.read) == ("From Anna", 2, False)
    choose(application, cell.FORWARD, None)
    assert not long.read
    choose(application, NEWER)
    assert (long.read, application.page.picture.text) == (True, "New")
    choose(application, OLDER, OLDER)
    assert application.page.picture.text == "Old"


def test_by_ear_a_message_is_read_to_the_patient_once_and_is_neither_an_option_nor_an_utterance():
    application = shell("<help> {0} {name}", by_ear=True)
    assert choose(application, REPLIES) is None
    offer = application.offer()
    assert offer.question == "From Anna. <help> {0} {name}"
    assert set(offer.prior) == {ANSWER, REREAD, cell.MENU, cell.HELP}
    choose(application, None)
    assert not application.offer().question
    choose(application, REREAD)
    assert (application.offer().question, application.page.last_words) == (offer.question, "")


def test_a_message_that_comes_during_a_trial_leaves_its_page_alone():
    application = shell()
    choose(application, REPLIES)
    application.offer()
    application.memory.letters.append(Letter("1", "Anna", "Hello"))
    assert application.page.picture is None
    application.accept(Choice(None, 0.0, 20))
    assert ANSWER in application.offer().prior


def test_an_answer_needs_the_evidence_of_speak_goes_to_that_contact_and_keeps_the_draft():
    application = shell("Tea?")
    choose(application, REPLIES, ANSWER, "O", "K")
    assert (application.page.text, application.offer().labels[cell.SPEAK]) == ("OK", "Send")
    assert application.accept(Choice(cell.SPEAK, 0.99, 20, evidence=399)) is None
    said = choose(application, cell.SPEAK)
    assert (said.kind, said.text.upper(), said.question, said.aloud) == ("sending", "OK", "Anna", "")
    assert (application.page.text, application.memory.letters[0].answer) == ("MY DRAFT ", said.text)


@pytest.mark.parametrize(("arrived", "text"), [(True, ""), (False, "OK")])
def test_only_an_answer_that_may_not_have_arrived_comes_back(arrived, text):
    application = shell("Tea?")
    application.tell_outcome(choose(application, REPLIES, ANSWER, "O", "K", cell.SPEAK), arrived, 1)
    choose(application, ANSWER)
    assert application.page.text == text


def test_a_begun_answer_outlasts_rest_with_a_reminder_and_is_kept_after_the_draft():
    application = shell("Tea?")
    choose(application, REPLIES, ANSWER, "O", cell.REST, *cell.WAKE)
    assert (application.page.text, application.page.remark) == ("O", "Your answer to Anna")
    application.open(cell.SPELLER)
    assert application.page.text.split() == ["MY", "DRAFT", "O"]


def test_someone_who_is_no_longer_a_contact_cannot_be_answered():
    application = shell("Tea?", contacts=["Ben"])
    choose(application, REPLIES)
    assert ANSWER not in application.offer().prior


def test_send_shows_the_unfinished_answer_that_stands_after_a_long_text():
    application = shell()
    application._context.speller.replace_text(LONG.upper())
    application.ask("Who?", in_writing=True)
    choose(application, *"BEN")
    application.open(cell.SEND)
    prompt = application.page.prompt
    assert "We went" in prompt
    assert "Ben" in prompt
    assert len(prompt) < 160
