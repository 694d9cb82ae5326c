"""Trains the decoders that know which stimulus an epoch belongs to."""

from collections.abc import Callable
from dataclasses import replace
from typing import TypeAlias

import numpy as np

from models.arrays import Flags, Floats, Ints, Names
from models.erp.artefacts import ArtefactGuard
from models.erp.legat import Classifier, bipolar_pairs, legat_discriminant
from models.erp.scorer import Discriminant, Scorer, SoundTerm
from models.erp.sequential import meta_discriminant
from models.erp.subclass import Shrinking, SubclassFit
from models.erp.validation import LabelledEpochs
from models.errors import InputError
from models.translation import _

# RSLDA joins the chosen decoder only if it is ahead of plain LDA by this much, on held-out trials.
WORTH_IT_AUC = 0.005

Learn: TypeAlias = Callable[[Floats, Flags, Names, Ints, ArtefactGuard], Discriminant | None]
"""From cleaned epochs, targets, sounds, trials and the guard that cleaned them. None declines."""


def train_by_sound(data: LabelledEpochs, learn: Learn, limit_uv: float = np.inf) -> Scorer | None:
    guard = replace(ArtefactGuard.fit(data.epochs), limit_uv=np.array(limit_uv))
    data = data.only(guard.usable(data.epochs))
    if min(data.targets.sum(), (~data.targets).sum()) < 2:
        raise InputError(_("Too few targets or non-targets are free of artefacts to train on."))
    clean = guard.clean(data.epochs)
    if (discriminant := learn(clean, data.targets, data.subclasses, data.trials, guard)) is None:
        return None
    return Scorer(guard, discriminant.standardized(discriminant(clean, data.subclasses), data.targets))


def subclass_lda(shrinking: Shrinking) -> Learn:
    return lambda clean, targets, sounds, trials, guard: SubclassFit(clean, targets, sounds).discriminant(
        shrinking
    )


def _rslda_if_it_helps(
    clean: Floats, targets: Flags, sounds: Names, trials: Ints, guard: ArtefactGuard
) -> Discriminant | None:
    fit = SubclassFit(clean, targets, sounds)
    plain, own = fit.held_out_aucs(trials)
    return fit.discriminant("multi") if own > plain + WORTH_IT_AUC else None


def sequential(
    clean: Floats, targets: Flags, sounds: Names, trials: Ints, guard: ArtefactGuard
) -> Discriminant:
    return meta_discriminant(clean, targets, sounds, trials)


def legat(classifier: Classifier, features: int, bipolar: bool) -> Learn:
    def learn(
        clean: Floats, targets: Flags, sounds: Names, trials: Ints, guard: ArtefactGuard
    ) -> Discriminant:
        channels = clean.shape[1]
        montage = bipolar_pairs(channels) if bipolar and channels > 1 else np.eye(channels)
        # Differences mean something only in microvolts.
        return legat_discriminant(clean, targets, sounds, trials, montage * guard.usual, classifier, features)

    return learn


def with_subclasses(scorer: Scorer, data: LabelledEpochs) -> Scorer:
    """Adds the per-sound terms of relevance subclass LDA (RSLDA), if they improve the held-out AUC."""
    if (rslda := train_by_sound(data, _rslda_if_it_helps)) is None:
        return scorer
    return Scorer(scorer.guard, replace(scorer.discriminant, by_sound=rslda.discriminant.by_sound))


def levelled(scorer: Scorer, data: LabelledEpochs) -> Scorer:
    """Subtracts each sound's mean non-target score, or an idle patient would 'choose' the loudest."""
    data = data.only(~data.targets & scorer.guard.usable(data.epochs))
    scores = scorer(data.epochs, data.sounds)
    names, places, counts = np.unique(data.sounds, return_inverse=True, return_counts=True)
    offsets = np.bincount(places, scores - scores.mean()) / counts
    # As far as they exceed chance.
    chance = scores.var() / counts
    real = max(0.0, float(np.mean(offsets**2 - chance)))
    levels = SoundTerm(names, np.empty((len(names), 0)), -offsets * real / (real + chance + 1e-12))
    return Scorer(scorer.guard, replace(scorer.discriminant, levels=levels))
