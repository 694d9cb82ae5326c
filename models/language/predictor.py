"""Word, letter and sentence prediction for one patient."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from models.arrays import Floats
from models.language.blend import Blend, Trust
from models.language.endings import Endings
from models.language.folders import rules_of
from models.language.general import LetterTrigram, WordModel, place_of, span_of
from models.language.neural import Adviser
from models.language.prediction import Prediction
from models.language.sayings import Sayings, current_sentence, likely_answers, whole_sentences
from models.language.spelling import Spelling
from models.language.text import START, capitals, fold, omissions, sentences
from models.language.withheld import Silenced, withheld_in

_ORDER = 3
# How many observations it takes for the counts to weigh as much as the model beneath, by length of context.
_INERTIA = (1000.0, 5.0, 2.0)
_NAMES = 0.02
_BUILT_WORDS = 0.05
_OWN_TRUST = Trust(0.4, 0.6, 0.7, inertia=3000.0)
# In characters, from the end of the patient's text: what is searched for sentences, and for spellings.
_LATEST = 500_000
_COMMONEST = 40_000
_SENTENCES = 8
# Of a question, for the neural model. A longer one would take it too long to read.
_QUESTION_READ = 80


class Counts:
    """Word n-gram counts. `most` limits the weight that any one order can take from the general model."""

    def __init__(self, most: float) -> None:
        self._most = most
        self._after: dict[tuple[str, ...], Counter[str]] = defaultdict(Counter)

    def add_sentence(self, words: Sequence[str]) -> None:
        for end, word in enumerate(words):
            if word == START:
                continue
            for length in range(min(end + 1, _ORDER)):
                self._after[tuple(words[end - length : end])][word] += 1

    def layers(self, context: Sequence[str]) -> Iterator[tuple[float, Counter[str]]]:
        """Yields a weight and the words that followed, for each length of context, shortest first."""
        for length in range(min(len(context) + 1, _ORDER)):
            if seen := self._after.get(tuple(context[len(context) - length :])):
                total = seen.total()
                yield min(self._most, total / (total + _INERTIA[length])), seen


@dataclass(frozen=True)
class OwnWords:
    """What is known of how one patient writes."""

    names: Sequence[str] = ()
    writing: str = ""
    """Imported from their files."""
    messages: str = ""
    """One on each line, the latest last."""
    answers: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """By question."""


class Predictor:
    """Predicts from a general model, with the patient's own words above it."""

    def __init__(self, language: str, general: WordModel, own: OwnWords, known: bool = True) -> None:
        """Lays the patient's own words over a general model.

        `known` is false where the general model may be of another language than the patient's.
        """
        self.language = language
        self.spelling = Spelling(language, known)
        self.spelling.learn(own.writing[-_LATEST:], own.names)
        self._model: WordModel
        self._model, self._letters, self._endings = shared_parts(general, language, known)
        text = f"{own.writing}\n{own.messages}".strip()
        if text:
            self._model = Blend(self._model, text, language, _OWN_TRUST)
        latest = text[-_LATEST:].partition("\n")[2] if len(text) > _LATEST else text
        self._sayings = Sayings(whole_sentences(latest, language))
        self._today = Counts(0.5)
        self._names = {
            word: 1 for name in own.names for part in sentences(name, language) for word in part[1:]
        }
        self._earlier = defaultdict(
            list, {fold(each, language): [*own.answers[each]] for each in own.answers}
        )
        self.learns = True
        """Off in a forecast, whose sentences are not the patient's."""
        self.adviser: Adviser | None = None
        """A neural model for `words`."""
        self._advised: tuple[str, Floats] | None = None
        self.expect_answer("")

    @property
    def words(self) -> list[str]:
        """The vocabulary, sorted. A prediction's words are a stretch of it."""
        return self._model.words

    def learn(self, message: str) -> None:
        if not self.learns:
            return
        for sentence in sentences(message, self.language):
            self._today.add_sentence(sentence)
        self._sayings.add(whole_sentences(message, self.language))
        if self._question:
            self._earlier[fold(self._question, self.language)].append(message)

    def expect_answer(self, question: str) -> None:
        """Favours the likely answers to a question, until it is called again.

        An empty question expects nothing.
        """
        self._question, self._expected = question, Counts(0.5)
        answers = likely_answers(question, self.language, self._earlier) if question else []
        kept = []
        for answer in answers:
            words = sentences(answer, self.language)[0]
            if all(self._may_suggest(words[:end], words[end]) for end in range(1, len(words))):
                self._expected.add_sentence(words)
                kept.append(answer)
        self._answers = Sayings(kept)

    def endings_of_sentence(self, finished: str, prefix: str) -> dict[str, float]:
        """Returns the likely endings of the sentence, each with the chance that the patient means it.

        Each starts with the word that begins with `prefix`.
        """
        written = len(before := current_sentence(finished, self.language))
        begun = before + prefix
        said, answers = (each.beginning_with(begun, _SENTENCES) for each in (self._sayings, self._answers))
        # Most of what anyone says is new, so what was said before counts half.
        found = {each: share / 2 for each, share in said.items()} | answers
        return {each[written:]: share for each, share in found.items() if " " in each[written:].strip()}

    def predict(self, finished: str, unfinished: str) -> Prediction:
        """Weighs the completions of `unfinished`. `finished` is the text before that word."""
        context = self._context(finished)
        return self._weighed(context, fold(unfinished, self.language), self._advice(finished, context))

    def _advice(self, finished: str, context: Sequence[str]) -> Floats | None:
        if not self.adviser:
            return None
        begun = self.spelling(capitals(current_sentence(finished, self.language), self.language)).strip()
        text = f"{self._question[-_QUESTION_READ:]}\n{begun}" if self._question else begun
        if not self._advised or self._advised[0] != text:
            if not (advice := self.adviser(text)):
                return None
            self._advised = (
                text,
                advice.factors(self._model.probabilities(context, slice(0, len(self.words)))),
            )
        return self._advised[1]

    def _weighed(self, context: Sequence[str], prefix: str, factors: Floats | None = None) -> Prediction:
        span = span_of(self.words, prefix)
        words = self.words[span]
        others = self._beyond_the_list(context, prefix)
        # Each layer takes its weight from all that lies beneath it.
        layers = [(_NAMES, self._names), *self._today.layers(context), *self._expected.layers(context)]
        beneath = 1.0
        added = defaultdict[str, float](float)
        for weight, seen in reversed(layers):
            if total := sum(seen.values()):
                for word in filter(lambda word: word.startswith(prefix), seen):
                    added[word] += beneath * weight * seen[word] / total
                beneath *= 1 - weight
        weights = beneath * self._model.probabilities(context, span)
        if factors is not None:
            weights *= factors[span]
        others = {word: beneath * weight for word, weight in others.items()}
        for word, weight in added.items():
            if (place := place_of(words, word)) is None:
                others[word] = others.get(word, 0.0) + weight
            else:
                weights[place] += weight
        return Prediction(prefix, words, weights, others, self._letters, omissions(self.language))

    def successors(self, finished: str, words: Iterable[str]) -> dict[str, tuple[str, float]]:
        """Returns, for each of some words that may come next, the likeliest after it and its probability."""
        context = self._context(finished)
        return {word: self._model.successor((*context, word)) for word in words}

    def _context(self, finished: str) -> tuple[str, ...]:
        return tuple(sentences(self.spelling(finished[-200:]), self.language)[-1][-4:])

    def _beyond_the_list(self, context: Sequence[str], prefix: str) -> dict[str, float]:
        found: dict[str, float] = {}
        for start in _with_one_omission(prefix, self.language):
            if self.words[span := span_of(self.words, start)]:
                found |= zip(self.words[span], self._model.probabilities(context, span).tolist(), strict=True)
        withheld = withheld_in(self.language)
        for word, share in self._endings.completions(prefix).items() if self._endings else ():
            if place_of(self.words, word) is None and not withheld.holds(context, word):
                found[word] = _BUILT_WORDS * share
        return found

    def _may_suggest(self, context: Sequence[str], word: str) -> bool:
        """Tells whether a word may be suggested.

        Someone else's question does not put a withheld one on offer.
        """
        if not withheld_in(self.language).holds(context, word):
            return True
        return self._weighed(context, word).of_word(word) > 0


def _with_one_omission(prefix: str, language: str) -> list[str]:
    """Returns what the prefix may stand for, if an apostrophe or an accent was left out of it."""
    apostrophes = [f"{prefix[:cut]}'{prefix[cut:]}" for cut in range(1, len(prefix))]
    accents = [
        prefix[:place] + chr(accented) + prefix[place + 1 :]
        for accented, bare in omissions(language).items()
        for place, letter in enumerate(prefix)
        if letter == bare
    ]
    return apostrophes + accents


@lru_cache(maxsize=3)
def shared_parts(
    general: WordModel, language: str, known: bool
) -> tuple[WordModel, LetterTrigram, Endings | None]:
    """Builds the parts of a predictor that are slow to build and the same for every patient."""
    silenced = Silenced(general, language)
    shares: Floats = silenced.probabilities((), slice(0, len(general.words)))
    commonest = [general.words[place] for place in np.argsort(-shares)[:_COMMONEST] if shares[place]]
    endings = Endings(commonest, language) if known and rules_of(language).shortest_stem else None
    return silenced, LetterTrigram(commonest), endings
