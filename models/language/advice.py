"""How a neural model's next token weighs on the words of a dictionary."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from models.arrays import Floats, Ints

# The dictionary keeps the other half, so the worst model costs a word one bit.
_SHARE = 0.5


@dataclass(frozen=True)
class Advice:
    """What one pass of the model says. Words that begin with one token share it as the dictionary would."""

    first_tokens: Ints
    """Of each word: a row for its small and one for its capital first letter."""
    token_shares: Floats

    def factors(self, shares: Floats) -> Floats:
        """Returns a factor for each of the dictionary's probabilities. A word that weighs 0 still does."""
        gains = np.zeros(len(shares))
        for tokens in self.first_tokens:
            gains += self.token_shares[tokens] / (np.bincount(tokens, shares)[tokens] + 1e-30)
        total = float(gains @ shares)
        return 1 - _SHARE + _SHARE * gains * shares.sum() / total if total > 0 else np.ones(len(shares))


Adviser = Callable[[str], Advice | None]
"""Takes the lines so far, of which the last goes on. None if no answer is ready."""
