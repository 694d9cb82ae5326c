"""Finds the words that the patient may mean if one of the keys so far was wrong."""

from collections.abc import Callable, Mapping, Sequence
from math import prod
from typing import TypeAlias

import numpy as np

from models.language.prediction import Prediction

KeyLikelihoods: TypeAlias = Mapping[str, float]
"""For one trial: how well each key fits its evidence, where the chosen key has 1."""

END = "\0"
"""Stands among the keys for the end of the word."""
_LONGEST = 16
# The rest weigh too little to be suggested or to move a key's prior.
_LIKELIEST = 200


class Lookalikes:
    """A vocabulary as a table of keys, in which all words are weighed against the evidence at once."""

    def __init__(self, words: Sequence[str], keys_of: Callable[[str], str]) -> None:
        self.words = words
        self.keys_of = keys_of
        spelt = [keys_of(word) for word in words]
        self._keys = sorted({END, *"".join(spelt)})
        points = np.array(spelt, f"U{_LONGEST}").view(np.uint32).reshape(len(words), _LONGEST)
        places = np.zeros(ord(self._keys[-1]) + 1, np.min_scalar_type(len(self._keys)))
        places[[ord(key) for key in self._keys]] = range(len(self._keys))
        self._columns = np.ascontiguousarray(places[points].T)

    def of(self, prediction: Prediction, entered: str, trials: Sequence[KeyLikelihoods]) -> dict[str, float]:
        """Returns the likeliest words that do not begin with `entered`, each weighed by its likelihood.

        `prediction` is of the whole vocabulary, and `trials` has one entry for each key that was entered.
        """
        if not 0 < len(entered) == len(trials) <= _LONGEST:
            return {}
        likelihoods, as_entered = np.ones(len(self.words)), np.ones(len(self.words), bool)
        for column, chosen, trial in zip(self._columns, entered, trials, strict=False):
            likelihoods *= np.array([trial.get(key, 0.0) for key in self._keys])[column]
            as_entered &= column == (self._keys.index(chosen) if chosen in self._keys else -1)
        weights = np.where(as_entered, 0.0, prediction.weights * likelihoods)
        best = np.flatnonzero(weights)
        if len(best) > _LIKELIEST:
            best = best[np.argpartition(-weights[best], _LIKELIEST)[:_LIKELIEST]]
        found = {self.words[place]: float(weights[place]) for place in np.sort(best).tolist()}
        for word, weight in prediction.others.items():
            keys = self.keys_of(word).ljust(len(entered), END)
            likelihood = prod(trial.get(key, 0.0) for key, trial in zip(keys, trials, strict=False))
            if weight * likelihood and not keys.startswith(entered):
                found[word] = weight * likelihood
        return found


_latest: list[Lookalikes] = []


def lookalikes_in(words: Sequence[str], keys_of: Callable[[str], str]) -> Lookalikes:
    """Returns the table of that vocabulary. It is kept, since a forecast makes many spellers."""
    if not _latest or _latest[0].words is not words or _latest[0].keys_of is not keys_of:
        _latest[:] = [Lookalikes(words, keys_of)]
    return _latest[0]
