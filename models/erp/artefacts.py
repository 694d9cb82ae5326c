"""Artefact handling for ERP epochs: rejects or clips blinks and movement, and fills in lost channels."""

from dataclasses import dataclass, field
from typing import Self

import numpy as np

from models.arrays import Flags, Floats
from models.errors import InputError
from models.translation import _

_CLIP_SD = 3.0
# A channel is out of range in an epoch when its amplitude is this far from its usual one.
_USUAL_RANGE = (0.05, 6.0)
_WORKING_RANGE = (0.05, 20.0)
_TOLERATED_SHARE = 0.25


@dataclass(frozen=True)
class ArtefactGuard:
    """Rejects, clips and scales epochs before a decoder sees them.

    For each channel it holds the usual amplitude (0 if dead), the limits to clip at, and the factor to scale
    by.
    """

    usual: Floats
    lower: Floats
    upper: Floats
    gain: Floats
    covariance: Floats
    """Between the scaled channels, to stand in for one that fails."""
    limit_uv: Floats = field(default_factory=lambda: np.array(np.inf))
    """An epoch that reaches this is not used."""

    @classmethod
    def fit(cls, epochs: Floats) -> Self:
        """Estimates the limits from medians, so that the artefacts do not set their own limits."""
        rms = _rms(epochs[np.isfinite(epochs).all(axis=(1, 2))])
        alive = rms > 1e-3 * np.quantile(rms, 0.6) if len(rms) else np.zeros(rms.shape, bool)
        working = alive.sum(axis=0) > 0.25 * len(rms)
        if not working.any():
            raise InputError(_("Every channel is flat or missing during the stimuli."))
        usual = np.array([np.median(rms[alive[:, c], c]) if working[c] else 0.0 for c in range(len(working))])
        gain = np.divide(1.0, usual, out=np.zeros_like(usual), where=working)
        some = np.clip(np.nan_to_num(epochs[:: 1 + len(epochs) // 400]) * gain[:, None], -_CLIP_SD, _CLIP_SD)
        covariance = np.tensordot(some, some, axes=([0, 2], [0, 2])) / (len(some) * some.shape[2])
        return cls(usual, -_CLIP_SD * usual, _CLIP_SD * usual, gain, covariance + 0.01 * np.eye(len(usual)))

    def _outside(self, epochs: Floats, limits: tuple[float, float]) -> Flags:
        """Tells which channels are out of range, shaped (epochs, channels).

        Those dead in training never are.
        """
        rms = _rms(epochs)
        within = (rms >= limits[0] * self.usual) & (rms <= limits[1] * self.usual)
        return ~within & (self.usual > 0)

    def usable(self, epochs: Floats) -> Flags:
        """Tells which epochs are below `limit_uv` and have at most a quarter of channels out of range."""
        few = self._outside(epochs, _USUAL_RANGE).sum(axis=1) <= _TOLERATED_SHARE * np.count_nonzero(
            self.usual
        )
        return np.asarray(few & (np.abs(epochs).max(axis=(1, 2)) < self.limit_uv))

    def whole(self, epochs: Floats) -> Flags:
        """Tells which epochs have lost no channel."""
        return np.asarray(~self._outside(epochs, _WORKING_RANGE).any(axis=1))

    def clean(self, epochs: Floats) -> Floats:
        """Clips and scales the epochs, sets NaN to 0, and predicts lost channels from the others."""
        clipped = np.clip(epochs, self.lower[:, None], self.upper[:, None])
        clipped[np.isnan(clipped)] = 0.0
        clipped *= self.gain[:, None]
        # A decoder cancels noise across channels, so a lost one is predicted from the rest.
        lost = self._outside(epochs, _WORKING_RANGE)
        scale = (self.gain * self.usual)[:, None]
        for index in np.flatnonzero(lost.any(axis=1) & ~lost.all(axis=1)):
            gone = lost[index]
            kept = ~lost[index] & (self.usual > 0)
            weights = np.linalg.solve(
                self.covariance[np.ix_(kept, kept)], self.covariance[np.ix_(kept, gone)]
            )
            clipped[index, gone] = scale[gone] * (weights.T @ (clipped[index, kept] / scale[kept]))
        return clipped


def _rms(epochs: Floats) -> Floats:
    return np.asarray(np.sqrt(np.einsum("nct,nct->nc", epochs, epochs) / epochs.shape[2]))
