"""A seeded walk over the shell, with every command of a caregiver, and what must hold at each step."""

from collections import Counter
from random import Random

import pytest

from paradigms import symbols as cell
from paradigms.applications.application import Letter, Memory, PatientContext
from paradigms.applications.shell import Shell
from paradigms.applications.t9 import T9Speller
from paradigms.auditory_erp.morse_code import code_of
from paradigms.interfaces import Choice
from paradigms.keypad import KEYPAD
from paradigms.layout import symbols_in
from tests.writer import WORDS, dictionary
from workstation.protocols.registry import find_paradigm
from workstation.records.settings import Settings

STEPS = 2500
LETTER = "We went to the lake, and it was warm. " * 12


def shell_for(patient):
    by_ear = patient in ("nine keys", "morse")
    if patient == "nine keys":
        speller = T9Speller(dictionary("en"), False, WORDS, ["MY DRAFT "])
    else:
        paradigm = "morse" if by_ear else "matrix"
        speller = find_paradigm(paradigm).speller(Settings(paradigm=paradigm), "en", None, 0, ["MY DRAFT "])
    memory = Memory(letters=[Letter("1", "Anna", LETTER), Letter("2", "Anna", "Tea?")])
    context = PatientContext(
        speller, WORDS.phrases, WORDS, contacts=["Anna"], by_ear=by_ear, memory=memory, receives_mail=True
    )
    small = patient == "small board"
    on_menu = () if small else ("speller", "phrases", "questions", "send")
    return Shell(context, 3, cell.BOARD if small else cell.MENU, on_menu, small), speller


def commands_for(shell, random):
    return [
        lambda: shell.ask("Are you in pain?"),
        lambda: shell.ask("Who?", in_writing=True),
        lambda: shell.ask("", choices=["Tea", "Coffee"]),
        lambda: shell.tell("Anna is coming."),
        lambda: shell.open(random.choice([*sorted(shell.application_names), cell.REST, cell.NIGHT])),
        shell.ask_need,
        shell.ask_pain,
        shell.end_night,
        shell.cap_was_handled,
    ]


def next_choice(offer, random):
    """Returns nothing, or an option with or without evidence. Commands are likelier than letters."""
    if random.random() < 0.1:
        return Choice(None, 0.0, 1)
    options = list(offer.prior)
    weights = [1 if len(each) == 1 else 8 for each in options]
    return Choice(random.choices(options, weights)[0], 0.99, 1, evidence=random.choice([1.0, 1e9, 1e9, 1e9]))


@pytest.mark.parametrize("patient", ["sight", "nine keys", "morse", "small board"])
def test_whatever_happens_help_is_there_and_only_what_was_meant_is_said_or_learnt(patient):
    random = Random(0)
    shell, speller = shell_for(patient)
    commands = commands_for(shell, random)
    standing, seen = [], Counter()
    for _ in range(STEPS):
        if random.random() < 0.08:
            words = speller.steps[-1].split()
            random.choice(commands)()
            assert speller.steps[-1].split() == words
        offer, asked = shell.offer(), shell.open_question
        assert cell.HELP in offer.prior or offer.grid == KEYPAD
        if offer.grid:
            assert set(symbols_in(offer.grid)) == set(offer.prior)
            assert patient != "morse" or all(code_of(each) for each in offer.prior if len(each) > 1)
        choice = next_choice(offer, random)
        said = shell.accept(choice)
        if asked and shell.page.application_name != cell.QUESTIONS and choice.symbol != cell.OTHER:
            assert (said.kind, said.question) == ("unanswered", asked.question)
        if said:
            seen[said.kind] += 1
            assert choice.evidence > 1 or said.kind in ("help", "unanswered")
            if said.is_statement:
                assert not said.question or said.question == asked.question
                standing.append(said.text)
            elif said.kind == "retraction":
                assert said.text.endswith(f": {standing.pop()}")
        assert shell.memory.needs <= Counter(standing)
    assert {"help", "answer", "phrase", "retraction", "unanswered"} <= set(seen)
    assert patient == "small board" or seen["sending"]
