"""Every paradigm against every application, with a patient who means nothing. On drawn scores."""

from collections import deque
from dataclasses import replace
from itertools import count, islice, product

import numpy as np
import pytest

from paradigms import symbols as cell
from paradigms.applications.application import Letter, Memory, PatientContext
from paradigms.applications.registry import APPLICATIONS, application_name_of
from paradigms.applications.replies import ANSWER, REPLIES
from paradigms.applications.shell import Shell
from paradigms.interfaces import Choice, Evidence
from paradigms.wording import wording
from tests.examples.pain_scale import PAIN_SCALE
from tests.paradigms.test_alone import attending
from tests.ward_scores import IdleScores
from workstation.protocols.registry import PARADIGMS, find_paradigm
from workstation.records.settings import Settings
from workstation.simulation.help_forecast import DrawnDialogue

D_PRIME = 2.3
BY_EEG = [name for name, spec in PARADIGMS.items() if not (spec.measures_only or spec.scans)]
CONDITIONS = ("sleep", "ventilator", "gaze")
QUESTION, ANSWERED, ROOM = "question", "answered", "room"
# What each screen could say, send or switch. It is written out, so that it does not rest on the offers.
STATEMENTS = {
    cell.SPELLER: cell.SPEAK,
    cell.PHRASES: "I_need_suction",
    ROOM: "Lamp",
    cell.QUESTIONS: cell.YES,
    cell.SEND: "Anna",
    ANSWER: cell.SPEAK,
    cell.BOARD: cell.NO,
    cell.VOICE: cell.AGAIN,
    "<pain>": "0",
    QUESTION: cell.YES,
    ANSWERED: cell.RETRACT,
}
SCREENS = list(dict.fromkeys([*map(application_name_of, APPLICATIONS), *STATEMENTS, cell.READING, cell.MENU]))


@pytest.fixture(autouse=True)
def _with_the_manuals_example(monkeypatch):
    monkeypatch.setitem(APPLICATIONS, "pain", PAIN_SCALE)


def shell_on(screen, settings):
    """With a draft, a contact, a letter, a lamp and a book, so that each application can act."""
    spec, words = find_paradigm(settings.paradigm), wording("en")
    speller = spec.speller(settings, "en", None, 0, ["HI "])
    context = PatientContext(speller, words.phrases[:3], words, pause_s=3.5, memory=Memory(last_said="Hello"))
    context = replace(context, contacts=["Anna"], controls=["Lamp"], book="Once upon a time.", page_size=30)
    context = replace(context, receives_mail=True)
    context.memory.letters.append(Letter("1", "Anna", "Tea?"))
    application_name = {QUESTION: cell.MENU, ANSWERED: cell.MENU, ROOM: cell.PHRASES, ANSWER: REPLIES}.get(
        screen, screen
    )
    shell = Shell(
        context, settings.rest_after, application_name, None, screen == cell.BOARD, spec.speech_gate(settings)
    )
    if screen in (QUESTION, ANSWERED):
        shell.ask("Cold?")
    if screen == ANSWER:
        shell.accept(Choice(ANSWER, 1.0, 1))
        speller.replace_text("HI ")
    to_speak = "1" if speller.keypad else None
    way_in = {ANSWERED: cell.YES, ROOM: "Room", cell.SPELLER: to_speak, ANSWER: to_speak}.get(screen)
    if way_in:
        shell.accept(Choice(way_in, 1.0, 1, evidence=np.inf))
    return shell


def session_on(screen, paradigm, random):
    settings = Settings(paradigm=paradigm)
    reading_s = 0.8 if PARADIGMS[paradigm].evoked else 0.0
    return DrawnDialogue(settings, "en", D_PRIME, screen, random, reading_s, shell_on(screen, settings))


def gazing_at(symbol, session, random):
    """The eyes rest just where that option first stands, and evoke as much as attention would."""
    places, rests_at = list(product(np.linspace(0.02, 0.98, 25), repeat=2)), []

    def score(stimulus):
        board = session.paradigm.board
        if not rests_at:
            rests_at.append(next((place for place in places if board.option_at(*place) == symbol), (0, 0)))
        return random.normal(D_PRIME * (board.option_at(*rests_at[0]) in stimulus.symbols))

    return score


def idle_by_eeg(paradigm, screen, condition, random):
    session = session_on(screen, paradigm, random)
    if condition == "gaze":
        score = gazing_at(STATEMENTS.get(screen, cell.MENU), session, random)
    else:
        score = IdleScores(condition, session, D_PRIME, random)
    return session.shell, session.selections(score, np.inf)


def idle_by_switch(paradigm, screen, condition, random):
    """A sleeper has a spasm a minute, a ventilator presses every 5 s, and a gaze presses nothing."""
    settings, spec = Settings(paradigm=paradigm, countdown_s=0), find_paradigm(paradigm)
    shell = shell_on(screen, settings)
    dialogue = spec.dialogue(spec.build(settings, 0.0, random), shell, settings, "en", "use")
    gap_s = {"sleep": lambda: random.exponential(60), "ventilator": lambda: 5.0, "gaze": lambda: np.inf}

    def selections():
        waiting, press_s = deque(), gap_s[condition]() * random.uniform(0.1, 1)
        for now_s in count(0.0, 0.1):
            waiting += dialogue.plan(now_s, now_s + 0.3)
            made = []
            if now_s >= press_s:
                made, press_s = dialogue.press(press_s, now_s), press_s + gap_s[condition]()
                if dialogue.rescans:
                    waiting.clear()
            while not made and waiting and waiting[0].stimulus.due_s <= now_s:
                cue = waiting.popleft()
                made = [] if cue.stimulus.filler else dialogue.observe(cue, Evidence(cue.stimulus, 0.0))
            if made:
                waiting.clear()
            yield from made

    return shell, selections()


def spoken_for(paradigm, trials, seeds):
    """Returns what was said or had to be refused at the gate, and the number of trials that it took."""
    found, tried, idle = [], 0, idle_by_eeg if paradigm in BY_EEG else idle_by_switch
    for number, (screen, condition, _) in enumerate(product(SCREENS, CONDITIONS, range(seeds))):
        shell, selections = idle(paradigm, screen, condition, np.random.default_rng(number))
        for selection in islice(selections, trials):
            said, tried = selection.utterance, tried + 1
            if shell.page.refused or (said and said.kind not in ("help", "unanswered")):
                found.append((screen, condition, said or "refused"))
    return found, tried


@pytest.mark.parametrize("paradigm", [*BY_EEG, "switch", "switch-by-ear"])
def test_sleep_a_ventilator_and_a_resting_gaze_say_nothing_in_any_application(paradigm):
    assert spoken_for(paradigm, 1, 1) == ([], len(SCREENS) * len(CONDITIONS))


@pytest.mark.long
@pytest.mark.parametrize("paradigm", [*BY_EEG, "switch", "switch-by-ear"])
def test_over_many_trials_they_say_something_less_than_once_in_400(paradigm):
    found, tried = spoken_for(paradigm, 3, 10)
    assert len(found) <= tried / 400


@pytest.mark.parametrize("paradigm", BY_EEG)
def test_an_attentive_patient_gets_through_in_every_application(paradigm):
    """Or the silence above would mean nothing."""
    for screen, symbol in STATEMENTS.items():
        session = session_on(screen, paradigm, np.random.default_rng(0))
        selection = next(session.selections(attending(symbol, session), np.inf))
        assert (selection.choice.symbol, selection.utterance is not None) == (symbol, True), screen
