"""Trains the model of a small movement from cued `move` and `still` trials."""

from collections.abc import Callable, Sequence

import numpy as np

from devices.recordings.events import MOVEMENT_TYPES
from devices.recordings.recording import Recording
from models.erp.validation import area_under_curve
from models.errors import InputError
from models.movement.contact import roughness
from models.movement.forms import Form
from models.movement.frames import FRAME_HZ
from models.movement.search import Search
from models.movement.validation import cross_validate, p_value
from models.translation import _
from models.two_class import spread_within
from workstation.calibration.cues import FEWEST_PER_CLASS
from workstation.calibration.description import sources_of
from workstation.calibration.figures import MovementFigures
from workstation.calibration.movement.leads import movement_leads
from workstation.calibration.movement.model import MovementDescription, MovementModel
from workstation.calibration.movement.trials import frames_and_trials
from workstation.calibration.usual_signal import usual_signal
from workstation.calibration.verdict import two_class_verdict
from workstation.records.notes import Note, note
from workstation.records.results import Result, Verdict
from workstation.records.settings import Settings

# A dozen clean trials cannot show that the classes lie further apart than this allows.
_LEAST_SPREAD = 0.35
# In medians. A dozen movements often come closer together than this person's next hundred will.
_LEAST_LATEST = 1.3


def calibrate(
    recordings: Sequence[Recording],
    settings: Settings,
    progress: Callable[[float], None] = lambda share: None,
) -> MovementModel:
    sources = sources_of(recordings)
    leads, warnings = movement_leads(recordings, settings.left_out)
    search, cued = _search(recordings, leads, settings.movement.form)
    progress(0.5)
    trials = search.trials
    moved = search.trials.moved
    held = cross_validate(search)
    found = search.fit(np.ones(len(moved), bool))
    progress(0.7)
    channels = leads[found.lead]
    shape = found.gesture.shape
    heights = search.heights(found.lead, found.gesture)
    # As a later check measures it: over all `move` trials, whether the movement came or not.
    strength_uv = float(np.median(trials.peaks(heights, found.interval)[moved]))
    hits = moved & np.isfinite(held.latencies_s)
    latencies_s = held.latencies_s[hits] if hits.any() else np.array([trials.length / FRAME_HZ / 2])
    lengths_s = held.lengths_s[hits] if hits.any() else np.array([shape.width / FRAME_HZ])
    latency_s = float(np.median(latencies_s))
    still_minutes = (trials.ends - trials.starts)[~moved].sum() / FRAME_HZ / 60

    accuracy = float(np.mean((held.scores > 0) == moved))
    auc = area_under_curve(held.scores, moved)
    by_chance = p_value(search)
    verdict = two_class_verdict(by_chance, accuracy) if auc > 0.5 else "none"
    method = note(
        "movement method",
        shape=shape.form,
        channels=" − ".join(channels),
        strength_uv=strength_uv,
        latency_s=latency_s,
    )
    result = Result(
        verdict=verdict,
        finding=_finding(verdict, accuracy),
        auc=auc,
        p_value=by_chance,
        # The eyes are a signal here, and explain nothing away.
        eye_driven=False,
        eye_auc=None,
        trials=cued,
        stimuli=cued,
        rejected=cued - len(moved),
        accuracies={"driving": accuracy},
        movement_kind=shape.kind,
        strength_uv=strength_uv,
        method_note=note("no movement method") if verdict == "none" else method,
        warning_notes=tuple(warnings),
    )
    spread = max(_LEAST_SPREAD, spread_within(held.scores, moved))
    apart = float(held.scores[moved].mean() - held.scores[~moved].mean()) / spread
    rough_uv = np.max([roughness(r.samples[:, r.montage.columns(channels)]) for r in recordings], axis=0)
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
        gesture=found.gesture,
        threshold_uv=found.threshold_uv,
        voters=found.voters,
        spread=spread,
        interval_s=(found.interval[0] / FRAME_HZ, found.interval[1] / FRAME_HZ),
        roughness_uv=tuple(rough_uv.tolist()),
        latency_s=latency_s,
        latest_s=max(float(np.quantile(latencies_s, 0.9)), _LEAST_LATEST * latency_s),
        known_after_s=shape.delay / FRAME_HZ + float(np.median(lengths_s)),
        hit_rate=float(hits.sum() / moved.sum()),
        strays_per_minute=float(held.presses[~moved].sum() / still_minutes),
        strength_uv=strength_uv,
    )
    levels, times_s = trials.cut(heights) / found.threshold_uv, np.arange(trials.length) / FRAME_HZ
    return MovementModel(about, MovementFigures(times_s, levels, 1.0 * moved, held.peaks, held.latencies_s))


def _search(
    recordings: Sequence[Recording], leads: Sequence[Sequence[str]], form: Form | None
) -> tuple[Search, int]:
    """Returns the search for a movement, and the number of cues, of which some may have had no signal."""
    frames, trials, cued = frames_and_trials(recordings, leads)
    names = ", ".join(recording.path.name for recording in recordings)
    if min(trials.moved.sum(), (~trials.moved).sum()) < FEWEST_PER_CLASS:
        raise InputError(
            _("{sources}: too little data. Each task needs {fewest_per_class} valid trials.").format(
                sources=names, fewest_per_class=FEWEST_PER_CLASS
            )
        )
    search = Search(frames, trials, form)
    if not search.candidates:
        raise InputError(
            _("{sources}: every channel that could show a movement is flat.").format(sources=names)
        )
    return search, cued


def _finding(verdict: Verdict, accuracy: float) -> Note:
    if verdict == "control":
        return note("movement works", tenths=min(9, round(10 * accuracy)))
    return note("weak movement" if verdict == "weak" else "no movement")
