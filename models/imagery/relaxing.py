"""Moving against relaxing, without the part that the visual cortex explains.

Alpha at the back of the head rises when the eyes close or attention wanders, and reaches the motor channels.
Between two movements it cancels. Against relaxing it could pass for a motor rhythm, so it is regressed out
twice: from the samples, and from the scores by which the pair is judged.
"""

from dataclasses import dataclass, replace

import numpy as np

from models.adaptive_lda import AdaptiveLda
from models.arrays import Flags, Floats, Ints
from models.erp.covariance import plain_mean, shrink
from models.imagery.centring import Sittings
from models.imagery.csp import band_features
from models.imagery.search import Found, Scalp, Search, Wanted, held_out_lda
from models.imagery.sensorimotor import BANDS_HZ, band_covariances
from models.imagery.trials import Trials
from models.two_class import d_prime

_FIRST_SHARE = 0.125


@dataclass(frozen=True)
class Posterior:
    """Divides a cap's channels into those that are decoded and those that show the visual cortex."""

    decoded: Flags
    visual: Flags


class RelaxingSearch(Search):
    """Searches the rhythms of the channels in front of the parietal row. `scalp` describes those alone."""

    def __init__(
        self,
        trials: Trials,
        task_s: float,
        scalp: Scalp,
        wanted: Wanted,
        sittings: Sittings,
        posterior: Posterior,
    ) -> None:
        covariances = band_covariances(trials, (_FIRST_SHARE * task_s, task_s))
        visual = posterior.visual
        self.projection = np.eye(len(visual))[posterior.decoded]
        """From all channels to the decoded ones, less what the visual ones predict of them."""
        self._visual_powers = None
        if visual.any():
            own = sittings.aligned(covariances[..., visual, :][..., visual])
            self._visual_powers = np.hstack(
                [band_features(own[:, band], np.empty(0)) for band in range(len(BANDS_HZ))]
            )
        if visual.any() and not (visual & posterior.decoded).any():
            usual = plain_mean(covariances.sum(axis=1))
            self.projection[:, visual] = -np.linalg.solve(
                shrink(usual[np.ix_(visual, visual)], 1e-3), usual[np.ix_(visual, posterior.decoded)]
            ).T
        # A slow potential would mostly show how the cue was seen or heard.
        wanted = replace(wanted, drive=wanted.drive or "erd", rhythm=wanted.rhythm or "sensorimotor")
        super().__init__(trials.mixed(self.projection), task_s, scalp, wanted, sittings)

    def fit(self, rows: Ints, second: Flags, hands: bool = False) -> Found:
        """Fits a decoder, whose merit is what the visual channels leave unexplained.

        The merit is reckoned as if both classes had as many trials.
        """
        found = super().fit(rows, second)
        separation = d_prime(found.scores, second)
        if self._visual_powers is not None:
            own, discount = beyond(found.scores, held_out_lda(self._visual_powers[rows], second), second)
            separation = min(separation, discount * d_prime(own, second))
        return replace(found, merit=separation / float(np.hypot(separation, 2)))

    def eyes_do_as_well(self, rows: Ints, second: Flags, found: Found) -> bool:
        """Returns whether band power near the eyes separates these trials as well as the decoder does."""
        if not self.checks_eyes:
            return False
        eyes = held_out_lda(self._eye_powers_of(found.decoder)[rows], second)
        return d_prime(eyes, second) >= d_prime(found.scores, second)

    def visual_scores(self, training: Ints, second: Flags, held: Ints) -> Floats | None:
        """Scores held-out trials by the visual channels alone, if there are any."""
        if (powers := self._visual_powers) is None:
            return None
        return AdaptiveLda.fit(powers[training], second)(powers[held])


def beyond(scores: Floats, visual: Floats, second: Flags) -> tuple[Floats, float]:
    """Returns the scores less what the visual scores predict of them within a class, and a discount.

    Scores that only pick up alpha rise and fall with it from trial to trial, and lose their class with it.
    The further alpha itself sets the classes apart, the less certain that correction is. So, as in an
    analysis of covariance, the separation that is left counts only by the discount.
    """
    own, other = (
        each - np.where(second, each[second].mean(), each[~second].mean()) for each in (scores, visual)
    )
    within = float(other @ other) or 1.0
    total = float(np.sum((visual - visual.mean()) ** 2)) or 1.0
    return scores - max(0.0, float(own @ other) / within) * visual, min(1.0, (within / total) ** 0.5)
