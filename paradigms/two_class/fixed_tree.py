"""The select/reject tree that never changes, for patients who know it by heart."""

from dataclasses import replace

from paradigms.interfaces import Choice, Evidence, Offer, Reason
from paradigms.tree import reading_order
from paradigms.two_class.paradigm import TwoClassParadigm, bar_level, likelier_class


class FixedTreeParadigm(TwoClassParadigm):
    """Offers a group's first half, then its second. Rejecting both leads one level back."""

    def begin(self, offer: Offer, start_s: float) -> None:
        super().begin(offer, start_s)
        self.board = replace(self.board, prompt="")
        if self._turns:
            self._path = [tuple(reading_order(offer.prior))]
            self._half = 0
            self._offer_half(start_s)

    def observe(self, evidence: Evidence) -> Choice | None:
        if not (self._turns and evidence.final):
            return super().observe(evidence)
        self._count += 1
        self.board = replace(self.board, level=None)
        level = bar_level(evidence.score, self._d_prime)
        offered = self._sides[1]
        if level is not None and level > self.board.threshold:
            # An irreversible option is offered once more on its own.
            if len(offered) == 1 and (offered[0] not in self._offer.irreversible or len(self._path[-1]) == 1):
                return Choice(offered[0], likelier_class(evidence.score or 0.0, self._d_prime), self._count)
            self._path = [*self._path, offered]
            self._half = 0
        elif level is not None and level < -self.board.threshold:
            if self._half or len(self._path[-1]) == 1:
                self._path = self._path[:-1]
                self._half = 0
            else:
                self._half = 1
        if not self._path or self._count >= self._most_turns:
            return Choice(None, 0.0, self._count, Reason.UNCLEAR if self._path else Reason.IDLE)
        self._offer_half(self._after(evidence))
        return None

    def beliefs(self) -> dict[str, float]:
        return dict.fromkeys(self._sides[1], 1 / len(self._sides[1])) if self._turns else {}

    def _offer_half(self, due_s: float) -> None:
        group = self._path[-1]
        middle = (len(group) + 1) // 2
        self._cue(((), group[middle:] if self._half else group[:middle]), due_s, shown=True)
