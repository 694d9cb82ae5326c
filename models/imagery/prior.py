"""What left and right hand imagery looks like in other people, as weights on tangent vectors."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

import numpy as np

from models.arrays import Floats

# Without one of these and its mirror image, what is left of the prior is mostly noise.
_OVER_THE_HAND = ("FC3", "C3", "CP3")


def mirrored(channel: str) -> str:
    """Returns the electrode at the same place on the other side."""
    if channel.endswith("z"):
        return channel
    number = int(channel[-1])
    return f"{channel[:-1]}{number + 1 if number % 2 else number - 1}"


@dataclass(frozen=True)
class Prior:
    """The weights on the logarithm of the whitened covariance, as a symmetric matrix for each band."""

    channels: tuple[str, ...]
    matrices: Floats
    """Positive scores stand for the right hand."""

    def on(self, channels: Sequence[str]) -> Floats:
        """Returns the weights for these channels' tangent vectors, or zeros if the prior does not apply.

        Symmetric whitening keeps each row close to its electrode, so a smaller cap takes its own rows. A
        channel whose mirror image is missing is left out, or a change on both sides would look like one hand.
        """
        paired = [name for name in channels if name in self.channels and mirrored(name) in channels]
        picks = np.zeros((len(channels), len(self.channels)))
        if set(paired) & set(_OVER_THE_HAND):
            for name in paired:
                picks[channels.index(name), self.channels.index(name)] = 1
        rows, columns = np.triu_indices(len(channels))
        own = (picks @ self.matrices @ picks.T)[:, rows, columns]
        return np.asarray(own * np.where(rows == columns, 1.0, np.sqrt(2))).ravel()


@cache
def shipped_prior() -> Prior:
    content = json.loads((files("resources") / "imagery_prior.json").read_text(encoding="utf-8"))
    return Prior(tuple(content["channels"]), np.array(content["matrices"]))
