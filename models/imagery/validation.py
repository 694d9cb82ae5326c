"""Picks the pair of classes, and cross-validates the whole search, that pick included."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from scipy import special

from models.arrays import Flags, Floats, Ints
from models.erp.validation import area_under_curve
from models.imagery.hybrid import Hybrid
from models.imagery.relaxing import RelaxingSearch, beyond
from models.imagery.search import Found, Search, evidence_of
from models.two_class import class_folds

# Two movements are safer from sleep and from the eyes, so relaxing must lead by this log-likelihood.
_MOVEMENTS_START = 2.0
# The best of several movements is partly lucky. Where only one works, all together keep about half its merit.
_TOGETHER_SHARE = 0.7


@dataclass(frozen=True)
class Pick:
    """A pair of classes with its decoder."""

    pair: tuple[int, int]
    found: Found
    search: Search
    searched: Flags
    """The trials that the search holds."""
    used: Flags
    """The trials on either side. Against relaxing, other movements may stand with the pair's own."""
    second: Flags
    """For every trial, as are the two before."""

    @property
    def decoder(self) -> Hybrid:
        """The decoder that was found, in the form that reads all channels."""
        if isinstance(self.search, RelaxingSearch):
            return self.found.decoder.behind(self.search.projection)
        return self.found.decoder

    def rows(self, among: Flags) -> Ints:
        """Returns where the search holds those of these trials that are used."""
        return np.flatnonzero((among & self.used)[self.searched])


@dataclass(frozen=True)
class Pairs:
    """The pairs of classes that compete: any two movements, and moving against relaxing."""

    classes: Ints
    movements: Search | None
    """Of all trials but those of `rest`."""
    hands: tuple[int, ...] = ()
    """The classes of the left and the right hand."""
    rest: int = -1
    relaxing: RelaxingSearch | None = None
    with_rest: Flags | None = None
    """The trials that `relaxing` holds."""

    @property
    def folds(self) -> Ints:
        """The fold of each trial.

        Every fold has trials of every pair, also where only some recordings have relaxing.
        """
        if self.with_rest is None:
            return class_folds(self.classes)
        return class_folds(2 * self.classes + self.with_rest)

    def best(self, among: Flags) -> Pick:
        """Returns the pair that these trials speak for."""
        picks = [pick for pick in (self._two_movements(among), self._against_rest(among)) if pick]
        usual, rival = picks[0], picks[-1]
        trials = len(usual.rows(among))
        lead = evidence_of(rival.found.merit, trials) - evidence_of(usual.found.merit, trials)
        if lead <= _MOVEMENTS_START or self.relaxing is None:
            return usual
        # A pair that the verdict would refuse must not displace one that may work.
        refused = self.relaxing.eyes_do_as_well(
            rival.rows(among), rival.second[among & rival.used], rival.found
        )
        return usual if refused else rival

    def _two_movements(self, among: Flags) -> Pick | None:
        if self.movements is None:
            return None
        moving = self.classes != self.rest
        picks = [
            self._fit(self.movements, moving, among, pair, np.isin(self.classes, pair), pair[1:])
            for pair in combinations(np.unique(self.classes[moving]).tolist(), 2)
        ]
        return max(picks, key=lambda pick: pick.found.merit)

    def _against_rest(self, among: Flags) -> Pick | None:
        """Picks the best movement against relaxing.

        The others help to train it, unless they look different.
        """
        search, searched = self.relaxing, self.with_rest
        if search is None or searched is None:
            return None
        movements = np.setdiff1d(self.classes[searched], [self.rest]).tolist()
        picks = [
            self._fit(search, searched, among, pair, searched & np.isin(self.classes, pair), pair[1:])
            for pair in ((min(own, self.rest), max(own, self.rest)) for own in movements)
        ]
        alone = max(picks, key=lambda pick: pick.found.merit)
        if len(movements) == 1:
            return alone
        second = movements if alone.pair[0] == self.rest else [self.rest]
        together = self._fit(search, searched, among, alone.pair, searched, second)
        return together if together.found.merit >= _TOGETHER_SHARE * alone.found.merit else alone

    def _fit(
        self,
        search: Search,
        searched: Flags,
        among: Flags,
        pair: tuple[int, int],
        used: Flags,
        second_classes: Sequence[int],
    ) -> Pick:
        second = np.isin(self.classes, second_classes)
        found = search.fit(np.flatnonzero((among & used)[searched]), second[among & used], pair == self.hands)
        return Pick(pair, found, search, searched, used, second)


@dataclass(frozen=True)
class HeldOut:
    """Cross-validated scores of the trials that belonged to their fold's pair of classes."""

    second: Flags
    """Against relaxing, the second class is the moving one."""
    scores: dict[str, Floats]
    """By output. `driving` is whichever each fold chose; `eye shift` and `eye power` exist where checked."""
    kinds: Ints
    """How many movements stood against relaxing in each trial's fold, or 0 for two movements."""
    visual: Floats
    """From the back of the head alone, for the trials of a kind above 0. Empty if it has no channels."""

    def auc_and_p(self, scores: Floats) -> tuple[float, float]:
        return _rank_test(scores, self.second, self.kinds)

    def accuracy(self, scores: Floats) -> float:
        """Returns the share of right trials.

        Against relaxing both classes count alike, though one may have three times the trials.
        """
        right = (scores > 0) == self.second
        shares = np.ones(len(scores))
        for kind in np.unique(self.kinds[self.kinds > 0]):
            own = self.kinds == kind
            for side in (own & self.second, own & ~self.second):
                shares[side] = own.sum() / (2 * side.sum())
        return float(np.average(right, weights=shares))

    @property
    def visual_p(self) -> float:
        """Tests whether the back of the head alone tells moving from relaxing."""
        relaxing = self.kinds > 0
        return (
            _rank_test(self.visual, self.second[relaxing], self.kinds[relaxing])[1]
            if self.visual.size
            else 1.0
        )

    @property
    def p_beyond_visual(self) -> float:
        """Tests the driving scores, less what the back of the head predicts of them."""
        scores = self.scores["driving"].copy()
        relaxing = self.kinds > 0
        discount = 1.0
        if self.visual.size:
            scores[relaxing], discount = beyond(scores[relaxing], self.visual, self.second[relaxing])
        share = 1 - (1 - discount) * relaxing.mean()
        return float(special.ndtr(share * special.ndtri(self.auc_and_p(scores)[1])))


def _rank_test(scores: Floats, second: Flags, kinds: Ints) -> tuple[float, float]:
    """Returns the AUC and `cross_validated_p`, comparing only trials of the same kind (van Elteren's test).

    The kinds differ in their shares of the classes, so across them a drift could pass for a class.
    """
    aucs, precisions = [], []
    for own in (kinds == kind for kind in np.unique(kinds)):
        hits, others = int(second[own].sum()), int((~second[own]).sum())
        aucs.append(area_under_curve(scores[own], second[own]))
        precisions.append(12 * hits * others / (2 * (hits + others + 1)))
    auc = float(np.average(aucs, weights=precisions))
    return auc, float(special.ndtr((0.5 - auc) * np.sqrt(sum(precisions))))


def cross_validate(pairs: Pairs, after_fold: Callable[[], None]) -> HeldOut:
    folds = pairs.folds
    seconds = []
    kinds = []
    visual: list[Floats] = [np.empty(0)]
    scores: dict[str, list[Floats]] = {}
    for fold in np.unique(folds):
        known = folds != fold
        pick = pairs.best(known)
        search = pick.search
        decoder = pick.found.decoder
        training, held = pick.rows(known), pick.rows(~known)
        taught, second = pick.second[known & pick.used], pick.second[~known & pick.used]
        outputs = search.outputs(decoder, held)
        outputs["driving"] = outputs[decoder.drive]
        if search.checks_eyes:
            outputs["eye shift"], outputs["eye power"] = search.eye_scores(training, taught, held, decoder)
        sign = -1 if pick.pair[1] == pairs.rest else 1
        kind = 0
        if isinstance(search, RelaxingSearch):
            kind = len(np.unique(pairs.classes[pick.used])) - 1
            if (seen := search.visual_scores(training, taught, held)) is not None:
                visual.append(sign * seen)
        for name, values in outputs.items():
            scores.setdefault(name, []).append(sign * values)
        seconds.append(second if sign > 0 else ~second)
        kinds.append(np.full(len(held), kind))
        after_fold()
    return HeldOut(
        np.concatenate(seconds),
        {name: np.concatenate(parts) for name, parts in scores.items()},
        np.concatenate(kinds),
        np.concatenate(visual),
    )
