"""Trains the model of a small movement from cued `move` and `still` trials."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from devices.recordings.events import MOVEMENT_TYPES
from devices.recordings.recording import Recording
from models.arrays import Floats
from models.erp.validation import area_under_curve
from models.errors import InputError
from models.movement.contact import roughness
from models.movement.frames import FRAME_HZ, Band, Framer
from models.movement.presses import Trigger
from models.movement.search import Search, Trials, candidates
from models.translation import N_, _
from models.two_class import class_folds, d_prime, spread_within
from workstation.calibration.cues import FEWEST_PER_CLASS, cues_of
from workstation.calibration.description import sources_of
from workstation.calibration.figures import MovementFigures
from workstation.calibration.movement.leads import movement_leads
from workstation.calibration.movement.model import MovementDescription, MovementModel, lead_of, trial_score
from workstation.calibration.pictures import curve
from workstation.calibration.usual_signal import usual_signal
from workstation.calibration.verdict import two_class_verdict
from workstation.engine.decoding import MEMORY_S
from workstation.records.notes import note
from workstation.records.results import Result
from workstation.records.screening import Picture
from workstation.records.settings import Settings

_BANDS: tuple[Band, ...] = ("slow", "low", "high")
_LONGEST_S = MEMORY_S - 3.0
# A movement that starts at the very end of its trial peaks this much later.
_OVERHANG_S = 0.5
_LONGEST_PAUSE_S = 5.0
# A dozen clean trials cannot show that the classes lie further apart than this.
_LEAST_SPREAD = 0.35


@dataclass(frozen=True)
class _HeldOut:
    """What the folds made of each trial."""

    scores: Floats
    peaks: Floats
    latencies_s: Floats
    lengths_s: Floats
    strays: Floats


def calibrate(
    recordings: Sequence[Recording],
    settings: Settings,
    progress: Callable[[float], None] = lambda share: None,
) -> MovementModel:
    sources = sources_of(recordings)
    leads, warnings = movement_leads(recordings, settings.left_out)
    frames, trials, cued = _frames_and_trials(recordings, leads)
    moved, names = trials.moved, ", ".join(source.name for source in sources)
    if min(moved.sum(), (~moved).sum()) < FEWEST_PER_CLASS:
        raise InputError(
            _("{sources}: too little data. Each task needs {fewest_per_class} valid trials.").format(
                sources=names, fewest_per_class=FEWEST_PER_CLASS
            )
        )
    progress(0.3)
    options, heights = candidates(frames)
    if not options:
        raise InputError(
            _("{sources}: every channel that could show a movement is flat.").format(sources=names)
        )
    search = Search([gesture for _lead, gesture in options], heights, trials)
    progress(0.6)
    held = _held_out(search, heights, trials)
    found = search.fit(np.ones(len(moved), bool))
    lead, gesture = options[found.candidate]
    channels, shape, levels = leads[lead], gesture.shape, heights[found.candidate] / found.threshold_uv

    hits = moved & np.isfinite(held.latencies_s)
    trial_s = float(np.median(trials.stops - trials.starts)) / FRAME_HZ
    latencies_s = held.latencies_s[hits] if hits.any() else np.array([trial_s / 2])
    latency_s = float(np.median(latencies_s))
    strength_uv = found.threshold_uv * float(np.median(trials.peaks(levels)[hits if hits.any() else moved]))
    accuracy, auc = float(np.mean((held.scores > 0) == moved)), area_under_curve(held.scores, moved)
    p_value = search.p_value()
    verdict = two_class_verdict(p_value, accuracy) if auc > 0.5 else "none"
    findings = {
        "control": note("movement works", tenths=min(9, round(10 * accuracy))),
        "weak": note("weak movement"),
        "none": note("no movement"),
    }
    result = Result(
        verdict=verdict,
        finding=findings[verdict],
        auc=auc,
        p_value=p_value,
        # The eyes are a signal here, and explain nothing away.
        eye_driven=False,
        eye_auc=None,
        trials=cued,
        stimuli=cued,
        rejected=cued - len(moved),
        accuracies={"driving": accuracy},
        movement_kind=shape.kind,
        strength_uv=strength_uv,
        method_note=note(
            "movement method",
            shape=shape.form,
            channels=" − ".join(channels),
            strength_uv=strength_uv,
            latency_s=latency_s,
        ),
        warning_notes=tuple(warnings),
    )
    spread = max(_LEAST_SPREAD, spread_within(held.scores, moved))
    apart = d_prime(held.scores, moved) * spread_within(held.scores, moved) / spread
    about = MovementDescription(
        decoder=shape.form,
        channels=channels,
        classes=MOVEMENT_TYPES,
        d_prime=0.0 if verdict == "none" else max(0.0, apart),
        sources=sources,
        simulated=any(recording.simulated for recording in recordings),
        result=result,
        usual_signal=usual_signal(recordings, channels),
        kind=shape.kind,
        gesture=gesture,
        threshold_uv=found.threshold_uv,
        boundary_uv=found.boundary_uv,
        spread=spread,
        interval_s=(found.interval[0] / FRAME_HZ, found.interval[1] / FRAME_HZ),
        roughness_uv=tuple(
            np.max([roughness(_samples(each, channels)) for each in recordings], axis=0).tolist()
        ),
        latency_s=latency_s,
        latest_s=float(np.quantile(latencies_s, 0.9)),
        known_after_s=shape.delay / FRAME_HZ
        + (float(np.median(held.lengths_s[hits])) if hits.any() else 0.0),
        hit_rate=float(hits.sum() / moved.sum()),
        strays_per_minute=float(
            60 * FRAME_HZ * held.strays[~moved].sum() / (trials.ends - trials.starts)[~moved].sum()
        ),
        strength_uv=strength_uv,
    )
    return MovementModel(about, _figures(levels, trials, held))


def _samples(recording: Recording, channels: Sequence[str]) -> Floats:
    return recording.samples[:, recording.montage.columns(channels)]


def _frames_and_trials(
    recordings: Sequence[Recording], leads: Sequence[Sequence[str]]
) -> tuple[dict[Band, Floats], Trials, int]:
    """Returns the recordings' frames end to end, the trials that have a signal, and the number of cues."""
    frames: dict[Band, list[Floats]] = {band: [] for band in _BANDS}
    rows, offset, cued = [], 0, 0
    for recording in recordings:
        samples = np.hstack([lead_of(_samples(recording, lead)) for lead in leads])
        for band, parts in frames.items():
            own = Framer(band, recording.rate_hz, len(leads))(samples)[0]
            # The gap keeps one recording's end out of the next one's start.
            parts.append(np.vstack([own, np.full((FRAME_HZ, len(leads)), np.nan)]))
        present = np.isfinite(frames["slow"][-1]).any(axis=1)
        cues = cues_of(recording, MOVEMENT_TYPES)
        onsets_s = np.array([event.onset_s for event in recording.stimuli])
        for cue in cues:
            room_s = min(onsets_s[onsets_s > cue.onset_s], default=recording.seconds) - cue.onset_s
            # A marker with no duration lasts until the next one.
            task_s = min(
                room_s, _LONGEST_S, cue.duration_s + _OVERHANG_S if cue.duration_s >= 0.25 else room_s
            )
            times_s = cue.onset_s + np.array([0.0, task_s, min(room_s, task_s + _LONGEST_PAUSE_S)])
            start, stop, end = np.round(times_s * FRAME_HZ).astype(int)
            if 0 <= start < stop and present[start:stop].mean() > 0.5:
                rows.append(
                    (offset + start, offset + stop, offset + end, cue.trial_type == MOVEMENT_TYPES[1])
                )
        offset, cued = offset + len(present), cued + len(cues)
    starts, stops, ends, moved = np.array(rows, int).reshape(-1, 4).T
    return (
        {band: np.vstack(parts) for band, parts in frames.items()},
        Trials(starts, stops, ends, moved > 0),
        cued,
    )


def _held_out(search: Search, heights: Floats, trials: Trials) -> _HeldOut:
    held = _HeldOut(*np.full((5, len(trials.moved)), np.nan))
    folds, times_s = class_folds(trials.moved), np.arange(heights.shape[1]) / FRAME_HZ
    for fold in np.unique(folds):
        found, tested = search.fit(folds != fold), folds == fold
        levels = heights[found.candidate] / found.threshold_uv
        held.scores[tested] = trial_score(
            search.peaks_within(found.candidate, found.interval), found.boundary_uv
        )[tested]
        held.peaks[tested] = trials.peaks(levels)[tested]
        edges_s = [
            edge.time_s
            for edge in Trigger()(
                np.append(levels, [0] * FRAME_HZ), np.append(times_s, times_s[-1] + times_s[1 : FRAME_HZ + 1])
            )
        ]
        downs_s, ups_s = np.reshape(edges_s, (-1, 2)).T
        for trial in np.flatnonzero(tested):
            start_s, stop_s, end_s = (
                each[trial] / FRAME_HZ for each in (trials.starts, trials.stops, trials.ends)
            )
            held.strays[trial] = np.sum((downs_s >= start_s) & (downs_s < end_s))
            if len(inside := np.flatnonzero((downs_s >= start_s) & (downs_s < stop_s))):
                held.latencies_s[trial] = downs_s[inside[0]] - start_s
                held.lengths_s[trial] = ups_s[inside[0]] - downs_s[inside[0]]
    return held


def _figures(levels: Floats, trials: Trials, held: _HeldOut) -> MovementFigures:
    each = np.full((len(trials.moved), np.max(trials.stops - trials.starts)), np.nan)
    for row, start, stop in zip(each, trials.starts, trials.stops, strict=True):
        row[: stop - start] = levels[start:stop]
    times_s = np.arange(each.shape[1]) / FRAME_HZ
    return MovementFigures(times_s, each, trials.moved.astype(float), held.peaks, held.latencies_s)


def movement_picture(model: MovementModel, recordings: Sequence[Recording]) -> Picture:
    """Draws how high each class has come by each moment, which also shows a movement whose time varies."""
    figures, about = model.figures, model.description
    so_far_uv = about.threshold_uv * np.maximum.accumulate(np.nan_to_num(figures.levels), axis=1)
    lines = {
        N_("Keep still"): np.median(so_far_uv[figures.moved == 0], axis=0),
        N_("Move"): np.median(so_far_uv[figures.moved == 1], axis=0),
        N_("Threshold"): np.full(len(figures.times_s), about.threshold_uv),
    }
    return Picture(
        title=note("movement at", channels=" − ".join(about.channels)),
        across=N_("Time from the cue (s)"),
        up=N_("Highest so far (µV)"),
        curves=[curve(name, figures.times_s[::2], line[::2]) for name, line in lines.items()],
    )
