"""A calibrated movement in a few words."""

from typing import cast

from models.translation import _, decimal
from workstation.calibration.description import AnyModel
from workstation.calibration.movement.model import MovementModel


def movement_facts(model: AnyModel) -> dict[str, str]:
    """Returns five facts by their titles. A calibration that found nothing has no place, kind or time."""
    about, figures = cast(MovementModel, model).description, model.figures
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
