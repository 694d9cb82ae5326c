"""CharStreamer's meta classifier, for stimuli whose order the listener knows (Höhne 2015, §3.3.2).

Every part of it is linear and the stimuli are evenly spaced. So the whole of it, neighbours included, folds
into one set of weights for each voice on one long epoch, and runs live like any other decoder.
"""

from collections.abc import Collection
from dataclasses import replace
from itertools import product

import numpy as np
from scipy import linalg

from models.arrays import Flags, Floats, Ints, Names
from models.erp import covariance as cov
from models.erp.scorer import Discriminant, SoundTerm
from models.erp.validation import area_under_curve, trial_folds
from models.errors import InputError
from models.translation import _

MOST_NEIGHBOURS = 9
_VOICES = ("left", "middle", "right")
_BINS_PER_STIMULUS = 2
_EPOCH_BINS = 48
_USEFUL_ACCURACY = 0.65
_COMPONENTS = 12
_FOLDS = 5


def is_sequential(sounds: Collection[str]) -> bool:
    return len(sounds) > 0 and all(name.startswith("C-") for name in sounds)


def meta_discriminant(clean: Floats, targets: Flags, sounds: Names, trials: Ints) -> Discriminant:
    if not is_sequential(sounds.tolist()):
        raise InputError(_("the sequential decoder needs CharStreamer in alphabetical order."))
    voices = np.array([_VOICES.index(name.split("-")[1]) for name in sounds])
    filters, strengths = (part[:_COMPONENTS] for part in cov.xdawn(_window(clean, 0), targets))
    components = filters @ clean
    parts = _Parts(_window(components, 0), targets, voices, trials, strengths)
    folds = trial_folds(trials, _FOLDS)
    # Outputs on the epochs that a part has learnt from would make the meta classifier trust it too much.
    outputs = np.zeros((len(clean), 2 * MOST_NEIGHBOURS + 1, len(parts.contrasts)))
    for fold in np.unique(folds):
        held = folds == fold
        outputs[held] = _outputs(components[held], voices[held], *parts.fit(~held))
    useful = parts.accuracies(outputs[:, MOST_NEIGHBOURS]) > _USEFUL_ACCURACY
    if not useful.any():
        useful[0] = True

    def features(neighbours: int) -> Floats:
        near = outputs[:, MOST_NEIGHBOURS - neighbours : MOST_NEIGHBOURS + neighbours + 1]
        return near[:, :, useful].reshape(len(near), -1)

    neighbours = max(range(MOST_NEIGHBOURS + 1), key=lambda m: _held_out_auc(features(m), targets, folds))
    mix = _lda(features(neighbours), targets).reshape(2 * neighbours + 1, -1)
    weights, biases = parts.fit(np.ones(len(clean), bool))
    folded, offsets = np.zeros((len(_VOICES), *components.shape[1:])), np.zeros(len(_VOICES))
    for voice, (place, shares) in product(range(len(_VOICES)), enumerate(mix, -neighbours)):
        theirs = (voice + place) % len(_VOICES)
        _window(folded, place)[voice] += np.tensordot(shares, weights[useful, theirs], 1)
        offsets[voice] += shares @ biases[useful, theirs]
    term = SoundTerm(np.array([f"C-{voice}" for voice in _VOICES]), filters.T @ folded, offsets)
    average = term.weights.mean(axis=0)
    return Discriminant(average, by_sound=replace(term, weights=term.weights - average))


class _Parts:
    """The global, group-wise, pre-target, post-target and spatial classifiers, with one covariance."""

    def __init__(self, epochs: Floats, targets: Flags, voices: Ints, trials: Ints, trust: Floats) -> None:
        """Prepares the contrasts.

        `trust` weighs each component's share of a response, most of which is noise in the weak ones.
        """
        self._epochs = epochs
        self._voices = voices
        self._trust = trust[:, None]
        noise = cov.block_toeplitz(cov.ledoit_wolf(cov.residuals(epochs, targets)), epochs.shape[1])
        self._factor = linalg.cho_factor(noise)
        before, after = np.zeros((2, len(targets)), bool)
        attended = np.zeros(len(targets), bool)
        for voice, trial in product(range(len(_VOICES)), np.unique(trials)):
            own = np.flatnonzero((voices == voice) & (trials == trial))
            before[own[:-1]], after[own[1:]], attended[own] = (
                targets[own[1:]],
                targets[own[:-1]],
                targets[own].any(),
            )
        # The two classes, and whether each voice has a classifier of its own.
        self.contrasts = [
            (targets, ~targets, False),
            (targets, ~targets, True),
            (targets, before, False),
            (targets, after, False),
            (attended, ~attended, True),
        ]

    def fit(self, rows: Flags) -> tuple[Floats, Floats]:
        """Returns the fitted weights and biases, by part and voice."""
        weights = np.zeros((len(self.contrasts), len(_VOICES), *self._epochs.shape[1:]))
        biases = np.zeros(weights.shape[:2])
        for part, (first, second, by_voice) in enumerate(self.contrasts):
            for voice in range(len(_VOICES)) if by_voice else [slice(None)]:
                among = rows & (self._voices == voice) if by_voice else rows
                if (first & among).any() and (second & among).any():
                    one, other = (
                        np.tensordot(c / c.sum(), self._epochs, 1) for c in (first & among, second & among)
                    )
                    own = (
                        linalg.cho_solve(self._factor, (self._trust * (one - other)).T.ravel())
                        .reshape(one.shape[::-1])
                        .T
                    )
                    weights[part, voice], biases[part, voice] = own, -np.sum(own * (one + other)) / 2
        return weights, biases

    def accuracies(self, outputs: Floats) -> Floats:
        """Returns each part's balanced accuracy, at the threshold midway between the classes' outputs."""
        found = np.zeros(len(self.contrasts))
        for part, (scores, (first, second, _unused)) in enumerate(
            zip(outputs.T, self.contrasts, strict=True)
        ):
            if first.any() and second.any():
                middle = (scores[first].mean() + scores[second].mean()) / 2
                found[part] = (np.mean(scores[first] > middle) + np.mean(scores[second] <= middle)) / 2
        return found


def _window(long_epochs: Floats, place: int) -> Floats:
    """Returns a view of the epoch of the stimulus that many places later."""
    start = _BINS_PER_STIMULUS * (MOST_NEIGHBOURS + place)
    return long_epochs[..., start : start + _EPOCH_BINS]


def _outputs(components: Floats, voices: Ints, weights: Floats, biases: Floats) -> Floats:
    """Returns each part's output for each neighbouring stimulus, shaped (epochs, neighbours, parts)."""
    rows = np.arange(len(voices))
    outputs = []
    for place in range(-MOST_NEIGHBOURS, MOST_NEIGHBOURS + 1):
        every = np.tensordot(_window(components, place), weights, ([1, 2], [2, 3])) + biases
        outputs.append(every[rows, :, (voices + place) % len(_VOICES)])
    return np.stack(outputs, axis=1)


def _lda(features: Floats, targets: Flags) -> Floats:
    spread = features.std(axis=0) + 1e-12
    scaled = (features / spread)[:, :, None]
    covariance = cov.ledoit_wolf(cov.residuals(scaled, targets))
    return np.asarray(np.linalg.solve(covariance, cov.mean_difference(scaled, targets)[:, 0]) / spread)


def _held_out_auc(features: Floats, targets: Flags, folds: Ints) -> float:
    scores = np.zeros(len(targets))
    for held in (folds == fold for fold in np.unique(folds)):
        if targets[~held].any():
            scores[held] = features[held] @ _lda(features[~held], targets[~held])
    return area_under_curve(scores, targets)
