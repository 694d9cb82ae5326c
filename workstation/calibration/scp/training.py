"""Trains a slow-potential model, and compares the six methods."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from devices.channels import position, site_of
from devices.recordings.events import SCP_TYPES
from devices.recordings.recording import Recording
from models.arrays import Flags, Floats
from models.erp.validation import area_under_curve
from models.errors import InputError
from models.scp.methods import METHODS, Classifier, cursor_path
from models.scp.selection import Criterion, best_method, best_method_scores, method_scores
from models.scp.trials import BINS_HZ, PREPARATION_S, Layout, eye_weights
from models.signal.quality import lacks_slow_waves
from models.translation import N_, _, english
from models.two_class import cross_validated_p, d_prime, spread_within
from workstation.calibration.cues import FEWEST_PER_CLASS, cues_of, pieces, task_length_s
from workstation.calibration.description import shared_channels, sources_of
from workstation.calibration.figures import ScpFigures
from workstation.calibration.pictures import curve
from workstation.calibration.scp.model import ScpDescription, ScpModel, corrected
from workstation.calibration.usual_signal import usual_signal
from workstation.calibration.verdict import SIGNIFICANCE, two_class_finding, two_class_verdict
from workstation.records.notes import Note, note
from workstation.records.results import SCP_TITLES, Result
from workstation.records.screening import Picture
from workstation.records.settings import Settings


def calibrate(
    recordings: Sequence[Recording],
    settings: Settings,
    progress: Callable[[float], None] = lambda share: None,
) -> ScpModel:
    sources = sources_of(recordings)
    channels, warnings = _channels(recordings, settings)
    layout, trials, positive = _trials(recordings, channels)
    whole = np.asarray(np.isfinite(trials).all(axis=(1, 2)))
    weights = eye_weights(trials[whole, 0], trials[whole, 1:])
    brain, valid = corrected(trials, weights, layout)
    eyes = [
        method_scores("lda", layout, trials[whole, column], positive[whole])
        for column in range(1, len(channels))
        if _enough(positive[whole])
    ]
    eye_auc = max((area_under_curve(scores, positive[whole]) for scores in eyes), default=None)
    eyes_follow = (
        eye_auc is not None and len(eyes) * cross_validated_p(eye_auc, positive[whole]) <= SIGNIFICANCE
    )
    # Where the eyes follow the cue, voiding would hide that.
    used = whole if eyes_follow else valid
    if not _enough(positive[used]):
        raise InputError(
            _("{sources}: too little data. Each task needs {fewest_per_class} valid trials.").format(
                sources=", ".join(s.name for s in sources), fewest_per_class=FEWEST_PER_CLASS
            )
        )
    brain = brain[used]
    positive = positive[used]
    progress(0.3)
    scores = {method: method_scores(method, layout, brain, positive) for method in METHODS}
    wanted = settings.scp.method
    driving = scores[wanted] if wanted else best_method_scores(layout, brain, positive)
    accuracies = {
        name: float(np.mean((each > 0) == positive)) for name, each in (scores | {"driving": driving}).items()
    }
    auc = area_under_curve(driving, positive)
    p_value = cross_validated_p(auc, positive)
    eye_driven = eyes_follow and (eye_auc or 0.0) >= auc - 0.05
    verdict = "none" if eye_driven else two_class_verdict(p_value, accuracies["driving"])
    classifier = Classifier.fit(wanted or best_method(layout, brain, positive), layout, brain, positive)
    if verdict == "none":
        # A classifier fitted to noise would teach the patient nothing. Plain feedback of the shift does.
        classifier = Classifier("mixed", layout, np.ones(1), classifier.neutral, 0.0).centred(brain, positive)
    if layout.lead and any(
        lacks_slow_waves(r.samples[:, r.montage.names.index(channels[0])], r.rate_hz) for r in recordings
    ):
        warnings.append(note("high-pass"))
    threshold = {"threshold": float(classifier.boundary)} if len(classifier.weights) == 1 else {}
    result = Result(
        verdict=verdict,
        finding=two_class_finding(
            verdict, eye_driven, eye_auc is not None, accuracies["driving"], "scp works"
        ),
        auc=auc,
        p_value=p_value,
        eye_driven=eye_driven,
        eye_auc=eye_auc,
        trials=len(used),
        stimuli=len(used),
        rejected=int(np.sum(~used)),
        accuracies=accuracies,
        method_note=note(
            "scp method", method=english(SCP_TITLES[classifier.method]), channel=channels[0], **threshold
        ),
        warning_notes=tuple(warnings),
    )
    apart = 0.0 if verdict == "none" else d_prime(driving, positive)
    about = ScpDescription(
        decoder=classifier.method,
        channels=tuple(channels),
        classes=SCP_TYPES,
        d_prime=apart,
        layout=layout,
        boundary=classifier.boundary,
        spread=spread_within(classifier(brain), positive),
        criterion=Criterion(apart, float(positive.mean())),
        sources=sources,
        simulated=any(recording.simulated for recording in recordings),
        result=result,
        usual_signal=usual_signal(recordings, channels),
    )
    return ScpModel(about, classifier, weights, _figures(layout, brain, positive))


def _enough(positive: Flags) -> bool:
    return bool(min(positive.sum(), (~positive).sum()) >= FEWEST_PER_CLASS)


def _channels(recordings: Sequence[Recording], settings: Settings) -> tuple[list[str], list[Note]]:
    """Returns the channel nearest the vertex, then those that see vertical eye movements."""
    shared, warnings = shared_channels(recordings, settings.left_out, ("eeg", "eog"))
    near_eyes = [name for name in shared if name in recordings[0].montage.near_eyes]
    if not (others := [name for name in shared if name not in near_eyes]):
        raise InputError(
            _("{file} has only channels near the eyes; slow potentials need Cz.").format(
                file=recordings[0].path.name
            )
        )
    vertex = min(
        others,
        key=lambda name: (
            0.0 if "cz" in name.lower() and not position(name) else math.hypot(*position(name) or (9, 9))
        ),
    )
    if "cz" not in (site_of(vertex) or vertex).lower().replace("fcz", ""):
        warnings.append(note("no vertex", channel=vertex))
    vertical = [
        name for name in near_eyes if site_of(name).startswith("Fp") or name not in recordings[0].montage.eeg
    ]
    return [vertex, *vertical], warnings


def _trials(recordings: Sequence[Recording], channels: Sequence[str]) -> tuple[Layout, Floats, Flags]:
    cues = [cues_of(recording, SCP_TYPES) for recording in recordings]
    task_s = task_length_s([cue for own in cues for cue in own])
    gaps_s = np.concatenate([np.diff([cue.onset_s for cue in own]) for own in cues]) - task_s
    # Only what lies between two tasks can be a preparation. Some recordings hold the tasks alone.
    room_s = min(PREPARATION_S, float(np.median(gaps_s)) + 0.01) if len(gaps_s) else 0.0
    layout = Layout(int(room_s * BINS_HZ) if room_s >= 0.5 else 0, int(task_s * BINS_HZ + 0.01))
    trials = _cut(recordings, channels, layout)
    if layout.lead and np.mean(np.ptp(trials[:, 0, : layout.lead], axis=1) > 0) < 0.5:
        # The time between the tasks is mere padding.
        trials = _cut(recordings, channels, layout := replace(layout, lead=0))
    return layout, trials, np.array([cue.trial_type == SCP_TYPES[1] for own in cues for cue in own])


def _cut(recordings: Sequence[Recording], channels: Sequence[str], layout: Layout) -> Floats:
    trials = []
    for recording in recordings:
        picked = recording.samples[:, recording.montage.columns(channels)]
        onsets = [recording.sample_at(cue.onset_s) for cue in cues_of(recording, SCP_TYPES)]
        cut = pieces(
            np.where(np.isfinite(picked), picked, np.nan), onsets, layout.span(layout.task, recording.rate_hz)
        )
        trials += [layout.bins(piece, recording.rate_hz) for piece in cut]
    return np.array(trials)


def _figures(layout: Layout, brain: Floats, positive: Flags) -> ScpFigures:
    polarity = Classifier.fit("mixed", layout, brain, positive).weights[0]
    peaks = (polarity * cursor_path(brain, layout.feedback, mixed=True)).max(axis=1)
    thresholds = np.linspace(np.percentile(peaks, 2), np.percentile(peaks, 98), 60)
    right = (peaks >= thresholds[:, None]) == positive
    return ScpFigures(
        times_s=(np.arange(brain.shape[1]) + 0.5 - layout.lead) / BINS_HZ,
        curves_uv=np.stack([brain[~positive].mean(axis=0), brain[positive].mean(axis=0)]),
        thresholds_uv=thresholds,
        response_rates=np.stack(
            [right[:, ~positive].mean(axis=1), right[:, positive].mean(axis=1), right.mean(axis=1)]
        ),
    )


def scp_picture(model: ScpModel, recordings: Sequence[Recording]) -> Picture:
    figures = model.figures
    names = (N_("Negativity"), N_("Positivity"))
    curves = [curve(name, figures.times_s, line) for name, line in zip(names, figures.curves_uv, strict=True)]
    title = note("slow potentials at", channel=model.description.channels[0])
    return Picture(title=title, across=N_("Time from the low tone (s)"), up="µV", curves=curves)
