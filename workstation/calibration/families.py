"""The signal families, each with its own events, training and model."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from devices.channels import Montage
from devices.recordings.events import EYE_MOVEMENTS, EYE_STATES, IMAGERY_TYPES, MOVEMENT_TYPES, SCP_TYPES
from devices.recordings.recording import Recording
from models.errors import InputError
from models.translation import _
from workstation.calibration.description import AnyModel
from workstation.calibration.erp import training as erp
from workstation.calibration.erp.model import ErpModel
from workstation.calibration.erp.picture import erp_picture
from workstation.calibration.imagery import training as imagery
from workstation.calibration.imagery.early_feedback import with_early_feedback
from workstation.calibration.imagery.model import ImageryModel
from workstation.calibration.imagery.picture import imagery_picture
from workstation.calibration.movement import training as movement
from workstation.calibration.movement.model import MovementModel
from workstation.calibration.movement.picture import movement_picture
from workstation.calibration.resting import describe_eyes, describe_rest
from workstation.calibration.scp import training as scp
from workstation.calibration.scp.model import ScpModel
from workstation.engine.decoding import Decoder
from workstation.engine.task import Task
from workstation.protocols.registry import find_paradigm
from workstation.records.notes import Note
from workstation.records.screening import Picture
from workstation.records.settings import Settings
from workstation.records.values import Progress


@dataclass(frozen=True)
class SignalFamily:
    """A kind of signal that can be decoded. Paradigms name theirs in `ParadigmSpec.family`."""

    labels: tuple[str, ...]
    """The trial types that it learns from."""
    unlabelled: str
    paradigm: str
    """The one that stands for the family where only a recording is known."""
    calibrate: Callable[[Sequence[Recording], Settings, Progress], AnyModel]
    load: Callable[[Path], AnyModel]
    picture: Callable[[Any, Sequence[Recording]], Picture | None] = lambda model, recordings: None
    """For a screening, from one of its own models."""
    with_feedback: Callable[[Task, Montage, float, Settings], tuple[Task, Decoder]] | None = None
    """Adds feedback to a calibration, before there is a model."""
    on_a_new_day: Callable[[Any], AnyModel] = lambda model: model
    """Drops what a model has learnt of how the cap sat."""


@dataclass(frozen=True)
class DescribedFamily:
    """A kind of recording that a screening only describes."""

    labels: tuple[str, ...]
    describe: Callable[[Sequence[Recording], Settings], tuple[Note, Picture]]


FAMILIES = {
    "erp": SignalFamily(
        ("target", "nontarget"),
        "stimulus",
        "matrix",
        erp.calibrate,
        ErpModel.load,
        erp_picture,
        on_a_new_day=ErpModel.on_a_new_day,
    ),
    "imagery": SignalFamily(
        IMAGERY_TYPES,
        "cue",
        "imagery",
        imagery.calibrate,
        ImageryModel.load,
        imagery_picture,
        with_early_feedback,
    ),
    "scp": SignalFamily(SCP_TYPES, "cue", "scp", scp.calibrate, ScpModel.load, scp.scp_picture),
    "movement": SignalFamily(
        MOVEMENT_TYPES, "cue", "movement", movement.calibrate, MovementModel.load, movement_picture
    ),
}

DESCRIBED_FAMILIES = {
    "resting EEG": DescribedFamily(EYE_STATES, describe_rest),
    "eye movements": DescribedFamily(EYE_MOVEMENTS, describe_eyes),
}


def family_of(paradigm: str) -> SignalFamily:
    return FAMILIES[find_paradigm(paradigm).family]


def labels_of(paradigm: str) -> tuple[str, ...]:
    name = find_paradigm(paradigm).family
    return (FAMILIES.get(name) or DESCRIBED_FAMILIES[name]).labels


def family_in(recording: Recording) -> SignalFamily:
    """Returns the signal family that most of a recording's labelled events belong to."""
    counts = {
        family: sum(
            event.trial_type in family.labels and event.trial_type != "rest" for event in recording.events
        )
        for family in FAMILIES.values()
    }
    if any(counts.values()):
        return max(counts, key=counts.__getitem__)
    raise InputError(
        _(
            "{file} has no labelled trials to train on; {listed_events}, whose meaning --classes can give."
        ).format(file=recording.path.name, listed_events=recording.listed_events())
    )
