"""Any scikit-learn classifier as a term of an ERP score.

A fitted classifier cannot be saved without pickle. So a model stores the training epochs and the decoder's
name in `DECODERS`, and the classifier is fitted again when the model is loaded.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from threadpoolctl import threadpool_limits

from models.arrays import Flags, Floats
from models.errors import InputError
from models.translation import _

_CHECKED_EPOCHS = 16
# In standard deviations of the training scores. Iterative solvers stop a little apart on different computers.
_TOLERANCE_SD = 0.01
# Keeps the log odds moderate for classifiers, such as forests, that give probabilities of exactly 0.
_PROBABILITY_FLOOR = 0.01


@dataclass(frozen=True)
class SklearnTerm:
    """A fitted scikit-learn classifier, with the data that is needed to fit it again."""

    decoder: str
    """Its name in `DECODERS`."""
    classifier: Any
    channels: Flags
    """Those that the classifier sees. Dead ones are left out, since they make covariances singular."""
    epochs: Floats
    """The cleaned training epochs on those channels, as float32."""
    targets: Flags
    check_scores: Floats
    """The classifier's own scores for the first training epochs."""
    centre: float
    spread: float

    @classmethod
    def fit(cls, decoder: str, unfitted: Any, clean: Floats, targets: Flags) -> Self:
        channels = np.asarray(clean.any(axis=(0, 2)))
        epochs = clean[:, channels].astype(np.float32)
        try:
            classifier = _seeded(unfitted).fit(epochs.astype(float), targets.astype(int))
            scores = _scores(classifier, epochs)
            # One at a time, as in live use, so that a classifier that cannot do so fails here.
            checks = np.concatenate([_scores(classifier, epoch[None]) for epoch in epochs[:_CHECKED_EPOCHS]])
        except Exception as error:  # The classifier is not ours, and may raise anything.
            cause = " ".join(str(error).split()).rstrip(".")[:200] or type(error).__name__
            raise InputError(
                _("The decoder '{decoder}' could not be trained: {cause}.").format(
                    decoder=decoder, cause=cause
                )
            ) from error
        centre = float(scores[targets].mean() + scores[~targets].mean()) / 2
        # Over both classes: a flexible classifier may give all its training non-targets the same score.
        spread = float(scores.std()) or 1.0
        return cls(decoder, classifier, channels, epochs, targets, checks, centre, spread)

    def __call__(self, clean: Floats) -> Floats:
        """Returns standardized scores.

        An epoch that is flat, or that the classifier fails on, scores a neutral 0.
        """
        epochs = clean[:, self.channels]
        scores = np.zeros(len(clean))
        varying = np.ptp(epochs, axis=2).any(axis=1)
        if varying.any():
            scores[varying] = self._scores_or_zero(epochs[varying])
        return scores

    def _scores_or_zero(self, epochs: Floats) -> Floats:
        try:
            return (_scores(self.classifier, epochs) - self.centre) / self.spread
        except Exception:  # One odd epoch must not end a patient's session.
            if len(epochs) == 1:
                return np.zeros(1)
            return np.concatenate([self._scores_or_zero(epoch[None]) for epoch in epochs])

    def to_arrays(self) -> dict[str, Any]:
        stored = ("decoder", "channels", "epochs", "targets", "check_scores", "centre", "spread")
        return {f"sklearn_{name}": np.asarray(getattr(self, name)) for name in stored}

    @classmethod
    def from_arrays(cls, arrays: Mapping[str, Any], find_classifier: Callable[[str], Any]) -> Self:
        """Fits the classifier again, and checks that it scores as it did when it was saved."""
        decoder = str(arrays["sklearn_decoder"])
        channels = arrays["sklearn_channels"]
        epochs, targets, checks = (arrays[f"sklearn_{key}"] for key in ("epochs", "targets", "check_scores"))
        # The file supplies only a key of the registry, never a path to import.
        if (unfitted := find_classifier(decoder)) is None:
            raise InputError(
                _(
                    "The model needs the decoder '{decoder}', which is no longer registered. Add it "
                    "again, or train again with another decoder."
                ).format(decoder=decoder)
            )
        with threadpool_limits(1):
            again = cls.fit(decoder, unfitted, epochs, targets)
        if not np.allclose(again.check_scores, checks, rtol=0, atol=_TOLERANCE_SD * again.spread):
            raise InputError(
                _(
                    "The decoder '{decoder}' no longer gives the scores that this model was saved with. "
                    "Its code or a library has changed, or it is random. Train again from the recordings."
                ).format(decoder=decoder)
            )
        centre, spread = float(arrays["sklearn_centre"]), float(arrays["sklearn_spread"])
        return cls(decoder, again.classifier, channels, epochs, targets, checks, centre, spread)


def _seeded(unfitted: Any) -> Any:
    """Returns a copy in which every `random_state` that was None is 0, so that a new fit is the same."""
    from sklearn.base import clone  # slow to import, and the built-in decoders run without it

    classifier = clone(unfitted)
    for name, value in classifier.get_params().items():
        if name.rpartition("__")[2] == "random_state" and value is None:
            classifier.set_params(**{name: 0})
        elif hasattr(value, "get_n_splits") and getattr(value, "random_state", 0) is None:
            value.random_state = 0  # A cross-validation splitter has no `set_params`.
    return classifier


def _scores(classifier: Any, epochs: Floats) -> Floats:
    """Returns a finite score for each epoch: `decision_function`, or the log odds of `predict_proba`."""
    with np.errstate(all="ignore"):
        if hasattr(classifier, "decision_function"):
            scores = classifier.decision_function(epochs.astype(float))
        elif hasattr(classifier, "predict_proba"):
            nontarget, target = classifier.predict_proba(epochs.astype(float)).T + _PROBABILITY_FLOOR
            scores = np.log(target / nontarget)
        else:
            raise TypeError("it has neither decision_function nor predict_proba")
    if np.size(scores) != len(epochs) or not np.isfinite(scores).all():
        raise ValueError(_("it does not give one finite score for each epoch"))
    return np.asarray(scores, float).ravel()
