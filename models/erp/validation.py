"""Cross-validation of ERP decoders by whole trials, the AUC, and a permutation test against chance."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import compress

import numpy as np
from scipy import stats

from models.arrays import Flags, Floats, Ints, Names
from models.erp.covariance import whitener
from models.erp.scorer import Scorer
from models.errors import InputError
from models.translation import _

FOLDS = 5
PERMUTATIONS = 999
_MOST_UNCHANGED = 0.005


@dataclass(frozen=True)
class LabelledEpochs:
    """Epochs in the order of their stimuli. Trials are numbered from 0 across all recordings."""

    epochs: Floats
    targets: Flags
    trials: Ints
    onsets_s: Floats
    """On one time line, with recordings too far apart to overlap."""
    symbols: tuple[tuple[str, ...], ...]
    length_s: float
    sounds: Names = field(default_factory=lambda: np.empty(0, str))
    """Empty unless the stimuli were sounds."""

    @property
    def subclasses(self) -> Names:
        """The identity of each stimulus: its sound, or else the cells that it lit."""
        return self.sounds if len(self.sounds) else np.array([" ".join(cells) for cells in self.symbols])

    def only(self, rows: Flags) -> "LabelledEpochs":
        symbols = tuple(compress(self.symbols, rows))
        sounds = self.sounds[rows] if len(self.sounds) else self.sounds
        return LabelledEpochs(
            self.epochs[rows],
            self.targets[rows],
            self.trials[rows],
            self.onsets_s[rows],
            symbols,
            self.length_s,
            sounds,
        )

    def joined(self, later: "LabelledEpochs") -> "LabelledEpochs":
        return LabelledEpochs(
            np.concatenate([self.epochs, later.epochs]),
            np.concatenate([self.targets, later.targets]),
            np.concatenate([self.trials, later.trials + self.trials.max() + 1]),
            np.concatenate([self.onsets_s, later.onsets_s + self.onsets_s.max() + self.length_s]),
            self.symbols + later.symbols,
            self.length_s,
            np.concatenate([self.sounds, later.sounds]),
        )

    @property
    def soa_s(self) -> float:
        return float(np.median(np.diff(self.onsets_s)))

    def folds(self) -> Ints:
        return trial_folds(self.trials, FOLDS)

    def splits(self) -> Iterator[tuple[Flags, Flags]]:
        """Yields each fold's training and held-out epochs, which share no sample."""
        folds = self.folds()
        for fold in np.unique(folds):
            held = folds == fold
            first, last = self.onsets_s[held][[0, -1]]
            yield (self.onsets_s <= first - self.length_s) | (self.onsets_s >= last + self.length_s), held

    def membership(self, trial: int) -> tuple[Flags, int] | None:
        """Returns which stimuli showed each symbol, and the target's row.

        It returns None if the labels name no single symbol.
        """
        inside = np.flatnonzero(self.trials == trial)
        alphabet = sorted({symbol for index in inside for symbol in self.symbols[index]})
        if len(alphabet) < 2:
            return None
        shown = np.array([[symbol in self.symbols[index] for index in inside] for symbol in alphabet])
        matches = np.flatnonzero((shown == self.targets[inside]).all(axis=1))
        return (shown, int(matches[0])) if len(matches) == 1 else None


def trial_folds(trials: Ints, folds: int) -> Ints:
    """Returns each epoch's fold, in runs of whole trials.

    A single trial, as in an oddball, is cut into stretches.
    """
    numbers, places = np.unique(trials, return_inverse=True)
    if len(numbers) == 1:
        return np.arange(len(trials)) * folds // len(trials)
    return np.asarray(places * min(folds, len(numbers)) // len(numbers))


def out_of_fold_scores(data: LabelledEpochs, train: Callable[[LabelledEpochs], Scorer]) -> Floats:
    """Scores each epoch with a decoder that never saw its trial; NaN where that decoder would not use it."""
    scores = np.full(len(data.targets), np.nan)
    for training, held in data.splits():
        scorer = train(data.only(training))
        epochs = data.epochs[held]
        scores[held] = np.where(scorer.guard.usable(epochs), scorer(epochs, data.subclasses[held]), np.nan)
    return scores


def area_under_curve(scores: Floats, targets: Flags) -> float:
    """Returns the ROC AUC: the chance that a target outscores a non-target. Missing scores are left out."""
    present = np.isfinite(scores)
    ranks = stats.rankdata(scores[present])
    targets = targets[present]
    hits, others = int(targets.sum()), int((~targets).sum())
    return float((ranks[targets].sum() - hits * (hits + 1) / 2) / (hits * others)) if hits and others else 0.5


def auc_lower_bound(auc: float, hits: int, others: int) -> float:
    """Returns the AUC's one-sided 95 % lower bound, with Hanley and McNeil's standard error."""
    two_hits, two_others = auc / (2 - auc), 2 * auc**2 / (1 + auc)
    variance = auc * (1 - auc) + (hits - 1) * (two_hits - auc**2) + (others - 1) * (two_others - auc**2)
    return float(auc - 1.645 * np.sqrt(max(variance, 0.0) / (hits * others)))


def permutation_p_value(data: LabelledEpochs, clean: Floats, batches: int = 1) -> float:
    """Tests by permutation how often relabelled responses agree between folds as well as the true ones.

    Shuffling labels under fixed out-of-fold scores would be too lenient, since each fold's scores depend on
    the other folds' labels. So a linear decoder is fitted anew for each relabelling. Its whitening uses no
    labels, which reduces the whole cross-validation to products of the folds' mean responses.

    Further `batches` are drawn only if nothing in the first was as good.
    """
    spatial = whitener(clean) @ clean
    white = (spatial @ whitener(np.swapaxes(spatial, 1, 2))).reshape(len(clean), -1).astype(np.float32)
    folds = data.folds()
    unbroken = data.trials.max() == 0
    units = folds if unbroken else data.trials
    # Few trials of a regular sequence have too few relabellings. Shorter stretches have more.
    if _share_unchanged(data, units, unbroken) > _MOST_UNCHANGED:
        units = np.arange(len(folds)) * 2 * FOLDS // len(folds)
        unbroken = True
        if _share_unchanged(data, units, unbroken) > _MOST_UNCHANGED:
            raise InputError(
                _(
                    "Targets and non-targets are not mixed enough to be tested against chance, "
                    "so there is no verdict. Record them in random order."
                )
            )
    random = np.random.default_rng(0)
    as_good = 0
    for batch in range(1, batches + 1):
        labels = _relabelled(data, units, unbroken, random)
        responses = np.stack([labels[:, folds == fold] @ white[folds == fold] for fold in np.unique(folds)])
        agreement = np.sum(responses.sum(axis=0) ** 2, axis=1) - np.sum(responses**2, axis=(0, 2))
        as_good += int(np.sum(agreement[1:] >= agreement[0] - 1e-5 * abs(agreement[0])))
        if batch == 1 and as_good:
            return (1 + as_good) / (1 + PERMUTATIONS)
    return (1 + as_good) / (1 + batches * PERMUTATIONS)


def _share_unchanged(data: LabelledEpochs, units: Ints, unbroken: bool) -> float:
    """Estimates the least p value that the test could give. Too few letters are reported elsewhere."""
    if not unbroken and data.membership(0):
        return 0.0
    labels = _relabelled(data, units, unbroken, np.random.default_rng(0))
    return float(np.mean((labels[1:] == labels[0]).all(axis=1)))


def _relabelled(data: LabelledEpochs, units: Ints, unbroken: bool, random: np.random.Generator) -> Floats:
    """Returns the true labels and then the drawn ones, each centred within its trial or stretch."""
    labels = np.empty((PERMUTATIONS + 1, len(units)), np.float32)
    for unit in np.unique(units):
        inside = units == unit
        true = data.targets[inside]
        if not unbroken and (known := data.membership(int(unit))):
            # Pretending that another symbol was meant keeps any response that belongs to a stimulus itself.
            others = known[0][random.integers(len(known[0]), size=PERMUTATIONS)]
        else:
            # Rotation keeps the spacing of targets, which matters where epochs overlap.
            shifts = random.integers(len(true), size=(PERMUTATIONS, 1))
            others = true[(np.arange(len(true)) + shifts) % len(true)]
        drawn = np.vstack([true, others])
        labels[:, inside] = drawn - drawn.mean(axis=1, keepdims=True)
    return labels
