"""Trains and cross-validates a P300 classifier, and gives its verdict."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
from threadpoolctl import threadpool_limits

from devices.channels import mastoids_among
from devices.recordings.recording import Recording
from models.arrays import Flags
from models.erp import validation
from models.erp.alignment import Alignment, channel_covariance
from models.erp.artefacts import ArtefactGuard
from models.erp.catalogue import DEFAULT_DECODER, Tuning, find_decoder
from models.erp.features import EpochSettings
from models.erp.scorer import Scorer
from models.erp.sequential import is_sequential
from models.erp.too_early import comes_too_early, early_epochs
from models.errors import InputError
from models.evidence.posterior import ScoreModel
from models.translation import _, english
from workstation.calibration.description import Source, shared_channels, sources_of
from workstation.calibration.erp.epochs import labelled_epochs, require_labels
from workstation.calibration.erp.eye_check import EyeCheck, check_eyes
from workstation.calibration.erp.eye_cleaning import Cleaning, fit_cleaning, response_survives
from workstation.calibration.erp.figures import describe_calibration
from workstation.calibration.erp.model import ErpDescription, ErpModel
from workstation.calibration.erp.stimulus_report import compare_speeds, report_stimuli
from workstation.calibration.usual_signal import usual_signal
from workstation.calibration.verdict import SIGNIFICANCE, erp_finding, judge
from workstation.protocols.registry import find_erp_paradigm
from workstation.records.notes import Note, note
from workstation.records.results import Result
from workstation.records.settings import Settings

_FEWEST_PER_CLASS = 20
_STRONG_AUC = 0.8
_FINE_BATCHES = 10
_FEWEST_TRIALS = 3


def calibrate(
    recordings: Sequence[Recording],
    settings: Settings,
    progress: Callable[[float], None] = lambda share: None,
) -> ErpModel:
    """Trains and cross-validates an ERP model.

    `progress` is told the share that is done, and may raise to cancel.
    """
    sources = sources_of(recordings)
    for recording in recordings:
        require_labels(recording)
    train = partial(_train, recordings, sources, settings)
    model = train(None, lambda share: progress(0.9 * share))
    result = model.description.result
    about = model.description
    if settings.cleans_eyes == "never" or not (result.eye_driven or settings.cleans_eyes == "always"):
        return model
    with threadpool_limits(1):
        cleaning = fit_cleaning(recordings, about.channels, about.reference, settings)
    if cleaning is None:
        return model
    cleaned = train(cleaning, lambda share: progress(0.9 + 0.1 * share), result.eye_auc)
    if not result.eye_driven:
        return cleaned
    real = cleaned.description.result.verdict == "control" and response_survives(
        recordings, cleaning, about.reference
    )
    return cleaned if real else model


def _train(
    recordings: Sequence[Recording],
    sources: tuple[Source, ...],
    settings: Settings,
    cleaning: Cleaning | None,
    progress: Callable[[float], None],
    eye_auc: float | None = None,
) -> ErpModel:
    paradigm = find_erp_paradigm(settings.paradigm)
    own = settings.hearing
    decoder = paradigm.decoder(settings)
    if decoder == DEFAULT_DECODER and is_sequential({e.sound for r in recordings for e in r.flashes}):
        decoder = "sequential"
    spec = find_decoder(decoder)
    tuning = Tuning(own.subclasses, own.features, own.bipolar)
    channels, reference, warnings = _channels(recordings, settings)
    if cleaning:
        channels = cleaning.channels
    elif spec.channels and set(spec.channels) <= set(channels):
        channels = list(spec.channels)
    epoch_settings = EpochSettings(**spec.epochs)
    mixing = cleaning.mixing if cleaning else None
    cut = partial(
        labelled_epochs,
        settings=epoch_settings,
        channels=cleaning.inputs if cleaning else channels,
        reference=reference,
        mixing=mixing,
    )
    shares = iter(np.linspace(0.1, 0.9, validation.FOLDS + 3))

    def train(part: validation.LabelledEpochs) -> Scorer:
        scorer = spec.train(part, tuning)
        progress(next(shares))
        return scorer

    # One thread: the matrices are small, and the other cores belong to the engine and the display.
    with threadpool_limits(1):
        data = cut(recordings)
        try:
            guard = ArtefactGuard.fit(data.epochs)
            usable = guard.usable(data.epochs)
            _require_enough(data.targets, usable)
            scores = validation.out_of_fold_scores(data, train)
            _require_enough(data.targets, np.isfinite(scores))
            scorer = train(data)
        except InputError as error:
            raise InputError(f"{', '.join(source.name for source in sources)}: {error}") from error
        clean = guard.clean(data.epochs) * usable[:, None, None]
        auc = validation.area_under_curve(scores, data.targets)
        # A weak response has only its p value to open anything with, so that must be able to go lower.
        p_value = validation.permutation_p_value(data, clean, 1 if auc >= _STRONG_AUC else _FINE_BATCHES)
        progress(next(shares))
        early = early_epochs(min(recording.rate_hz for recording in recordings))
        leaks = p_value <= SIGNIFICANCE and comes_too_early(cut(recordings, settings=early), auc)
        # A leak reaches the forehead too, where it would be blamed on the eyes.
        eyes = EyeCheck(eye_auc) if cleaning or leaks else check_eyes(recordings, channels, auc)
        oddball = "deviant" in data.sounds
        reported = (len(data.sounds) > 0 or spec.kind == "subclass") and not oddball
        report = report_stimuli(data, clean, usable, scores) if reported else None
    scored = np.isfinite(scores)
    hits, others = scores[scored & data.targets], scores[scored & ~data.targets]
    trials = int(data.trials.max()) + 1
    # With one or two letters, a decoder may have learnt where those stand rather than what attention does.
    too_few = any(data.symbols) and not oddball and trials < _FEWEST_TRIALS
    bound = 0.5 if too_few else validation.auc_lower_bound(auc, len(hits), len(others))
    verdict = judge(p_value, auc, bound, eyes.driven or leaks)
    if too_few:
        warnings.append(note("too few letters", fewest=_FEWEST_TRIALS, trials=trials))
    spread = float(others.std()) or 1.0
    # Without a response there is nothing to be certain about, so dynamic stopping chooses nothing.
    d_prime = 0.0 if verdict == "none" else float(hits.mean() - others.mean()) / spread
    score_model = ScoreModel(float(others.mean()), spread)
    microvolts = clean[usable] * guard.usual[:, None]
    standardized = (scores - others.mean()) / spread
    figures = describe_calibration(data, standardized, microvolts, usable, channels, epoch_settings, settings)
    if flat := [name for name, usual in zip(channels, guard.usual, strict=True) if usual == 0]:
        warnings.append(note("flat channels", channels=", ".join(flat)))
    if np.mean(~scored) > 0.2:
        warnings.append(note("many artefacts", share=float(np.mean(~scored))))
    title = english(paradigm.title) if any(data.symbols) else ""
    finding = erp_finding(
        verdict,
        eyes.driven,
        eyes.auc is not None,
        figures,
        title,
        paradigm.spells,
    )
    if leaks:
        finding = note("stimulus leak")
    added = scorer.discriminant.by_sound is not None and spec.kind == "classifier"
    speeds = compare_speeds(data, scores, settings.pause_s) if oddball else []
    result = Result(
        verdict=verdict,
        finding=note("oddball response")
        if (oddball or paradigm.measures_only) and verdict == "control"
        else finding,
        auc=auc,
        p_value=p_value,
        eye_driven=eyes.driven,
        eye_auc=eyes.auc,
        trials=trials,
        stimuli=len(scores),
        rejected=int(np.sum(~scored)),
        soa_s=data.soa_s,
        method_note=note(
            "erp method",
            decoder=english(spec.title),
            rslda=added,
            cleaning=cleaning.method if cleaning else "",
        ),
        sounds=tuple(np.unique(data.sounds).tolist()),
        by_stimulus=report,
        speeds=tuple(speeds),
        warning_notes=tuple(warnings),
    )
    about = ErpDescription(
        d_prime=d_prime,
        decoder=decoder,
        uncleaned=tuple(cleaning.inputs) if cleaning else (),
        channels=tuple(channels),
        reference=tuple(reference),
        epochs=epoch_settings,
        scores=score_model,
        sources=sources,
        simulated=any(recording.simulated for recording in recordings),
        result=result,
        usual_signal=usual_signal(recordings, [*(cleaning.inputs if cleaning else channels), *reference]),
    )
    usual = channel_covariance(data.epochs[usable & np.isfinite(data.epochs).all(axis=(1, 2))])
    return ErpModel(about, scorer, figures, mixing, Alignment(usual, usual))


def _channels(recordings: Sequence[Recording], settings: Settings) -> tuple[list[str], list[str], list[Note]]:
    """Returns the channels to decode from, those to refer them to, and warnings."""
    shared, warnings = shared_channels(recordings, settings.left_out)
    names = ", ".join(recording.path.name for recording in recordings)
    reference = {"recorded": [], "average": shared, "mastoids": list(mastoids_among(shared))}[
        settings.reference
    ]
    if settings.reference == "mastoids":
        if not reference:
            raise InputError(
                _("{names}: a mastoid reference needs M1 and M2, A1 and A2, or TP9 and TP10.").format(
                    names=names
                )
            )
        shared = [name for name in shared if name not in reference]
    if not shared:
        raise InputError(
            _("{names}: there is no EEG channel in use beside the mastoids.").format(names=names)
        )
    return shared, reference, warnings


def _require_enough(targets: Flags, usable: Flags) -> None:
    hits, others = int(np.sum(targets & usable)), int(np.sum(~targets & usable))
    if min(hits, others) < _FEWEST_PER_CLASS:
        raise InputError(
            _(
                "too little data, with {hits} targets and {others} non-targets free of artefacts "
                "where at least {fewest_per_class} of each are needed."
            ).format(hits=hits, others=others, fewest_per_class=_FEWEST_PER_CLASS)
        )
