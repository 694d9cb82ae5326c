"""The paradigms on offer. Their names are stored, and are part of the command line."""

from typing import cast

from models.errors import InputError
from models.translation import _
from workstation.protocols.auditory_paradigms import (
    CharStreamerSpec,
    MorseSpec,
    OddballSpec,
    Pass2dSpec,
    SpokenSpec,
)
from workstation.protocols.erp import ErpSpec
from workstation.protocols.imagery import ImagerySpec
from workstation.protocols.instructed import EyeMovementSpec, RestSpec
from workstation.protocols.movement import MovementSpec
from workstation.protocols.scp import ScpSpec
from workstation.protocols.spec import ParadigmSpec
from workstation.protocols.switch import ScanningSpec
from workstation.protocols.visual_erp import CheckerboardSpec, MatrixSpec, RsvpSpec
from workstation.records.settings import Settings

PARADIGMS: dict[str, ParadigmSpec] = {
    "matrix": MatrixSpec(),
    "checkerboard": CheckerboardSpec(),
    "rsvp": RsvpSpec(),
    "pass2d": Pass2dSpec(),
    "charstreamer": CharStreamerSpec(),
    "morse": MorseSpec(),
    "yesno": SpokenSpec(),
    "oddball": OddballSpec(),
    "imagery": ImagerySpec(),
    "scp": ScpSpec(),
    "movement": MovementSpec(),
}
_ONLY_IN_SCREENING: dict[str, ParadigmSpec] = {"rest": RestSpec(), "eyes": EyeMovementSpec()}
_SCANNING: dict[str, ParadigmSpec] = {"switch": ScanningSpec(False), "switch-by-ear": ScanningSpec(True)}


def scanning_paradigm(settings: Settings) -> str:
    return list(_SCANNING)[settings.switch.by_ear]


def is_scanning(name: str) -> bool:
    return name in _SCANNING


def usable_paradigms() -> dict[str, ParadigmSpec]:
    """Returns the paradigms that have a model, and the switches."""
    return PARADIGMS | _SCANNING


def screened_paradigms() -> dict[str, ParadigmSpec]:
    return _ONLY_IN_SCREENING | PARADIGMS


def find_paradigm(name: str) -> ParadigmSpec:
    if (spec := PARADIGMS.get(name) or _ONLY_IN_SCREENING.get(name) or _SCANNING.get(name)) is None:
        raise InputError(
            _("There is no paradigm named '{name}'; choose from {paradigms}.").format(
                name=name, paradigms=", ".join(PARADIGMS)
            )
        )
    return spec


def find_erp_paradigm(name: str) -> ErpSpec:
    """Returns the spec of a paradigm that the caller knows to be of the ERP family."""
    return cast(ErpSpec, find_paradigm(name))
