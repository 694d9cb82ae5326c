"""How likely each key and each suggested word is to be wanted next."""

from collections.abc import Collection, Sequence

from models.language.predictor import Predictor
from models.language.text import capitals, fold, is_word, unfinished_word
from paradigms.symbols import SPACE, text_of, word_symbol

# A suggested word may be overlooked and spelt out instead.
_OVERLOOKED = 0.15
# This much is spread evenly, so that no key is ever out of reach.
_FLOOR = 0.04
_SENTENCE_END = 0.04


def expectations(
    predictor: Predictor, text: str, keys: Sequence[str], suggestions: int, passed_over: Collection[str]
) -> tuple[dict[str, float], list[str]]:
    """Probabilities of the keys and word cells that add up to 1, and the suggested words, folded."""
    language, typed = predictor.language, unfinished_word(text)
    prediction = predictor.predict(text.removesuffix(typed), typed)
    prediction = prediction.scaled(dict.fromkeys(passed_over, _OVERLOOKED))
    words = sorted(prediction.likeliest(suggestions, passed_over))
    lower_case = not any(key.isupper() for key in keys)
    weights = {}
    for word in words:
        rest = word[len(prediction.prefix) :]
        cell = word_symbol(typed + (rest if lower_case else capitals(rest, language)))
        weights[cell] = (1 - _OVERLOOKED) * prediction.of_word(word)
    prediction = prediction.scaled(dict.fromkeys(words, _OVERLOOKED))
    for key in keys:
        letters = fold(text_of(key), language)
        if key == SPACE:
            weights[key] = prediction.of_ending()
        elif is_word(prediction.prefix + letters):
            weights[key] = prediction.of_continuing(letters)
        else:
            weights[key] = _SENTENCE_END * prediction.of_ending()
    total = sum(weights.values()) or 1.0
    return {
        cell: (1 - _FLOOR) * weight / total + _FLOOR / len(weights) for cell, weight in weights.items()
    }, words
