"""How likely each key, each suggested word and each suggested sentence is to be wanted next."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from models.language.lookalikes import END, Lookalikes, lookalikes_in
from models.language.prediction import Prediction
from models.language.predictor import Predictor
from models.language.text import capitals, fold, is_word, unfinished_word
from paradigms.applications.hindsight import Hindsight, WordEvidence
from paradigms.symbols import SPACE, text_of, word_symbol

# A suggestion may be overlooked. So one that was passed over weighs this share, and stays if that is enough.
_OVERLOOKED = 0.15
# This much is spread evenly, so that no key is ever out of reach.
_FLOOR = 0.04
_SENTENCE_END = 0.04
# A sentence takes longer to read than a word, and a word's place.
_SENTENCE_WORTH_READING = 0.04
_MOST_SENTENCES = 4
# What the counts say of a second word is taken with this much doubt.
_PAIR_TRUST = 0.7


@dataclass(frozen=True)
class Expectations:
    """What the language model makes of a draft."""

    prior: dict[str, float]
    """Of the keys and the suggestions' cells. It adds up to 1."""
    suggested: dict[str, str]
    """Each suggestion's cell, and its folded text."""
    chances: dict[str, float]
    """Of each suggestion's cell, on the language model's scale."""

    def after(self, trial: Hindsight, before: WordEvidence, language: str) -> WordEvidence:
        """Returns what is known of the word once that trial has added a letter to it."""
        passed_over = before.passed_over.union(self.suggested.values())
        if not trial.likelihoods:
            return WordEvidence(passed_over=passed_over)
        keys = {END if key == SPACE else fold(key, language): each for key, each in trial.likelihoods.items()}
        missed = {text: self.chances[cell] * trial.likelihoods[cell] for cell, text in self.suggested.items()}
        return WordEvidence((*before.keys, keys), passed_over, missed)


def lookalikes_for(predictor: Predictor) -> Lookalikes:
    """Returns the predictor's words by their letters. The first call takes a moment."""
    return lookalikes_in(predictor.words, _letters_of)


def _letters_of(word: str) -> str:
    return word.replace("'", "")


def expectations(
    predictor: Predictor, text: str, keys: Sequence[str], suggestions: int, evidence: WordEvidence
) -> Expectations:
    """Weighs the next selection. Only a suggestion can mend a letter, so without any the letters stand."""
    language = predictor.language
    typed = unfinished_word(text)
    finished = text.removesuffix(typed)
    passed_over = evidence.passed_over
    overlooked = dict.fromkeys(passed_over, _OVERLOOKED)
    prediction = predictor.predict(finished, typed).scaled(overlooked)
    rivals: dict[str, float] = {}
    if suggestions and evidence.keys:
        anything = predictor.predict(finished, "").scaled(overlooked)
        lookalikes = lookalikes_for(predictor).of(anything, prediction.prefix, evidence.keys)
        rivals = evidence.rivals(lookalikes, prediction.total)
        prediction = prediction.plus(rivals)
    chances = _suggestions(predictor, prediction, finished, suggestions, passed_over)
    lower_case = not any(key.isupper() for key in keys)
    weights, suggested = {}, {}
    for each in sorted(chances):
        kept = typed if each.startswith(prediction.prefix) else ""
        rest = each[len(prediction.prefix) :] if kept else each
        cell = word_symbol(kept + (rest if lower_case else capitals(rest, language)))
        weights[cell], suggested[cell] = (1 - _OVERLOOKED) * chances[each], each
    of_cells = dict(weights)
    prediction = prediction.scaled(dict.fromkeys(chances, _OVERLOOKED))
    written_on = _next_letters(prediction, rivals)
    for key in keys:
        letters = fold(text_of(key), language)
        if key == SPACE:
            weights[key] = prediction.of_ending()
        elif is_word(prediction.prefix + letters):
            weights[key] = prediction.of_continuing(letters) + written_on[letters]
        else:
            weights[key] = _SENTENCE_END * prediction.of_ending()
    total = sum(weights.values()) or 1.0
    prior = {cell: (1 - _FLOOR) * weight / total + _FLOOR / len(weights) for cell, weight in weights.items()}
    return Expectations(prior, suggested, of_cells)


def _next_letters(prediction: Prediction, rivals: Collection[str]) -> defaultdict[str, float]:
    """Returns the weight of each letter for a patient who writes on as if no letter had been wrong."""
    weights = defaultdict[str, float](float)
    for word in rivals:
        if not (letters := _letters_of(word)).startswith(prediction.prefix):
            weights[letters[len(prediction.prefix) :][:1]] += prediction.of_word(word)
    return weights


def _suggestions(
    predictor: Predictor, prediction: Prediction, finished: str, count: int, passed_over: Collection[str]
) -> dict[str, float]:
    """Returns sentences, words and pairs of words, each with its weight on the prediction's scale."""
    if not count:
        return {}
    endings = predictor.endings_of_sentence(finished, prediction.prefix)
    worth_it = {
        ending: share * prediction.total * (_OVERLOOKED if ending in passed_over else 1.0)
        for ending, share in endings.items()
        if share >= _SENTENCE_WORTH_READING
    }
    sentences = _best(worth_it, min(_MOST_SENTENCES, count // 2))
    words = {word: prediction.of_word(word) for word in prediction.likeliest(count, ())}
    pairs = {
        pair: _PAIR_TRUST * share * words[word]
        for word, (second, share) in predictor.successors(finished, words).items()
        if second and (pair := f"{word} {second}") not in passed_over and pair not in sentences
    }
    chosen = _best(words | _best(pairs, count // 3), count - len(sentences))
    for pair in pairs.keys() & chosen.keys():
        chosen[pair.partition(" ")[0]] -= pairs[pair]
    return chosen | sentences


def _best(weights: Mapping[str, float], count: int) -> dict[str, float]:
    return dict(sorted(weights.items(), key=lambda item: -item[1])[:count])
