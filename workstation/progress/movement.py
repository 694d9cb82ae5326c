"""A small movement's strength over the months, and when it is time to prepare an EEG paradigm."""

import json
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from statistics import median
from typing import TYPE_CHECKING, cast

from models.evidence.decline import FEWEST_DAYS, Course, course_of
from models.translation import _, decimal
from workstation.calibration.description import AnyModel
from workstation.protocols.registry import find_paradigm
from workstation.records.rows import MOVEMENT_UV, ModelRecord, RunRecord, now

if TYPE_CHECKING:
    # It loads scipy, which the Clinic page must not wait for.
    from workstation.calibration.movement.model import MovementModel

# What was measured or calibrated longer ago says little of today.
_STALE = timedelta(days=90)


@dataclass(frozen=True)
class Measurement:
    """The movement's usual size in one calibration, morning check or copy block."""

    time: datetime
    session_id: str
    microvolts: float
    model: ModelRecord
    is_calibration: bool


@dataclass(frozen=True)
class MovementStrength:
    """All measurements of a patient's movements, and the course of one of them."""

    measurements: Sequence[Measurement] = ()
    followed: Sequence[Measurement] = ()
    """Those of one kind of movement in one lead. Sizes in other leads do not compare."""
    course: Course | None = None
    eeg_is_ready: bool = False

    @property
    def fades(self) -> bool:
        """Whether it has declined, and was still in use of late."""
        return bool(self.course and self.course.declined and now() - self.followed[-1].time < _STALE)

    @property
    def warning(self) -> str:
        """Asks for an EEG paradigm while the movement fades and none is ready."""
        return self.sentence if self.fades and not self.eeg_is_ready else ""

    @property
    def sentence(self) -> str:
        if self.course is None:
            return _("The movement must be measured on {days} days before its course can be told.").format(
                days=FEWEST_DAYS
            )
        sizes = {"start": size_text(self.course.start), "latest": size_text(self.course.latest)}
        if not self.course.declined:
            return _(
                "The movement shows no lasting decline: {start} µV at first, and {latest} µV of late."
            ).format(**sizes)
        fallen = _("The movement has weakened from {start} to {latest} µV.").format(**sizes)
        if self.eeg_is_ready:
            return f"{fallen} " + _("An EEG paradigm is calibrated: keep it in practice.")
        return f"{fallen} " + _("Check its electrode, and prepare an EEG paradigm now.")

    def by_session(self) -> dict[str, float]:
        found = defaultdict(list)
        for each in self.measurements:
            found[each.session_id].append(each.microvolts)
        return {session_id: median(sizes) for session_id, sizes in found.items()}


def size_text(microvolts: float) -> str:
    return decimal(microvolts, ".1f" if microvolts < 10 else ".0f")


def movement_strength(runs: Sequence[RunRecord], models: Sequence[ModelRecord]) -> MovementStrength:
    """Follows the latest lead, unless another has declined of late: calibrating anew must not hide that."""
    measurements = _measurements(runs, models)
    ready = any(map(_is_ready_eeg, models))
    leads = defaultdict(list)
    for each in measurements:
        leads[each.model.result.movement_kind, frozenset(each.model.channels)].append(each)
    found = [MovementStrength(measurements, each, _course(each), ready) for each in leads.values()]
    return max(found, key=lambda each: (each.fades, each.followed[-1].time), default=MovementStrength())


def _course(measurements: Sequence[Measurement]) -> Course | None:
    by_day = defaultdict(list)
    for each in measurements:
        by_day[each.time.astimezone().toordinal()].append(each.microvolts)
    # A check is repeated after the electrode has been put right, so the day's best is the truest.
    return course_of(list(by_day), [max(sizes) for sizes in by_day.values()])


def _measurements(runs: Sequence[RunRecord], models: Sequence[ModelRecord]) -> list[Measurement]:
    movements = {model.id: model for model in models if model.result.movement_kind}
    if not movements:
        return []
    # Training again on the same recordings measures nothing new, so each calibration counts once.
    trained_on = {
        run_id: model
        for model in movements.values()
        if model.result.verdict != "none" and not model.adapted_from
        for run_id in model.run_ids[-1:]
    }
    found = []
    for run in runs:
        if (model := trained_on.get(run.id)) and (size := model.result.strength_uv):
            found.append(Measurement(run.started, run.session_id, size, model, True))
        elif (model := movements.get(run.model_id or "")) and run.kind in ("copy", "check"):
            size = json.loads(run.strengths).get(MOVEMENT_UV, 0.0)
            if size > 0 and model.result.verdict != "none":
                found.append(Measurement(run.started, run.session_id, size, model, False))
    return found


def _is_ready_eeg(model: ModelRecord) -> bool:
    spec = find_paradigm(model.paradigm)
    works = model.result.verdict != "none" and not (spec.scans or spec.measures_only)
    return works and now() - model.created < _STALE


def movement_facts(model: AnyModel) -> dict[str, str]:
    """Returns five facts by their titles. A calibration that found nothing has no place, kind or time."""
    about = cast("MovementModel", model).description
    figures = model.figures
    moves = int(figures.moved.sum())
    kinds = {"shift": _("A shift of {size:.0f} µV"), "burst": _("A burst of {size:.0f} µV")}
    found = {
        _("Channel"): " − ".join(about.channels),
        _("Kind"): kinds[about.kind].format(size=about.strength_uv),
        _("After the cue"): _("{usual:.1f} s, up to {latest:.1f} s").format(
            usual=about.latency_s, latest=about.latest_s
        ),
    }
    return (dict.fromkeys(found, "–") if about.result.verdict == "none" else found) | {
        _("Hits"): _("{hits} of {moves}").format(hits=round(about.hit_rate * moves), moves=moves),
        _("Stray presses a minute"): decimal(about.strays_per_minute, ".1f"),
    }
