"""Trains an ERP model's weights on the trials of free use too, and leaves its evidence to the cued trials."""

from dataclasses import replace

import numpy as np
from threadpoolctl import threadpool_limits

from models.arrays import Floats
from models.erp.alignment import Alignment, channel_covariance
from models.erp.catalogue import Tuning, find_decoder
from models.erp.scorer import Scorer
from models.erp.validation import LabelledEpochs, out_of_fold_scores
from models.evidence.posterior import ScoreModel
from workstation.calibration.erp.model import ErpModel
from workstation.records.settings import Settings
from workstation.records.values import Progress


def learn_from_use(
    model: ErpModel, cued: LabelledEpochs, spoken: LabelledEpochs, settings: Settings, progress: Progress
) -> tuple[ErpModel, Floats]:
    """Returns the model with weights from both kinds of trial, and the out-of-fold scores of the cued ones.

    `model` was calibrated on `cued` alone, and its result stays. The `spoken` trials were labelled by an
    earlier model that had seen the cued ones, and they pass on some of what it saw. Even out-of-fold scores
    are flattered by that, so they may lower d′ but never raise it.
    """
    about = model.description
    hearing = settings.hearing
    decoder = find_decoder(about.decoder)
    tuning = Tuning(hearing.subclasses, hearing.features, hearing.bipolar)

    def train(part: LabelledEpochs) -> Scorer:
        progress(1.0)
        return decoder.train(part.joined(spoken), tuning)

    # One thread: the other cores belong to the engine and the display.
    with threadpool_limits(1):
        scores = out_of_fold_scores(cued, train)
        scorer = train(cued)
    scored = np.isfinite(scores)
    hits, others = scores[scored & cued.targets], scores[scored & ~cued.targets]
    scale = ScoreModel(float(others.mean()), float(others.std()) or 1.0)
    d_prime = min(about.d_prime, max(0.0, scale.standardize(float(hits.mean()))))
    epochs = np.concatenate([cued.epochs, spoken.epochs])
    usual = channel_covariance(epochs[scorer.guard.usable(epochs) & np.isfinite(epochs).all(axis=(1, 2))])
    about = about.model_copy(update={"d_prime": d_prime, "scores": scale})
    return replace(model, description=about, scorer=scorer, alignment=Alignment(usual, usual)), scores
