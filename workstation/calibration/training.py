"""Trains a model, and finds out what it is worth."""

from collections.abc import Callable, Sequence

import numpy as np
from threadpoolctl import threadpool_limits

from devices.channels import mastoids_among, position
from devices.recordings.recording import Recording
from models.arrays import Flags, Floats
from models.erp import description as describe
from models.erp import validation
from models.erp.artefacts import ArtefactGuard
from models.erp.catalogue import find_decoder
from models.erp.features import EpochSettings
from models.erp.validation import LabelledEpochs
from models.errors import InputError
from models.evidence.bitrate import wolpaw_bits
from models.evidence.posterior import ScoreModel
from paradigms.matrix.layout import symbols_in
from paradigms.matrix.paradigm import lines_of
from workstation.calibration.epochs import labelled_epochs, require_labels
from workstation.calibration.eye_check import check_eyes
from workstation.calibration.model import Description, Model, Source
from workstation.calibration.result import Figures, Result, judge, sentence_for
from workstation.settings import Settings

_FEWEST_PER_CLASS = 20
_CURVE_ROUNDS = 15


def calibrate(
    recordings: Sequence[Recording],
    settings: Settings,
    progress: Callable[[float], None] = lambda share: None,
) -> Model:
    """`progress` is told the share that is done, and may raise to cancel."""
    entry = find_decoder(settings.decoder)
    sources = _sources(recordings)
    channels, reference, warnings = _channels(recordings, settings)
    epoch_settings = EpochSettings(**entry.epochs)
    shares = iter(np.linspace(0.1, 0.9, validation.FOLDS + 3))
    # One thread: the matrices are small, and the other cores belong to the engine and the display.
    with threadpool_limits(1):
        data = labelled_epochs(recordings, epoch_settings, channels, reference)
        progress(next(shares))
        try:
            guard = ArtefactGuard.fit(data.epochs)
            usable = guard.usable(data.epochs)
            _require_enough(data.targets, usable)
            scores = validation.out_of_fold_scores(data, entry.train, lambda: progress(next(shares)))
            _require_enough(data.targets, np.isfinite(scores))
            scorer = entry.train(data.epochs, data.targets)
        except InputError as error:
            raise InputError(f"{', '.join(source.name for source in sources)}: {error}") from error
        progress(next(shares))
        clean = guard.clean(data.epochs) * usable[:, None, None]
        p_value = validation.permutation_p_value(data, clean)
        progress(next(shares))
        auc = validation.area_under_curve(scores, data.targets)
        eyes = check_eyes(recordings, channels, auc)
    soa_s = float(np.median(np.diff(data.onsets_s)))
    microvolts = clean[usable] * guard.usual[:, None]
    figures = _figures(
        data, scores, microvolts, data.targets[usable], channels, epoch_settings, settings, soa_s
    )
    scored = np.isfinite(scores)
    hits, others = scores[scored & data.targets], scores[scored & ~data.targets]
    verdict = judge(p_value, auc, validation.auc_lower_bound(auc, len(hits), len(others)), eyes.driven)
    if flat := [name for name, usual in zip(channels, guard.usual, strict=True) if usual == 0]:
        warnings.append(f"Flat, and so ignored: {', '.join(flat)}.")
    if np.mean(~scored) > 0.2:
        warnings.append(
            f"{np.mean(~scored):.0%} of the stimuli were lost to artefacts. Check the electrodes."
        )
    result = Result(
        verdict=verdict,
        sentence=sentence_for(verdict, eyes.driven, figures.estimated_accuracy, any(data.symbols)),
        auc=auc,
        p_value=p_value,
        eye_driven=eyes.driven,
        eye_auc=eyes.auc,
        trials=int(data.trials.max()) + 1,
        stimuli=len(scores),
        rejected=int(np.sum(~scored)),
        soa_s=soa_s,
        warnings=tuple(warnings),
    )
    spread = float(others.std()) or 1.0
    # Without a response there is nothing to be certain about, so dynamic stopping chooses nothing.
    separation = 0.0 if verdict == "none" else float(hits.mean() - others.mean()) / spread
    about = Description(
        decoder=settings.decoder,
        channels=tuple(channels),
        reference=tuple(reference),
        epochs=epoch_settings,
        scores=ScoreModel(float(others.mean()), spread, separation),
        sources=sources,
        simulated=any(recording.simulated for recording in recordings),
        result=result,
    )
    return Model(about, scorer, figures)


def _sources(recordings: Sequence[Recording]) -> tuple[Source, ...]:
    if not recordings:
        raise InputError("Choose at least one recording to train on.")
    sources: dict[str, Source] = {}
    for recording in recordings:
        require_labels(recording)
        source = Source(
            name=recording.path.name, fingerprint=recording.fingerprint(), rate_hz=recording.rate_hz
        )
        if twin := sources.get(source.fingerprint):
            raise InputError(
                f"{source.name} holds the same EEG as {twin.name}, which would flatter the result."
            )
        sources[source.fingerprint] = source
    return tuple(sources.values())


def _channels(recordings: Sequence[Recording], settings: Settings) -> tuple[list[str], list[str], list[str]]:
    """The channels to decode from, those to refer them to, and warnings."""
    everywhere = dict.fromkeys(n for r in recordings for n in r.montage.eeg if n not in settings.left_out)
    shared = [name for name in everywhere if all(name in recording.montage.eeg for recording in recordings)]
    names = ", ".join(recording.path.name for recording in recordings)
    warnings = []
    if partial := [name for name in everywhere if name not in shared]:
        warnings.append(f"Not in every recording, and so not used: {', '.join(partial)}.")
    reference = {"recorded": [], "average": shared, "mastoids": list(mastoids_among(shared))}[
        settings.reference
    ]
    if settings.reference == "mastoids":
        if not reference:
            raise InputError(f"{names}: a mastoid reference needs M1 and M2, A1 and A2, or TP9 and TP10.")
        shared = [name for name in shared if name not in reference]
    if not shared:
        raise InputError(f"{names}: there is no EEG channel in use that every recording has.")
    return shared, reference, warnings


def _require_enough(targets: Flags, usable: Flags) -> None:
    hits, others = int(np.sum(targets & usable)), int(np.sum(~targets & usable))
    if min(hits, others) < _FEWEST_PER_CLASS:
        raise InputError(
            f"too little data, with {hits} targets and {others} non-targets free of artefacts "
            f"where at least {_FEWEST_PER_CLASS} of each are needed."
        )


def _figures(
    data: LabelledEpochs,
    scores: Floats,
    microvolts: Floats,
    targets: Flags,
    channels: Sequence[str],
    epoch_settings: EpochSettings,
    settings: Settings,
    soa_s: float,
) -> Figures:
    scored = np.isfinite(scores)
    rows, columns = (len(lines) for lines in lines_of(settings.grid))
    accuracy = describe.estimated_accuracy(
        scores[scored], data.targets[scored], (rows, columns), _CURVE_ROUNDS
    )
    selection_s = np.arange(1, _CURVE_ROUNDS + 1) * (rows + columns) * soa_s + settings.pause_s
    bits = np.array([wolpaw_bits(len(symbols_in(settings.grid)), share) for share in accuracy])
    first_trial = {
        frozenset(symbols) for symbols, trial in zip(data.symbols, data.trials, strict=True) if trial == 0
    }
    return Figures(
        times_s=epoch_settings.times_s,
        positions=np.array([position(name) or (np.nan, np.nan) for name in channels]),
        target_uv=microvolts[targets].mean(axis=0),
        nontarget_uv=microvolts[~targets].mean(axis=0),
        signed_r2=describe.signed_r2(microvolts, targets),
        estimated_accuracy=accuracy,
        observed_accuracy=describe.observed_accuracy(data, scores, len(first_trial))[:_CURVE_ROUNDS],
        bits_per_minute=60 * bits / selection_s,
    )
