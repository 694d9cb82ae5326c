"""Rapid serial visual presentation: one option at a time in one place, so the eyes need not move."""

from collections import deque
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import chain, islice

import numpy as np

from paradigms.interfaces import Board, Group, Offer
from paradigms.visual_erp.flashing import FlashingParadigm
from paradigms.visual_erp.orders import singly

FEW = 8
_GAP = 6


@dataclass(frozen=True)
class RsvpBoard(Board):
    """The options of a letter stream."""

    options: tuple[str, ...]
    font: str
    labels: Mapping[str, str]


class RsvpParadigm(FlashingParadigm):
    """Shows one option at a time, the likelier ones more often."""

    def _groups(self, offer: Offer, random: np.random.Generator) -> Iterator[Group]:
        self.board = RsvpBoard(tuple(offer.prior), self._settings.font, offer.labels)
        if len(offer.prior) <= FEW:
            return chain.from_iterable(islice(singly(offer.prior, random), self._rounds_of_singles()))
        slots = self._most_rounds * len(offer.prior)
        if self._tells:
            return self._by_information_gain({}, 1, slots, random)
        return islice(self._by_belief(list(offer.prior), random), slots)

    def _by_belief(self, options: list[str], random: np.random.Generator) -> Iterator[Group]:
        """Yields options, the likely ones more often, since a whole alphabet takes ten seconds."""
        recent: deque[int] = deque(maxlen=_GAP)
        while True:
            weights = np.array(list(self.beliefs().values()))
            # The floor brings every option back, however the evidence has gone.
            weights = weights / max(weights.sum(), 1e-300) + 0.1 / len(options)
            weights[list(recent)] = 0
            recent.append(int(random.choice(len(options), p=weights / weights.sum())))
            yield (options[recent[-1]],)
