"""Undoes a change in the channels' covariance since the calibration (Euclidean alignment).

It needs no labels, since the response is a tiny part of an epoch's variance. An electrode that has grown
noisy is turned down, and a gain that has changed is restored.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from models.arrays import Floats
from models.erp.covariance import inverse_root, map_eigenvalues, plain_mean, shrink

# About a minute of stimuli.
_REMEMBERED_EPOCHS = 300
# Or an electrode that is fading away would have its last noise blown up.
_MOST_GAIN = 2.0
# In variance. Below this there is little to gain, and every run would leave a model version behind.
_LEAST_CHANGE = 1.5


def channel_covariance(epochs: Floats) -> Floats:
    some = epochs[:: 1 + len(epochs) // 1000]
    return shrink(plain_mean(some @ np.swapaxes(some, 1, 2) / some.shape[2]), 1e-3)


@dataclass(frozen=True)
class Alignment:
    """The covariance that a decoder was trained on, and the one that it meets now."""

    trained: Floats
    present: Floats

    @cached_property
    def needed(self) -> bool:
        """Whether any channel has clearly changed."""
        ratios = np.diag(self.present) / np.diag(self.trained)
        return bool(np.abs(np.log(ratios)).max() > math.log(_LEAST_CHANGE))

    @cached_property
    def _matrix(self) -> Floats:
        root = map_eigenvalues(self.trained, np.sqrt)
        white = inverse_root(self.trained)
        ratio = map_eigenvalues(white @ self.present @ white, lambda each: np.maximum(each, _MOST_GAIN**-2))
        return root @ inverse_root(root @ ratio @ root)

    def __call__(self, epochs: Floats) -> Floats:
        return self._matrix @ epochs if self.needed else epochs

    def followed(self, epochs: Floats) -> Self:
        kept = math.exp(-len(epochs) / _REMEMBERED_EPOCHS)
        return replace(self, present=kept * self.present + (1 - kept) * channel_covariance(epochs))

    def afresh(self) -> Self:
        return replace(self, present=self.trained)
