"""Warns of a way of talking with which a call for help is forecast to take too long."""

import math
from collections.abc import Sequence

from models.translation import _
from workstation.protocols.registry import PARADIGMS, find_paradigm
from workstation.records.results import duration
from workstation.records.rows import ModelRecord
from workstation.records.settings import Settings
from workstation.safety.access import Grade, access_in
from workstation.store.store import Store

_LONGEST_CALL_S = 300.0


def working_models(store: Store, patient_id: str) -> list[ModelRecord]:
    """Returns the model in use of each paradigm with which the patient can call."""
    in_use = filter(None, (store.model_in_use(patient_id, name) for name in PARADIGMS))
    return [model for model in in_use if access_in(store, model).grade is not Grade.TRAINING]


def slow_call_warning(settings: Settings, model: ModelRecord | None, working: Sequence[ModelRecord]) -> str:
    """Returns the warning for the settings' paradigm with that model, and what would be quicker, or nothing.

    A switch or a working movement that calls beside the paradigm counts with its own time.
    """
    spec = find_paradigm(settings.paradigm)
    switch = settings.switch
    # A switch that scans has no model, and calls in under three minutes even at its slowest step.
    if (seconds := _call_s(model)) is None:
        return ""
    if switch.key and (switch.shortcut == "help" or (switch.shortcut and switch.help_hold_s)):
        return ""
    movement = next((each for each in working if find_paradigm(each.paradigm).scans), None)
    if switch.by_movement and switch.shortcut == "help" and not spec.scans:
        seconds = min(seconds, _call_s(movement) or math.inf)
    if seconds <= _LONGEST_CALL_S:
        return ""
    warning = _(
        "With the {title}, a call for help is forecast to take about {minutes} minutes, "
        "which may be too late."
    )
    quick = [each for each in working if (_call_s(each) or math.inf) <= _LONGEST_CALL_S]
    quicker = _what_is_quicker(settings, [each for each in quick if each.paradigm != settings.paradigm])
    return f"{warning.format(title=spec.title, minutes=math.ceil(seconds / 60))} {quicker}"


def _call_s(model: ModelRecord | None) -> float | None:
    return model.forecast.help_s if model and model.forecast else None


def _what_is_quicker(settings: Settings, quick: Sequence[ModelRecord]) -> str:
    spec = find_paradigm(settings.paradigm)
    if settings.switch.key:
        return _("The switch calls at once if it is set to, under Communicate, Set up, Switch.")
    if any(find_paradigm(each.paradigm).scans for each in quick):
        return _("The small movement is quicker. Set it to call, under Communicate, Set up, Switch.")
    if quick:
        best = min(quick, key=lambda each: _call_s(each) or math.inf)
        return _("Another paradigm is quicker. {way}: about {time}.").format(
            way=find_paradigm(best.paradigm).label, time=duration(_call_s(best) or 0.0)
        )
    if spec.scans:
        return _("A switch would call at once. Until then, keep someone within sight of the patient.")
    return _(
        "A switch or a small movement would be quicker. Until then, keep someone within sight of the patient."
    )
