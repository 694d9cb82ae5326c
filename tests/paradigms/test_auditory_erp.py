from collections import Counter
from itertools import islice, pairwise, permutations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from models.evidence.welch import welch_p_values
from paradigms.applications.application import PatientContext
from paradigms.applications.shell import Shell
from paradigms.applications.t9 import T9Speller, plain_dictionary
from paradigms.auditory_erp.charstreamer import GROUPS
from paradigms.auditory_erp.morse_code import CODES, code_of
from paradigms.auditory_erp.orders import (
    allowed_next,
    deviants_among,
    keypad_order,
    keypad_round,
    spaced_rounds,
)
from paradigms.interfaces import Choice, Evidence, Offer, Phase
from paradigms.keypad import KEYPAD, keys_of
from paradigms.layout import preset_for, symbols_in
from paradigms.symbols import DELETE, HELP, LETTERS, MORE, SPEAK
from paradigms.wording import wording
from tests.offers import harmless_offer
from workstation.protocols.registry import PARADIGMS
from workstation.records.settings import Settings
from workstation.simulation.dialogue_forecast import Rehearsal
from workstation.simulation.drawn_scores import DrawnScores
from workstation.store.patient_files.personal import standard_predictor

SPELLERS = ("pass2d", "charstreamer", "morse", "yesno")
seeds = st.integers(0, 2**32 - 1)
KEYS = harmless_offer(dict.fromkeys("123456789", 1.0), KEYPAD)


def settings_for(paradigm, **hearing):
    return Settings(paradigm=paradigm, countdown_s=0).within("hearing", **hearing)


def begun(paradigm, offer, seed=0, **hearing):
    built = PARADIGMS[paradigm].build(settings_for(paradigm, **hearing), 1.5, np.random.default_rng(seed))
    built.begin(offer, 0.0)
    return built


def decide(paradigm, score):
    now_s = 0.0
    while True:
        now_s += 0.5
        for stimulus in paradigm.plan(now_s):
            if not stimulus.filler and (choice := paradigm.observe(Evidence(stimulus, score(stimulus)))):
                return choice


def obeys_the_rules(order, sides_differ):
    rows_change = all(a // 3 != b // 3 and (a % 3 != b % 3 or not sides_differ) for a, b in pairwise(order))
    return rows_change and all(len(set(order[n : n + 4])) == len(order[n : n + 4]) for n in range(len(order)))


@given(seeds, st.booleans(), st.lists(st.floats(-50, 50), min_size=9, max_size=9))
def test_nine_keys_keep_their_order_rules_balanced_or_not(seed, sides_differ, means):
    order = list(
        islice(keypad_order(sides_differ, 5, lambda: np.array(means), np.random.default_rng(seed)), 135)
    )
    assert obeys_the_rules(order, sides_differ)
    assert all(sorted(order[start : start + 9]) == list(range(9)) for start in range(0, 45, 9))


@pytest.mark.parametrize("sides_differ", [False, True])
def test_a_round_can_follow_every_ending_although_drawing_key_by_key_runs_into_dead_ends(sides_differ):
    random, dead_ends = np.random.default_rng(0), 0
    for before in (list(keys) for keys in permutations(range(9), 3) if obeys_the_rules(keys, sides_differ)):
        assert obeys_the_rules(before + keypad_round(before, sides_differ, random), sides_differ)
        naive = []
        while left := [key for key in allowed_next(before + naive, sides_differ) if key not in naive]:
            naive.append(random.choice(left))
        dead_ends += len(naive) < 9
    assert dead_ends > 20


def test_the_unbalanced_order_favours_the_key_that_scores_high():
    counts = Counter(islice(keypad_order(False, 5, lambda: np.eye(9)[4], np.random.default_rng(0)), 900))
    assert counts[4] > 1.5 * max(count for key, count in counts.items() if key != 4)
    assert min(counts.values()) > 30


@given(seeds, st.sampled_from([(75, 8, 1), (90, 15, 3), (5, 2, 1)]))
def test_deviants_are_never_first_last_or_too_close(seed, shape):
    tones, deviants, between = shape
    places = np.flatnonzero(deviants_among(*shape, np.random.default_rng(seed)))
    assert len(places) == deviants
    assert 0 < places[0] <= places[-1] < tones - 1
    assert np.diff(places).min() > between


@given(seeds, st.sampled_from([(6, 2), (9, 3), (11, 3)]))
def test_shuffled_rounds_keep_an_item_from_coming_back_too_soon(seed, shape):
    order = list(islice(spaced_rounds(*shape, np.random.default_rng(seed)), 5 * shape[0]))
    assert set(Counter(order).values()) == {5}
    assert all(order[n] not in order[n + 1 : n + 1 + shape[1]] for n in range(len(order)))


@pytest.mark.parametrize(("condition", "soa_s"), [("A", 0.25), ("B", 0.0833), ("C", 0.0833)])
def test_charstreamer_interleaves_three_voices(condition, soa_s):
    offer = harmless_offer(dict.fromkeys(symbols_in(grid := tuple(GROUPS.values())), 1.0), grid)
    stimuli = begun("charstreamer", offer, condition=condition).plan(40)[:99]
    np.testing.assert_allclose(np.diff([s.due_s for s in stimuli]), soa_s, atol=1e-4)
    for place, group in enumerate(GROUPS.values()):
        assert {s.look.side for s in stimuli[place::3]} == {place - 1}
        heard = tuple(s.symbols[0] for s in stimuli[place::3])[: len(group)]
        assert sorted(heard) == sorted(group)
        assert (heard == group) == (condition == "C")


def test_morse_alternates_two_streams_of_75_tones_with_8_deviants():
    offer = harmless_offer(dict.fromkeys("ET", 1.0), (("E", "T"),))
    stimuli = begun("morse", offer, decision="paper").plan(999)
    np.testing.assert_allclose(np.diff([s.due_s for s in stimuli]), 0.2)
    assert Counter(s.look.hertz for s in stimuli[0::2]) == {1760: 67, 1568: 8}
    assert Counter(s.look.hertz for s in stimuli[1::2]) == {880: 67, 784: 8}
    assert {(s.look.hertz, s.symbols) for s in stimuli if not s.filler} == {(1568, ("E",)), (784, ("T",))}


def test_every_letter_has_a_code_of_its_own_and_no_gap_completes_speak_or_help():
    codes = [code for symbol, code in CODES.items() if symbol != LETTERS]
    assert len(set(codes)) == len(codes)
    for language in ("en", "de", "tr"):
        assert all(code_of(key) for key in symbols_in(preset_for(language)) if key.isalpha())
    assert not [code for code in codes for own in (SPEAK, HELP) if code[:-1].startswith(CODES[own])]


@pytest.mark.parametrize(
    ("high", "low", "symbol"), [(2, 0, "<dot>"), (0, 2, "<dash>"), (2, 2, "<gap>"), (0, 0, "<gap>")]
)
def test_legats_table(high, low, symbol):
    offer = harmless_offer(dict.fromkeys(grid := ("<dot>", "<dash>", "<gap>"), 1.0), (grid,))
    choice = decide(begun("morse", offer, decision="paper"), lambda s: high if "high" in s.sound else low)
    assert (choice.symbol, choice.stimuli) == (symbol, 16)


def test_welchs_test_is_scipys_and_stops_early_only_if_asked():
    random = np.random.default_rng(0)
    scores = [random.normal(key == 2, 1 + key / 9, 8 + key).tolist() for key in range(9)]
    expected = [
        stats.ttest_ind(
            own, np.concatenate(scores[:n] + scores[n + 1 :]), equal_var=False, alternative="greater"
        )
        for n, own in enumerate(scores)
    ]
    np.testing.assert_allclose(welch_p_values(scores), [each.pvalue for each in expected])
    full, early = (
        decide(
            begun("pass2d", KEYS, decision="paper", welch_p=p),
            lambda s: random.normal(2 * ("7" in s.symbols)),
        )
        for p in (0.0, 1e-3)
    )
    assert (full.symbol, full.stimuli, early.symbol) == ("7", 135, "7")
    assert early.stimuli < 100


def press(speller, *symbols):
    for symbol in symbols:
        assert symbol in speller.offer().prior
        said = speller.accept(symbol, Choice(symbol, 1.0, 1))
    return said


def test_t9_has_the_papers_two_modes():
    speller = T9Speller(plain_dictionary("en"), False, wording("en"))
    assert set(speller.offer().prior.values()) == {1 / 9}
    press(speller, *"4663", "1")
    grid = speller.offer().grid
    assert (grid[0][2], grid[1]) == (DELETE, ("{GOOD}", "{HOME}", "{GONE}"))
    press(speller, DELETE, "5", "5")
    assert (speller.keypad.entered, speller.remark) == ("4665", "No word fits that key")
    press(speller, "1", DELETE, "3", "1", "{HOME}")
    assert speller.text == "HOME "
    press(speller, "1", DELETE, "1", "{GOOD}")
    assert press(speller, "1", SPEAK).text == "Good"


@pytest.mark.parametrize(("language", "name"), [("en", "Zbigniew"), ("de", "Jürgöx"), ("tr", "Çağışx")])
def test_t9_offers_names_that_were_added(language, name):
    speller = T9Speller(plain_dictionary(language, [name]), False, wording(language))
    assert len(keys_of(name)) == len(name)
    press(speller, *keys_of(name), "1")
    press(speller, speller.offer().grid[1][0])
    assert keys_of(speller.text) == keys_of(name)
    assert speller.text.strip() == name.upper()


def test_t9_writes_letter_by_letter_what_no_dictionary_has():
    speller = T9Speller(standard_predictor("de"), True, wording("de"))
    press(speller, "9", "1", MORE, "X", "2", "Ä", "1", "_")
    assert speller.text == "XÄ "


def person(d_prime, seed=0):
    random = np.random.default_rng(seed)
    return DrawnScores(random.normal(d_prime, 1, 2000), random.normal(0, 1, 9000), d_prime)


@pytest.mark.parametrize("paradigm", SPELLERS)
@pytest.mark.parametrize(("language", "phrase"), [("en", "my name is xqz"), ("de", "die tür ist zu")])
def test_rare_words_and_umlauts_are_within_reach(paradigm, language, phrase):
    settings = settings_for(paradigm).changed(grid=preset_for(language))
    tally = Rehearsal(person(2.0), settings, language, standard_predictor(language)).write([phrase], 1)
    assert tally.characters == len(phrase)


@pytest.mark.parametrize("paradigm", SPELLERS)
def test_a_sleeping_patient_writes_no_word_and_is_left_in_peace(paradigm):
    settings, random = settings_for(paradigm), np.random.default_rng(0)
    speller = PARADIGMS[settings.paradigm].speller(settings, "en", standard_predictor("en"), True, ["HELLO"])
    application = Shell(PatientContext(speller, ["a b", "c d"], wording("en")), 3)
    dialogue = PARADIGMS[settings.paradigm].dialogue(
        PARADIGMS[paradigm].build(settings, 1.5, random), application, settings, "en", "use"
    )
    spoken_s = []
    for now_s in np.arange(0, 1200, 0.5):
        for cue in dialogue.plan(now_s, now_s + 0.5):
            if cue.stimulus.sound == "speech":
                spoken_s.append(now_s)
            elif not cue.stimulus.filler:
                dialogue.observe(cue, Evidence(cue.stimulus, random.normal()))
    page = application.page
    assert (page.text.strip(), page.phase, page.said) == ("HELLO", Phase.RESTING, None)
    assert sum(time_s > 800 for time_s in spoken_s) <= 3


def test_coming_back_to_nine_keys_finds_the_letters_and_not_speak():
    application = Shell(
        PatientContext(T9Speller(plain_dictionary("en"), False, wording("en"), ["HI "]), [], wording("en")), 3
    )
    for away in (["<menu>", "<speller>"], [HELP]):
        for symbol in ("1", *away):
            application.accept(Choice(symbol, 1.0, 1))
        assert application.offer().grid == KEYPAD


def heard_while(paradigm, score):
    said, now_s = [], 0.0
    while True:
        now_s += 0.5
        for stimulus in paradigm.plan(now_s):
            said += [stimulus.look.text] * (stimulus.sound == "speech")
            if not stimulus.filler and (choice := paradigm.observe(Evidence(stimulus, score(stimulus)))):
                return choice, said


def test_no_to_one_phrase_never_speaks_another():
    offer = Offer(dict.fromkeys(["one", "two"], 1.0), irreversible=frozenset({"one", "two"}))
    choice, said = heard_while(begun("yesno", offer), lambda stimulus: 1.5 * (stimulus.sound == "word-no"))
    assert (choice.symbol, said) == (None, ["one?", "No", "two?"])


def test_a_list_is_read_out_however_many_trials_have_chosen_nothing():
    offer = harmless_offer(dict.fromkeys([f"phrase{n}" for n in range(14)] + ["?"], 1.0))
    paradigm = begun("pass2d", offer)
    for _ in range(3):
        assert decide(paradigm, lambda stimulus: 0.0).symbol is None
        paradigm.begin(offer, 0.0)
    choice, said = heard_while(paradigm, lambda stimulus: 1.5 * ("?" in stimulus.symbols))
    assert (choice.symbol, said[0], "Something else" in said, "question mark" in said) == (
        "?",
        "phrase0",
        True,
        True,
    )


def test_after_an_interruption_the_patient_is_told_where_they_stand():
    settings = settings_for("morse")
    application = Shell(
        PatientContext(
            PARADIGMS[settings.paradigm].speller(settings, "en", None, False, ["HI"]), [], wording("en")
        ),
        3,
    )
    dialogue = PARADIGMS[settings.paradigm].dialogue(
        PARADIGMS["morse"].build(settings, 1.5, np.random.default_rng(0)), application, settings, "en", "use"
    )
    dialogue.plan(0, 20)
    dialogue.plan(19, 20)
    dialogue.interrupt()
    assert [cue.stimulus.look.text for cue in dialogue.plan(21, 40) if cue.stimulus.sound == "speech"] == [
        "Again, from the start",
        "Written so far:",
        "H, I",
    ]


def test_the_pause_counts_from_the_last_sound_of_a_list():
    stimuli = begun("pass2d", harmless_offer(dict.fromkeys(["one", "two"], 1.0)), pause_s=3.0).plan(20.0)
    last, first = next((last, first) for last, first in pairwise(stimuli) if not first.filler)
    assert first.due_s - (last.due_s + last.duration_s) == pytest.approx(3.0, abs=0.1)


def test_a_chosen_word_is_heard_once_at_the_end_of_the_text():
    settings, words = settings_for("pass2d"), wording("en")
    shell = Shell(PatientContext(T9Speller(plain_dictionary("en"), False, words, ["HI "]), [], words), 3)
    narrator = PARADIGMS["pass2d"].narrator(begun("pass2d", KEYS), shell.page, settings, words, "use")
    heard = []
    for symbol in ("9", "6", "8", "1", "{YOU}"):
        narrator.opening(shell.page, offer := shell.offer())
        choice = Choice(symbol, 1.0, 1)
        narrator.note(choice, offer, shell.accept(choice), shell.page)
        heard.append([sound.text for sound in narrator.opening(shell.page, shell.offer())])
    assert (heard[0], heard[-1]) == (["W X Y Z"], ["Hi you"])
