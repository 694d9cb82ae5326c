import pytest

from models.errors import InputError
from models.evidence.fading import FadingWatch
from models.language.own_ngrams import OwnNgrams
from models.language.predictor import OwnWords, Predictor
from workstation.store.patient_files.personal import standard_predictor

COUNTS = "je 50\nsuis 20\nsoif 10\nsoleil 30\nai 15\nje suis 18\nai soif 9\n"
ARPA = """\\data\\
ngram 1=4
ngram 2=1

\\1-grams:
-99 <s> -0.3
-0.4 ai -0.2
-1.0 soif
-0.3 soleil

\\2-grams:
-0.1 ai soif

\\end\\
"""


@pytest.mark.parametrize(
    ("language", "finished", "unfinished", "word"),
    [
        ("en", "A CUP OF ", "", "coffee"),
        ("en", "THANK ", "", "you"),
        ("de", "ICH BIN ", "MÜ", "müde"),
        ("de", "", "STRAß", "straße"),
        ("tr", "", "IŞ", "ışık"),
        ("tr", "SU ", "İS", "istiyorum"),
    ],
)
def test_the_next_word_follows_from_the_context(language, finished, unfinished, word):
    assert word in standard_predictor(language).predict(finished, unfinished).likeliest(3, ())


def test_names_and_own_messages_are_learnt():
    predictor = standard_predictor("en", names=["Zyxa Qworn"])
    assert predictor.predict("", "QW").likeliest(1, ()) == ["qworn"]
    assert "flumpet" not in predictor.predict("BRING MY ", "").likeliest(6, ())
    predictor.learn("Bring my flumpet.")
    prediction = predictor.predict("BRING MY ", "")
    assert prediction.likeliest(1, ()) == ["flumpet"]
    assert list(prediction.words) == sorted(prediction.words)
    assert standard_predictor("en").predict("BRING MY ", "").of_word("flumpet") == 0


@pytest.mark.parametrize(
    "text",
    [COUNTS, COUNTS.upper().replace(" ", "\t"), COUNTS.replace(" 9", ";9").replace("\n", "\r\n\r\n"), ARPA],
)
def test_own_ngrams_give_another_language_with_context(text):
    predictor = Predictor("en", OwnNgrams(text, "en", "own.txt"), OwnWords(), known=False)
    assert [predictor.predict(before, "SO").likeliest(1, ()) for before in ("", "AI ")] == [
        ["soleil"],
        ["soif"],
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("je 5\nsuis\n", "line 2"),
        ("je 1,5\n", "line 1"),
        ("", "no words"),
        (ARPA.replace("-1.0", "x"), "line 8"),
    ],
)
def test_a_bad_ngram_file_is_refused_by_line(text, cause):
    with pytest.raises(InputError, match=f"own.txt.*{cause}"):
        OwnNgrams(text, "en", "own.txt")


def test_fading_needs_enough_scores_and_recovers():
    watch, states = FadingWatch(2.0), []
    for scores in ([0.5] * 10, [0.5] * 30, [2.0] * 60):
        watch.add(scores)
        states.append(watch.faded)
    assert states == [False, True, False]
