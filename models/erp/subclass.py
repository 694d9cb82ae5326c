"""Relevance subclass LDA (RSLDA): LDA with separate class means for each stimulus (Höhne 2015, chapter 4)."""

from typing import Literal, TypeAlias, cast

import numpy as np
from scipy import linalg, optimize

from models.arrays import Flags, Floats, Ints, Names
from models.erp import covariance as cov
from models.erp.scorer import Discriminant, SoundTerm, subclass_of
from models.erp.validation import area_under_curve, trial_folds

Shrinking: TypeAlias = Literal["sample", "single", "multi"]

_COMPONENTS = 20
_FEWEST = 3
_INNER_FOLDS = 4


def single_target(means: Floats, counts: Ints, variances: Floats, own: int) -> Floats:
    """Returns each subclass's weight in the single-target shrinkage of a mean (equation 4.4).

    `variances` are those of the means, summed over features.
    """
    others = np.where(np.arange(len(counts)) == own, 0.0, counts)
    others /= others.sum()
    # Beyond this, the others' epochs would each count for more than the subclass's own.
    most = 1 - counts[own] / counts.sum()
    amount = min(most, variances[own] / max(np.sum((means[own] - others @ means) ** 2), 1e-12))
    return np.asarray(amount * others + (1 - amount) * (np.arange(len(counts)) == own))


def multi_target(means: Floats, counts: Ints, variances: Floats, own: int) -> Floats:
    """Returns each subclass's weight in the multi-target shrinkage of a mean (equations 4.5 and 4.6).

    The linear term is minus the variance of the subclass's own mean.
    """
    others = np.flatnonzero((np.arange(len(counts)) != own) & (counts > 0))
    apart = (means[others] - means[own]) / np.sqrt(variances[own])
    quadratic = apart @ apart.T
    # No other subclass's epoch may weigh more than one of its own.
    limits = np.diag(counts[own] / counts[others]) + 1
    amounts = optimize.minimize(
        lambda x: (x @ quadratic @ x / 2 - x.sum(), quadratic @ x - 1),
        np.zeros(len(others)),
        jac=True,
        method="SLSQP",
        bounds=optimize.Bounds(0, 1),
        constraints=optimize.LinearConstraint(limits, ub=1),
    ).x
    weights = np.zeros(len(counts))
    weights[others], weights[own] = amounts, 1 - amounts.sum()
    return weights


def shrunk_means(white: Floats, subclasses: Ints, count: int, shrinking: Shrinking) -> tuple[Floats, Floats]:
    """Returns each subclass's mean over the epochs of one class, and the weights that made it."""
    members = subclasses == np.arange(count)[:, None]
    counts = members.sum(axis=1)
    means = members @ white / np.maximum(counts, 1)[:, None]
    squares = members @ np.sum(white**2, axis=1) - counts * np.sum(means**2, axis=1)
    variances = squares / np.maximum(counts * (counts - 1), 1)
    profile = np.tile(counts / counts.sum(), (count, 1))
    for own in np.flatnonzero((counts >= _FEWEST) & (counts < counts.sum()) & (variances > 0)):
        if shrinking == "sample":
            profile[own] = np.arange(count) == own
        else:
            rule = single_target if shrinking == "single" else multi_target
            profile[own] = rule(means, counts, variances, int(own))
    return profile @ means, profile


class SubclassFit:
    """Fits each variant of subclass LDA. One pooled covariance whitens the epochs, so only means differ."""

    def __init__(self, clean: Floats, targets: Flags, sounds: Names) -> None:
        self._targets = targets
        self.names, self._subclasses = np.unique([subclass_of(name) for name in sounds], return_inverse=True)
        # No label enters here, so that the same whitening can serve the folds of `held_out_aucs`.
        spatial = np.tensordot(clean, clean, axes=([0, 2], [0, 2]))
        main = np.linalg.eigh(spatial)[1].T[::-1][:_COMPONENTS]
        self._filters = cov.whitener(main @ clean) @ main
        flat = np.swapaxes(self._filters @ clean, 1, 2).reshape(len(clean), -1)
        noise = flat.copy()
        for subclass in range(len(self.names)):
            noise[self._subclasses == subclass] -= flat[self._subclasses == subclass].mean(axis=0)
        covariance = cov.block_toeplitz(cov.ledoit_wolf(noise), len(self._filters))
        self._root = linalg.cholesky(covariance, lower=True)
        self._white: Floats = linalg.solve_triangular(self._root, flat.T, lower=True).T

    def profile(self) -> Floats:
        """Returns RSLDA's regularization profile: each subclass's weight in the target mean of each row."""
        chosen = self._targets
        return shrunk_means(self._white[chosen], self._subclasses[chosen], len(self.names), "multi")[1]

    def discriminant(self, shrinking: Shrinking) -> Discriminant:
        everything = np.ones(len(self._targets), bool)
        (plain,), (plain_bias,) = self._weights(everything, None)
        own, biases = self._weights(everything, shrinking)
        term = SoundTerm(self.names, self._on_channels(own - plain), biases - plain_bias)
        return Discriminant(self._on_channels(plain[None])[0], bias=float(plain_bias), by_sound=term)

    def held_out_aucs(self, trials: Ints) -> tuple[float, float]:
        """Returns the cross-validated AUCs of plain LDA and of RSLDA, with folds of whole trials."""
        folds = trial_folds(trials, _INNER_FOLDS)
        scores = np.zeros((2, len(trials)))
        for fold in np.unique(folds):
            held = folds == fold
            if len(set(self._targets[~held])) < 2:
                return 0.5, 0.5
            for row, shrinking in zip(scores, (None, "multi"), strict=True):
                weights, biases = self._weights(~held, cast("Shrinking | None", shrinking))
                places = self._subclasses[held] if shrinking else np.zeros(held.sum(), int)
                row[held] = np.sum(self._white[held] * weights[places], axis=1) + biases[places]
        return area_under_curve(scores[0], self._targets), area_under_curve(scores[1], self._targets)

    def _weights(self, rows: Flags, shrinking: Shrinking | None) -> tuple[Floats, Floats]:
        """Returns weights and biases.

        Non-targets score 0 in every subclass, so none leads while nobody attends.
        """
        others, hits = (
            shrunk_means(self._white[chosen], self._subclasses[chosen], len(self.names), shrinking)[0]
            if shrinking
            else self._white[chosen].mean(axis=0)[None]
            for chosen in (rows & ~self._targets, rows & self._targets)
        )
        return hits - others, -np.sum((hits - others) * others, axis=1)

    def _on_channels(self, white_weights: Floats) -> Floats:
        flat = linalg.solve_triangular(self._root.T, white_weights.T).T
        return np.asarray(
            self._filters.T @ np.swapaxes(flat.reshape(len(flat), -1, len(self._filters)), 1, 2)
        )
