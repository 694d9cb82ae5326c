"""The options behind both spellers: quick words, editing, drafts and kept phrases."""

import numpy as np
import pytest

from models.boards import LONGEST_SPEECH, MOST_BUTTONS, Boards, Button, ButtonBoard
from models.evidence.random_cues import STATEMENT_EVIDENCE
from paradigms import symbols as cell
from paradigms.applications import writing_options as option
from paradigms.applications.drafts import MOST_DRAFTS
from paradigms.interfaces import Evidence, Phase
from paradigms.keypad import CONTROL
from paradigms.layout import preset_for
from tests.writer import WORDS, Writer
from workstation.protocols.registry import find_paradigm
from workstation.records.run_plan import Intent
from workstation.records.settings import Settings
from workstation.simulation.drawn_scores import normal_scores
from workstation.simulation.typist import Typist

LETTER = " ".join(f"DEAR ANNA THIS IS LINE {number} OF MY LETTER." for number in range(30)) + " "
both_spellers = pytest.mark.parametrize("nine_keys", [False, True])


@both_spellers
@pytest.mark.parametrize("quick", [cell.YES, cell.NO, option.WAIT])
def test_a_quick_word_needs_evidence_and_keeps_what_is_written(nine_keys, quick):
    writer = Writer("I AM ", nine_keys)
    writer.choose("2" if nine_keys else "C")
    before = writer.shell.page
    assert writer.option(quick, evidence=1.0) is None
    assert writer.choose(quick).text == WORDS.labels[quick]
    page = writer.shell.page
    assert (page.phase, page.text, page.pending) == (Phase.WRITING, before.text, before.pending)


@both_spellers
@pytest.mark.parametrize(
    ("choices", "left"),
    [
        ([option.DELETE_WORD], "I AM COLD. "),
        ([option.CLEAR], ""),
        ([option.CORRECT, "am", option.DELETE_WORD], "I COLD. HELP "),
        ([option.CORRECT, "cold.", option.DELETE_WORD], "I AM. HELP "),
        ([option.CORRECT, "I", option.DELETE_WORD], "AM COLD. HELP "),
        ([option.CORRECT, "Help", option.DELETE_WORD], "I AM COLD. "),
        ([option.CORRECT, "am", option.REPLACE], "I COLD. HELP "),
        ([option.DRAFTS, option.PUT_ASIDE], ""),
    ],
)
def test_each_edit_says_nothing_and_is_one_step_of_undo(nine_keys, choices, left):
    writer = Writer("I AM COLD. HELP ", nine_keys)
    labels = {"I": "<word0>", "am": "<word1>", "cold.": "<word2>", "Help": "<word3>"}
    assert writer.option(*(labels.get(each, each) for each in choices), evidence=1.0) is None
    assert writer.speller.text == left
    writer.choose(cell.DELETE)
    assert (writer.shell.page.text, writer.drafts) == ("I AM COLD. HELP ", [])


def test_on_nine_keys_delete_word_first_takes_the_keys_that_are_no_word_yet():
    writer = Writer("I AM ", nine_keys=True)
    writer.choose(*"265")
    writer.option(option.DELETE_WORD)
    assert (writer.shell.page.text, writer.shell.page.pending) == ("I AM ", "")
    writer.choose(cell.DELETE)
    assert (writer.shell.page.text, writer.shell.page.pending) == ("I AM ", "265")


@both_spellers
@pytest.mark.parametrize(
    ("how", "said"), [(option.REPLACE, "I am warm. Come now"), (option.INSERT, "I am warm cold. Come now")]
)
def test_an_earlier_word_is_corrected_and_writing_goes_on_at_the_end(nine_keys, how, said):
    writer = Writer("I AM COLD. COME ", nine_keys)
    writer.option(option.CORRECT, "<word2>", how)
    assert writer.shell.page.after.casefold().endswith(". come ")
    writer.write("WARM")
    writer.write("NOW")
    assert writer.choose(cell.SPEAK).text.casefold() == said.casefold()


@pytest.mark.parametrize("interruption", ["rest", "call", "question", "written question"])
def test_a_correction_outlasts_an_interruption_and_is_saved_whole_meanwhile(interruption):
    writer = Writer("I AM COLD TODAY ")
    writer.option(option.CORRECT, "cold", option.REPLACE, "W", "A")
    if interruption == "rest":
        writer.choose(cell.REST)
    elif interruption == "call":
        writer.choose(cell.HELP)
    else:
        writer.shell.ask("Tea?", in_writing=interruption == "written question")
    assert writer.speller.steps[-1] == "I AM WA TODAY "
    writer.shell.open(cell.SPELLER)
    assert (writer.shell.page.shown, writer.shell.page.after) == ("I am wa", " today ")
    writer.write("RM")
    assert writer.shell.page.text == "I AM WARM TODAY "


def test_quick_words_are_not_the_written_answer_and_the_saved_text_holds_both():
    writer = Writer("DEAR ANNA ")
    writer.shell.ask("What would you like?", in_writing=True)
    writer.choose("T", cell.OPTIONS)
    assert writer.shell.page.awaits_answer
    assert [writer.choose(option.WAIT).question, writer.option(cell.YES).question] == ["", ""]
    assert writer.shell.open_question
    assert writer.speller.steps[-1] == "DEAR ANNA T"
    said = writer.choose("E", "A", cell.SPEAK)
    assert (said.text, said.question) == ("Tea", "What would you like?")
    writer.choose(cell.ON)
    assert writer.shell.page.text == "DEAR ANNA "


def test_a_draft_that_was_opened_for_an_unfinished_answer_is_not_lost_by_undo():
    writer = Writer(LETTER)
    writer.option(option.DRAFTS, option.PUT_ASIDE, "H", "I")
    writer.shell.ask("News?", in_writing=True)
    writer.option(option.DRAFTS, "<draft0>", "X")
    writer.shell.close_question()
    writer.choose(cell.DELETE)
    assert writer.speller.text == f"HI {LETTER}"
    writer.choose(cell.DELETE)
    assert (writer.speller.text, writer.drafts) == ("HI", [LETTER])


@both_spellers
def test_a_draft_is_swapped_for_the_text_and_undo_swaps_them_back(nine_keys):
    writer = Writer(LETTER, nine_keys)
    writer.option(option.DRAFTS, option.PUT_ASIDE)
    writer.write("TEA")
    writer.option(option.DRAFTS, "<draft0>")
    assert (writer.speller.text, writer.drafts) == (LETTER, ["TEA "])
    writer.choose(cell.DELETE)
    assert (writer.speller.text, writer.drafts) == ("TEA ", [LETTER])


def test_with_all_drafts_in_use_one_can_be_opened_but_none_added():
    writer = Writer()
    for word in "ABCDE"[:MOST_DRAFTS]:
        writer.option(option.TO_KEYS, word, cell.OPTIONS, option.DRAFTS, option.PUT_ASIDE)
    writer.choose("Z", cell.OPTIONS, option.DRAFTS)
    assert option.PUT_ASIDE not in writer.shell.offer().prior
    writer.choose("A")
    assert (writer.speller.text, writer.drafts) == ("A", list("BCDEZ"))


@pytest.mark.parametrize("by_ear", [False, True])
def test_a_long_letter_is_read_page_by_page_and_corrected_from_there(by_ear):
    writer, pages = Writer(LETTER, by_ear=by_ear), []
    writer.option(option.READ_TEXT)
    while True:
        offer = writer.shell.offer()
        pages.append(offer.question if by_ear else writer.shell.page.picture.text)
        if cell.FORWARD not in offer.prior:
            break
        writer.choose(cell.FORWARD)
    assert len(pages) > 3
    assert " ".join(pages) == writer.speller.message
    writer.choose(*[cell.BACKWARD] * (len(pages) - 1), option.CORRECT, option.EARLIER)
    writer.choose(next(iter(writer.shell.offer().prior)), option.REPLACE)
    assert 0 < len(pages[0]) - len(writer.shell.page.text) < 100


def test_speak_and_send_take_the_words_after_the_caret_too():
    for way in ([cell.SPEAK], [cell.MENU, cell.SEND, "Anna"]):
        writer = Writer(LETTER, contacts=["Anna"])
        writer.option(option.CORRECT, option.EARLIER, "Dear", option.REPLACE, *"DEAR")
        assert writer.choose(*way).text.upper() == LETTER.strip()


def test_a_kept_phrase_is_on_offer_at_once_and_moves_no_other():
    writer = Writer("OPEN THE WINDOW ", page_size=30)
    writer.choose(cell.MENU, cell.PHRASES)
    before = list(writer.shell.offer().prior)
    writer.choose(cell.MENU, cell.SPELLER)
    assert writer.option(option.KEEP) is None
    writer.choose(cell.MENU, cell.PHRASES)
    assert list(writer.shell.offer().prior) == [*before[:-3], "My_phrases", *before[-3:]]
    assert writer.choose("My phrases", "Open the window").text == "Open the window"
    assert writer.speller.text == "OPEN THE WINDOW "


def full_boards():
    buttons = tuple(Button(label=str(number)) for number in range(MOST_BUTTONS))
    return Boards(boards=(ButtonBoard(id="first", name="", buttons=buttons),))


@pytest.mark.parametrize(
    ("text", "own", "remark"),
    [
        ("I AM COLD. ", {}, "phrase_there"),
        ("A" * (LONGEST_SPEECH + 1), {}, "phrase_too_long"),
        ("HELLO", {"boards": full_boards()}, "boards_full"),
        ("HELLO", {"boards_are_lost": True}, "boards_lost"),
    ],
    ids=["there", "long", "full", "lost"],
)
def test_the_patient_is_told_why_a_phrase_is_not_kept(text, own, remark):
    writer = Writer(text, **own)
    writer.option(option.KEEP)
    assert (writer.shell.page.remark, writer.shell.memory.kept_phrases) == (WORDS.prompts[remark], [])


@pytest.mark.parametrize("symbol", [option.CLEAR, option.KEEP])
def test_chance_neither_clears_a_letter_nor_fills_the_boards(symbol):
    writer = Writer("THIS TOOK ME ALL OF A WEEK ")
    writer.option(symbol, evidence=STATEMENT_EVIDENCE - 1)
    assert (writer.speller.text, writer.shell.memory.kept_phrases) == ("THIS TOOK ME ALL OF A WEEK ", [])


@both_spellers
@pytest.mark.parametrize("seed", range(3))
def test_after_any_stray_choices_undo_restores_the_text_and_the_drafts(nine_keys, seed):
    writer, random = Writer("I AM COLD ", nine_keys), np.random.default_rng(seed)
    writer.drafts.extend(["DEAR ANNA ", LETTER])
    away = {cell.MENU, cell.REST, cell.HELP, cell.DELETE}
    for _ in range(40):
        options = [each for each in writer.shell.offer().prior if each not in away]
        writer.choose(
            cell.OPTIONS if cell.OPTIONS in options and random.random() < 0.7 else random.choice(options)
        )
    writer.shell.open(cell.SPELLER)
    while len(writer.speller.steps) > 1:
        writer.choose(cell.DELETE)
    # A draft of a single selection can stay behind, since writing it looks just like opening it.
    drafts = sorted(each for each in writer.drafts if len(each.strip()) > 1)
    assert (writer.speller.text, drafts) == ("I AM COLD ", ["DEAR ANNA ", LETTER])


@both_spellers
@pytest.mark.parametrize(
    "strayed",
    [[], [option.READ_TEXT], [option.DRAFTS], [option.CORRECT, "<word0>", option.INSERT], [option.CLEAR]],
)
def test_the_simulated_typist_finds_the_way_back(nine_keys, strayed):
    writer, typist, intent = (
        Writer("I AM ", nine_keys),
        Typist(preset_for("en"), "en"),
        Intent("speak", "i am cold"),
    )
    writer.option(*strayed)
    for _ in range(25):
        if not typist.granted(intent, writer.shell.page, 0):
            writer.choose(typist.option_for(intent, writer.shell.page, writer.shell.offer().prior))
    assert writer.shell.page.said.text == "I am cold"


@pytest.mark.parametrize(
    "name", ["matrix", "rsvp", "pass2d", "charstreamer", "morse", "yesno", "imagery", "scp"]
)
def test_every_paradigm_reaches_wait_and_deletes_an_earlier_word(name):
    spec, settings, random = find_paradigm(name), Settings(paradigm=name), np.random.default_rng(0)
    writer = Writer("I AM NOT COLD ", nine_keys=name == "pass2d", by_ear=spec.by_ear)
    scores = normal_scores(4.0, spec.evoked)
    paradigm = spec.build(settings, scores.d_prime, random, () if spec.evoked else ("left", "right"))
    application_name = [CONTROL, cell.OPTIONS] if writer.nine_keys else [cell.OPTIONS]
    for wanted in [
        *application_name,
        option.WAIT,
        *application_name,
        option.CORRECT,
        "<word2>",
        option.DELETE_WORD,
    ]:
        paradigm.begin(writer.shell.offer(), 0.0)
        writer.shell.accept(attend(paradigm, wanted, scores, random))
    assert (writer.shell.page.last_words, writer.shell.page.text) == ("Wait, I am writing", "I AM COLD ")


def attend(paradigm, wanted, scores, random):
    for now_s in np.arange(0, 900, 0.5):
        for stimulus in paradigm.plan(now_s):
            score = scores.score(wanted in stimulus.symbols, np.inf, random)
            if not stimulus.filler and (choice := paradigm.observe(Evidence(stimulus, score))):
                return choice
    pytest.fail("The trial never ended.")
