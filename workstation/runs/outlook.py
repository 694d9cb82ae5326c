"""In words: what is open to a patient, how slow it will be, and what would open more."""

import math
from collections.abc import Sequence
from statistics import NormalDist

from models.translation import _, ngettext
from workstation.protocols.registry import find_paradigm
from workstation.records.results import duration
from workstation.records.rows import ModelRecord, RunRecord
from workstation.safety.access import Access, Grade

# Of the permutation test.
_LOWEST_ERP_P = 0.0001
# Below one standard error there is no trend to go by.
_LEAST_TREND = 1.0


def more_calibration(p_value: float, p_needed: float) -> float | None:
    """Returns how many times the data so far are still needed, if the trend holds.

    Evidence grows with the root of the data.
    """
    z, z_needed = (-NormalDist().inv_cdf(min(max(p, 1e-12), 0.5)) for p in (p_value, p_needed))
    return max(0.0, (z_needed / z) ** 2 - 1) if z >= _LEAST_TREND else None


def more_calibration_s(model: ModelRecord, access: Access, runs: Sequence[RunRecord]) -> float | None:
    """Returns the seconds likely needed to show a signal. None if that is done, or if more will not do it."""
    unreachable = find_paradigm(model.paradigm).evoked and access.p_needed < _LOWEST_ERP_P
    if access.grade is not Grade.TRAINING or model.result.is_artefact or unreachable:
        return None
    more = more_calibration(model.result.p_value, access.p_needed)
    return None if more is None else more * sum(run.seconds for run in runs if run.id in model.run_ids)


def what_is_open(model: ModelRecord, access: Access) -> str:
    if access.grade is Grade.TRAINING:
        return _("Only feedback training is open.")
    if access.grade is Grade.SPELLER and model.result.verdict == "control":
        return ""
    opened = (
        _("The small board and the speller are open.")
        if access.grade is Grade.SPELLER
        else _("The small board is open: yes, no, three needs and Help.")
    )
    if not (model.forecast and model.forecast.need_s):
        return opened
    seconds = 5 * math.ceil(model.forecast.need_s / 5)
    return f"{opened} " + _("An answer should take about {time}.").format(time=duration(seconds))


def what_opens_more(model: ModelRecord, access: Access, runs: Sequence[RunRecord]) -> str:
    if access.grade is Grade.SPELLER or model.result.is_artefact:
        return ""
    if (seconds := more_calibration_s(model, access, runs)) is not None:
        minutes = max(1, math.ceil(seconds / 60))
        return ngettext(
            "About {minutes} more minute of calibration should tell, today or on another day.",
            "About {minutes} more minutes of calibration should tell, today or on another day.",
            minutes,
        ).format(minutes=minutes)
    if find_paradigm(model.paradigm).scans:
        return _("The speller opens once a calibration shows that the movement follows the cues.")
    if (count := access.answers_needed) is None or model.result.verdict == "none":
        return _("The speller opens once copy tasks show that it works.")
    if find_paradigm(model.paradigm).evoked:
        return _("The speller opens with copy tasks: about {count} more right letters.").format(count=count)
    return _("The speller opens with copy tasks: about {count} more turns.").format(count=count)


def outlook(model: ModelRecord, access: Access, runs: Sequence[RunRecord]) -> str:
    return f"{what_is_open(model, access)} {what_opens_more(model, access, runs)}".strip()
