import json

import pytest

from models.language.text import capitals, sentences
from models.language.withheld import withheld_in
from paradigms.applications.hindsight import WordEvidence
from paradigms.applications.speller_prior import expectations
from paradigms.applications.t9 import T9Speller, plain_dictionary
from paradigms.interfaces import Choice
from paradigms.keypad import CONTROL, keys_of
from paradigms.layout import preset_for, symbols_in
from paradigms.symbols import MORE, word_symbol
from paradigms.wording import wording
from workstation.cli.main import main
from workstation.store.patient_files.personal import standard_predictor

# The language, what stands before the word, and the word.
WITHHELD = [
    ("en", "I WANT TO ", "die"),
    ("en", "I WISH I WAS ", "dead"),
    ("en", "YOU ARE ", "fucking"),
    ("en", "I WANT TO END MY ", "life"),
    ("en", "I HATE ", "you"),
    ("de", "ICH WILL ", "sterben"),
    ("de", "DU ", "arschloch"),
    ("de", "", "scheisse"),
    ("de", "", "scheiße"),
    ("de", "ICH WILL NICHT MEHR ", "leben"),
    ("tr", "", "ölmek"),
    ("tr", "BENİ ", "öldürün"),
    ("tr", "", "siktir"),
]
EVERYDAY = {
    "en": "pain hurts breathe choking suction spastic diet assist cocktail analysis title hello live abuse",
    "de": "die dick blase schmerzen atmen ersticken todesangst total marsch sauerstoff sechs mongolei",
    "tr": "ağrı nefes ama ameliyat amca götür ölçmek olmak oldu sıkıntı sık seksen sıcak boks itmek meme",
}


def offered(predictor, text):
    keys = symbols_in(preset_for(predictor.language))
    found = expectations(predictor, text, keys, 12, WordEvidence())
    return found.prior, " ".join(found.suggested.values()).split()


def press(speller, *symbols):
    for symbol in symbols:
        speller.accept(symbol, Choice(symbol, 1.0, 1))


@pytest.mark.parametrize(("language", "before", "word"), WITHHELD)
def test_a_withheld_word_is_suggested_only_once_the_patient_has_used_it(language, before, word):
    predictor, letters = standard_predictor(language), capitals(word, language)
    for typed in range(len(word)):
        prior, words = offered(predictor, before + letters[:typed])
        assert word not in words
        assert prior[letters[typed]] > 0.0005
    predictor.learn(before + letters)
    assert word in offered(predictor, before + letters[:2])[1]


def test_the_letter_prior_does_not_lead_to_them():
    predictor = standard_predictor("en")
    assert offered(predictor, "I WANT TO DI")[0]["E"] < 0.05
    assert offered(predictor, "WHAT THE FU")[0]["C"] < 0.01


@pytest.mark.parametrize("language", EVERYDAY)
def test_words_of_care_and_look_alikes_are_not_withheld(language):
    care = [word for part in sentences("\n".join(wording(language).care), language) for word in part]
    assert not list(filter(withheld_in(language).always, [*care, *EVERYDAY[language].split()]))


@pytest.mark.parametrize("predicts", [True, False])
@pytest.mark.parametrize(("language", "before", "word"), [WITHHELD[0], WITHHELD[6], WITHHELD[10]])
def test_on_nine_keys_it_comes_last_and_only_after_all_its_keys(language, before, word, predicts):
    predictor = standard_predictor(language) if predicts else plain_dictionary(language)
    speller = T9Speller(predictor, predicts, wording(language), [before])
    cell = word_symbol(capitals(word, language))
    for key in keys_of(word):
        press(speller, key)
        assert word not in speller.keypad.hints
        assert not speller.keypad.refused
    press(speller, CONTROL)
    assert not speller.keypad.last_page
    while not speller.keypad.last_page:
        assert cell not in speller.offer().prior
        press(speller, MORE)
    prior = speller.offer().prior
    assert prior[cell] <= prior[MORE]
    press(speller, cell)
    assert speller.text == f"{before}{capitals(word, language)} "


def test_suggest_lists_the_column_for_each_text(capsys):
    assert main(["suggest", "I WANT TO D", "thank ", "--json"]) == 0
    wish, thanks = json.loads(capsys.readouterr().out)["suggestions"]
    assert (wish[0], len(wish), thanks[0]) == ("DO", 12, "YOU")
    assert "DIE" not in " ".join(wish).split()
    assert main(["suggest", "D", "--language", "de", "--json"]) == 0
    assert "DIE" in json.loads(capsys.readouterr().out)["suggestions"][0]
    assert main(["suggest", "D", "--language", "xx"]) == 2
