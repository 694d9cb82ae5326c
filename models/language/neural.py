"""A language model in a GGUF file, run by llama.cpp, and how its next token weighs on the vocabulary."""

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import takewhile
from pathlib import Path

import numpy as np

from models.arrays import Floats, Ints
from models.errors import InputError
from models.language.folders import language_lines
from models.language.text import capitals
from models.translation import _

# The dictionary keeps the other half, so the worst model costs a word one bit.
_SHARE = 0.5
_EXAMPLES = 5
_MOST_TOKENS = 512
# Each line begins with this, so that its first word follows a space like any other.
_DASH = "-"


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


class NeuralModel:
    """An `Adviser` for one vocabulary. It keeps what it has read, so a further word costs one pass."""

    def __init__(self, path: Path, words: Sequence[str], language: str, known: bool = True) -> None:
        """Loads the model. Without `known`, we have no sentences to show it in the patient's language."""
        from cyllama.llama import llama_cpp as llama

        llama.disable_logging()
        llama.ggml_backend_load_all()
        llama.llama_backend_init()
        # cyllama 0.2.18 asks the model for a figure that only its vocabulary has.
        mended = type("Model", (llama.LlamaModel,), {"n_vocab": property(lambda it: it.get_vocab().n_vocab)})
        wishes = llama.LlamaContextParams()
        wishes.n_ctx = _MOST_TOKENS
        # Two cores stay with the engine and the display.
        wishes.n_threads = wishes.n_threads_batch = min(4, max(1, (os.cpu_count() or 1) - 2))
        try:
            self._model = mended(str(path), verbose=False)
            self._context = llama.LlamaContext(self._model, wishes, verbose=False)
        except (OSError, ValueError, RuntimeError) as error:
            raise InputError(
                _("{file} could not be run. It may be damaged, or too large.").format(file=path.name)
            ) from error
        self._batch, self._vocabulary = llama.llama_batch_get_one, self._model.get_vocab()
        talk = language_lines(language, "talk.txt") if known else []
        self._examples = talk[:: len(talk) // _EXAMPLES + 1]
        self._read = list[int]()
        forms = (words, [capitals(w[0], language) + w[1:] for w in words])
        skipped = len(self._tokens(_DASH))
        self._first_tokens = np.array(
            [[self._tokens(f"{_DASH} {word}")[skipped:][0] for word in each] for each in forms], np.int32
        )
        self("")

    def __call__(self, text: str) -> Advice:
        lines = [f"{_DASH} {line}".rstrip() for line in [*self._examples, *text.split("\n")]]
        tokens = self._tokens("\n".join(lines))[-_MOST_TOKENS:]
        pairs = zip(self._read, tokens[:-1], strict=False)
        kept = len(list(takewhile(lambda pair: pair[0] == pair[1], pairs)))
        self._context.memory_seq_rm(0, kept, -1)
        self._context.decode(self._batch(tokens[kept:], kept))
        self._read = tokens
        logits = np.array(self._context.get_logits_ith(-1))
        shares = np.nan_to_num(np.exp(logits - logits.max()))
        return Advice(self._first_tokens, shares / (shares.sum() or 1.0))

    def _tokens(self, text: str) -> list[int]:
        return list(self._vocabulary.tokenize(text, True, False))
