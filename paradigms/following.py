"""Decides a trial whose stimuli someone else presented: a recording, or another program's markers."""

from collections import Counter, defaultdict

from paradigms.interfaces import Choice, Evidence, Group, Reason
from paradigms.layout import neighbours_along
from paradigms.stopping import EvidenceAccumulator, Stopping


class FollowedTrial:
    """Learns the options and the rounds from the stimuli, since a marker stream announces neither.

    Under the dynamic rule it listens for as long as the other program goes on.
    """

    def __init__(self, stopping: Stopping, d_prime: float) -> None:
        self._stopping = stopping
        self._accumulator = EvidenceAccumulator(stopping, d_prime)
        self._options: dict[str, float] = {}
        self._round: list[frozenset[str]] = []
        self._rounds = 0
        self._lines: set[Group] = set()
        self._regrouped = False

    def observe(self, evidence: Evidence) -> Choice | None:
        group = frozenset(evidence.stimulus.symbols)
        if group in self._round and self._close_round():
            return self.finish()
        self._round.append(group)
        self._options |= dict.fromkeys(evidence.stimulus.symbols, 1.0)
        self._learn_layout(evidence.stimulus.symbols)
        self._accumulator.add(evidence)
        choice = None
        spent = self._round_is_complete() and self._close_round()
        if (self._rounds or self._regrouped) and len(self._options) > 1 and self._stopping.rule != "fixed":
            choice = self._accumulator.certain_choice(self._options)
        return choice or (self.finish() if spent else None)

    def finish(self) -> Choice:
        if len(self._options) < 2:
            return Choice(None, 0.0, self._accumulator.stimuli, Reason.TOO_FEW_OPTIONS)
        return self._accumulator.last_choice(self._options)

    def beliefs(self) -> dict[str, float]:
        return self._accumulator.beliefs(self._options)

    def _close_round(self) -> bool:
        """Returns whether that was the last round allowed."""
        self._round = []
        self._rounds += 1
        return self._stopping.rule != "dynamic" and self._rounds >= self._stopping.rounds

    def _learn_layout(self, group: Group) -> None:
        """Learns which cells are neighbours from a row or a column, which lists its cells in order.

        Groups that keep changing tell nothing of places.
        """
        if group in self._lines or self._regrouped:
            return
        self._lines.add(group)
        self._regrouped = max(Counter(symbol for line in self._lines for symbol in line).values()) > 2
        self._accumulator.place({} if self._regrouped else neighbours_along(self._lines))

    def _round_is_complete(self) -> bool:
        """Tells whether every option has been shown equally often, and no two always together."""
        shown: dict[str, tuple[int, ...]] = defaultdict(tuple)
        for place, group in enumerate(self._round):
            for symbol in group:
                shown[symbol] += (place,)
        if len(shown) < len(self._options) or len(set(shown.values())) < len(shown):
            return False
        counts = {len(places) for places in shown.values()}
        # Symbols shown one by one look complete at any point of the first round; only a repeat ends that.
        return len(counts) == 1 and (self._rounds > 0 or counts != {1})
