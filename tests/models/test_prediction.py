import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from models.language.blend import Blend, Trust
from models.language.built_in import built_in
from models.language.general import Frequencies
from models.language.predictor import OwnWords, Predictor
from models.language.spelling import Spelling
from models.language.text import capitals, pronounceable
from workstation.store.patient_files.personal import standard_predictor


def own(language="en", **words):
    return Predictor(language, built_in(language), OwnWords(**words))


@pytest.mark.parametrize(
    ("language", "draft", "text"),
    [
        ("en", "I DONT KNOW. IS IT MONDAY?", "I don't know. Is it Monday?"),
        ("en", "WE WERE ILL", "We were ill"),
        ("de", "MEIN FUß TUT WEH", "Mein Fuß tut weh"),
        ("de", "DIE MAßE DER MASSE", "Die Maße der Masse"),
        ("de", "EIN KNUSPRIGES BROT", "Ein knuspriges Brot"),
        ("tr", "IŞIK İYİ", "Işık iyi"),
        ("en", "as McKay typed it", "as McKay typed it"),
    ],
)
def test_capitals_become_real_text(language, draft, text):
    assert Spelling(language)(draft) == text


@given(st.text("ABDEINOSTßÜ .?1", max_size=30), st.sampled_from(["en", "de"]))
def test_real_text_changes_no_letter(draft, language):
    assert capitals(Spelling(language)(draft), language).replace("'", "") == draft


def test_the_voice_is_given_the_sharp_s():
    assert pronounceable("Die Maße", "de") == "die maße"


@pytest.mark.parametrize(
    ("language", "finished", "unfinished", "word"),
    [
        ("de", "VIELEN ", "", "dank"),
        ("de", "", "ROLLSTUHLKI", "rollstuhlkissen"),
        ("tr", "TEŞEKKÜR ", "", "ederim"),
        ("tr", "", "ASPİRATÖRLE", "aspiratörler"),
        ("en", "I ", "DONT", "don't"),
    ],
)
def test_context_endings_and_compounds_are_predicted(language, finished, unfinished, word):
    assert word in standard_predictor(language).predict(finished, unfinished).likeliest(10, ())


@pytest.mark.parametrize("context", [("<s>",), ("<s>", "a"), ("a", "b"), ("never", "seen")])
def test_a_blend_is_a_probability_over_both_vocabularies(context):
    blend = Blend(Frequencies({"a": 2, "c": 1}), "a b d\na b d. b a", "en", Trust(0.5, 0.5, 0.5, 1))
    shares = blend.probabilities(context, slice(0, 4))
    assert (blend.words, shares.sum()) == (["a", "b", "c", "d"], pytest.approx(1))
    assert np.array_equal(blend.probabilities(context, slice(1, 3)), shares[1:3])
    assert (shares.argmax() == 3) == (context == ("a", "b"))


def test_a_sentence_said_before_is_offered_whole():
    predictor = own(messages="Put the cricket on\n" * 3 + "Put it down")
    assert list(predictor.endings_of_sentence("PUT ", "")) == ["the cricket on", "it down"]
    assert list(predictor.endings_of_sentence("HELLO. PUT ", "t")) == ["the cricket on"]
    assert own().endings_of_sentence("PUT ", "") == {}


def test_a_question_brings_its_choices_its_usual_answers_and_the_patients_own():
    predictor = own(answers={"Who is coming today?": ["Aunt Zyxa"]})
    predictor.expect_answer("Tea, coffee or orange juice?")
    assert {"tea", "coffee", "orange"} <= set(predictor.predict("", "").likeliest(4, ()))
    predictor.expect_answer("Where does it hurt now?")
    assert "my back" in predictor.endings_of_sentence("", "")
    predictor.expect_answer("Who is coming today?")
    assert "aunt zyxa" in predictor.endings_of_sentence("", "")
    predictor.expect_answer("")
    assert predictor.endings_of_sentence("", "") == {}


def test_a_question_cannot_put_a_withheld_word_on_offer():
    predictor = own()
    predictor.expect_answer("Recovery or suicide?")
    assert predictor.predict("", "").likeliest(1, ()) == ["recovery"]
    assert predictor.predict("", "SUI").of_word("suicide") == 0
