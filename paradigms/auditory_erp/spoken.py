"""Spoken yes and no: the patient listens for the very word that they mean."""

from collections.abc import Iterator, Sequence
from itertools import islice

import numpy as np

from paradigms.auditory_erp.listening import Beat, ListeningParadigm, halves
from paradigms.auditory_erp.orders import spaced_rounds
from paradigms.interfaces import Board, Group, Offer
from paradigms.sounds import LEFT, MIDDLE, RIGHT, Sound, speech
from paradigms.symbols import HELP, MORE, NO, YES

ANSWERS = (YES, NO, HELP, MORE)
WORDS_PER_ROUND = 6
CALIBRATION_ROUNDS = 10
_SIDES = (LEFT, RIGHT, MIDDLE, MIDDLE, LEFT, RIGHT)
_NAMES = ("yes", "no", "help", "more", "idle1", "idle2")


class SpokenParadigm(ListeningParadigm):
    """Offers Yes and No as spoken words. Any other choice is put as questions: is it one of these?"""

    def _make_keys(self) -> Sequence[Sound]:
        # Two words that mean nothing keep the answer rare.
        texts = [
            *(self._words.labels[answer] for answer in ANSWERS),
            *self._words.prompts["idle_words"].split(),
        ]
        return [
            Sound("word", f"word-{name}", 0.35, side, text=text)
            for name, side, text in zip(_NAMES, _SIDES, texts, strict=True)
        ]

    @property
    def board(self) -> Board:
        return self._captioned([key.text for key in self.keys], (2, 2))

    def _assign(self, offer: Offer, options: Group) -> list[Group]:
        others = tuple(option for option in options if option not in (YES, NO, HELP))
        call = (HELP,) if HELP in options else ()
        if YES in options:
            return [(YES,), (NO,), call, others, (), ()]
        first, second = halves(offer, others) if len(others) > 1 else (others, ())
        return [first, second, call, (), (), ()]

    def introduction(self) -> list[Sound]:
        more = self.keys[ANSWERS.index(MORE)]
        return [*super().introduction(), speech(self._words.prompts["behind_more"]), more]

    def _echo(self, key: int) -> list[Sound]:
        return [speech(self.keys[key].text)]

    def _was_put(self, key: int, option: str) -> bool:
        """Tells whether the option was put to the patient.

        No to one thing is not Yes to another, where that would be said aloud.
        """
        return key != ANSWERS.index(NO) or option == NO or option not in self._offer.irreversible

    def cue(self, offer: Offer, option: str) -> list[Sound]:
        """Returns a cue for Yes or No only. A letter takes several answers, so no one word is its sound."""
        return super().cue(offer, option) if option in ANSWERS else []

    def _legend(self) -> list[Sound]:
        if self._groups[0] == (YES,):
            return []
        names = self._named(0, self._groups[0])
        return [speech(f"{names}?")]

    def _beats(self, random: np.random.Generator) -> tuple[Iterator[Beat], int]:
        most = WORDS_PER_ROUND * (CALIBRATION_ROUNDS if self._calibrating else self._rounds)
        order = islice(spaced_rounds(WORDS_PER_ROUND, 2, random), most)
        return (
            (slot * self._settings.word_soa_s, self.keys[key], key) for slot, key in enumerate(order)
        ), most
