"""The Morse speller's three classifiers, one for each stream (Legat 2010, §2.5)."""

from itertools import combinations
from typing import Literal, TypeAlias

import numpy as np

from models.arrays import Flags, Floats, Ints, Names
from models.erp.scorer import Discriminant, SoundTerm
from models.erp.stepwise import stepwise_weights
from models.errors import InputError
from models.translation import _

Classifier: TypeAlias = Literal["stepwise", "fisher", "vote"]

_KEPT_SD = 1.77


def discriminant_power(features: Floats, targets: Flags) -> Floats:
    """Returns each feature's share of samples outside the other class's range, once outliers are cut."""
    classes = []
    for values in (features[targets], features[~targets]):
        kept = np.abs(values - values.mean(axis=0)) <= _KEPT_SD * values.std(axis=0)
        classes.append(np.where(kept, values, np.nan))
    outside = sum(
        np.sum((own > np.nanmax(other, axis=0)) | (own < np.nanmin(other, axis=0)), axis=0)
        for own, other in (classes, classes[::-1])
    )
    return np.asarray(outside / sum(np.isfinite(values).sum(axis=0) for values in classes))


def bipolar_pairs(channels: int) -> Floats:
    """Returns every difference of two channels, as Fz − Cz, Fz − Pz and Cz − Pz."""
    unit = np.eye(channels)
    return np.array([unit[first] - unit[second] for first, second in combinations(range(channels), 2)])


def legat_discriminant(
    clean: Floats,
    targets: Flags,
    sounds: Names,
    trials: Ints,
    montage: Floats,
    classifier: Classifier,
    most: int,
) -> Discriminant:
    """Fits a classifier for each stream. `montage` maps the channels of `clean` to those classified."""
    flat = (montage @ clean).reshape(len(clean), -1)
    names = np.unique(sounds)
    most = min(most, flat.shape[1])
    voters = np.zeros((len(names), most if classifier == "vote" else 1, flat.shape[1]))
    thresholds = []
    for own, name in zip(voters, names, strict=True):
        features = flat[sounds == name]
        hits = targets[sounds == name]
        numbers = trials[sounds == name]
        if hits.all() or not hits.any():
            raise InputError(_("Legat's classifiers need each stream both attended and ignored."))
        if classifier == "stepwise":
            own[0] = stepwise_weights(features, hits.astype(float), 0.10, 0.15, most)
        else:
            # The power is that of a trial's averaged deviants; single ones overlap almost wholly.
            groups = np.unique(2 * numbers + hits)
            averages = np.array([features[2 * numbers + hits == group].mean(axis=0) for group in groups])
            best = np.argsort(-discriminant_power(averages, groups % 2 == 1), kind="stable")[:most]
            centred = features[:, best] - features[:, best].mean(axis=0)
            if classifier == "fisher":
                own[0, best] = np.linalg.lstsq(centred, hits - hits.mean())[0]
            else:
                own[np.arange(most), best] = np.sign(centred[hits].mean(axis=0))
        own /= (features[~hits] @ own.T).std(axis=0)[:, None] + 1e-12
        thresholds.append(own @ (features[hits].mean(axis=0) + features[~hits].mean(axis=0)) / 2)
    weights = montage.T @ voters.reshape(*voters.shape[:2], len(montage), -1)
    biases = -np.array(thresholds)
    term = SoundTerm(names, weights.mean(axis=1), biases.mean(axis=1))
    return Discriminant(np.zeros(clean.shape[1:]), by_sound=term, voters=SoundTerm(names, weights, biases))
