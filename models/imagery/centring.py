"""Mean covariances, and the centring that lets recordings from different days be pooled."""

import numpy as np

from models.arrays import Flags, Floats, Ints
from models.erp.covariance import inverse_root, map_eigenvalues, plain_mean, shrink

# A mean of fewer trials is too noisy to decode new ones by.
_ENOUGH = 30
_FEWEST_OF_A_CLASS = 4


def geometric_mean(covariances: Floats) -> Floats:
    """Returns the Riemannian mean over the first axis. Three steps from the plain mean come close enough."""
    mean = plain_mean(covariances)
    for _ in range(3):
        root = map_eigenvalues(mean, np.sqrt)
        white = inverse_root(mean)
        step = map_eigenvalues(white @ covariances @ white, np.log).mean(axis=0)
        mean = root @ map_eigenvalues(step, np.exp) @ root
    return mean


class Sittings:
    """Which trials were recorded together. The latest stand for the patient as they are now."""

    def __init__(self, recordings: Ints, classes: Ints) -> None:
        """Sets the earlier recordings apart.

        `recordings` numbers each trial's recording, in order of time.
        """
        self.latest: Flags = recordings >= recordings[-min(_ENOUGH, len(recordings))]
        self.apart: list[Flags] = []
        """The earlier recordings, to be centred each on its own."""
        for number in np.unique(recordings[~self.latest]):
            counts = np.bincount(classes[recordings == number], minlength=classes.max() + 1)
            # Centring a recording that is mostly of one class would take that class's response out.
            if counts.min() < max(_FEWEST_OF_A_CLASS, counts.max() / 2):
                self.latest = np.ones(len(classes), bool)
                self.apart = []
                return
            self.apart.append(recordings == number)
        if len(np.unique(classes[self.latest])) < len(np.unique(classes)):
            self.latest = np.ones(len(classes), bool)
            self.apart = []

    def aligned(self, covariances: Floats) -> Floats:
        """Returns the covariances as if the earlier recordings had had the mean covariance of the latest."""
        if not self.apart:
            return covariances

        def mean_of(trials: Flags) -> Floats:
            return shrink(plain_mean(covariances[trials]), 1e-3) + 1e-12 * np.eye(covariances.shape[-1])

        moved = covariances.copy()
        root = map_eigenvalues(mean_of(self.latest), np.sqrt)
        for trials in self.apart:
            mixing = root @ inverse_root(mean_of(trials))
            moved[trials] = mixing @ covariances[trials] @ np.swapaxes(mixing, -1, -2)
        return moved
