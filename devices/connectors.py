"""Reads the channels of an LSL stream from its description, whether it is live or in an XDF file.

General rules come first. `resources/connectors.toml` adds what a maker's connector does not say.
"""

import math
import re
import tomllib
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

from devices.channel_roles import names_an_eye
from devices.channels import Declared, Montage, declared_kind, position
from devices.units import kohm_in, microvolts_per, number_in
from models.translation import _

CHANNEL_KEYS = ("label", "name", "type", "unit", "scaling_factor", "impedance")
_NAMED_ELECTRODES = 8


@dataclass(frozen=True)
class StreamHeader:
    """What a stream says about itself. Each channel has a text for each of `CHANNEL_KEYS`."""

    name: str
    source_id: str
    manufacturer: str
    channels: Sequence[Mapping[str, str]]


@dataclass(frozen=True)
class StreamChannels:
    """What a stream's channels measure, and in which unit."""

    montage: Montage
    microvolts_per_unit: tuple[float, ...]
    states_scale: bool
    impedances_kohm: tuple[float | None, ...]
    """As they were before the stream began."""
    vouched: tuple[str, ...]
    """The channels that a model reads, and those typed as EEG if the stream types any as something else."""
    assumption: str
    """Tells the user which electrodes were assumed. Empty if none were."""


@dataclass(frozen=True)
class _Preset:
    maker: str = ""
    known_by: str = ""
    impedance_unit: str = ""
    inputs: str = ""
    caps: Sequence[str] = ()
    extras: Sequence[str] = ()


def stream_channels(header: StreamHeader, known_names: Collection[str] = ()) -> StreamChannels:
    """Returns the stream's montage, scales and impedances.

    The `known_names` are the channels of the patient's models. None is renamed, or taken for a spare input.
    """
    preset = _preset_for(header)
    channels = header.channels
    labels = [channel["label"] or channel["name"] for channel in channels]
    units = [microvolts_per(channel["unit"]) for channel in channels]
    factors = [_scaling_factor(channel["scaling_factor"]) for channel in channels]
    declared = [_declared(each, labels, at, any(units)) for at, each in enumerate(channels)]
    own = Montage.from_labels(labels, declared)
    labels, assumption = _with_preset(preset, labels, declared)
    montage = Montage.from_labels(labels, declared)
    # A model that was trained on `EEG1` or `A7` must still find it. `C3` may be from any other cap.
    if any(name in known_names and not position(name) for name in set(own.names) - set(montage.names)):
        montage = own
        assumption = ""
    types = [channel["type"].lower() for channel in channels]
    typed_eeg = tuple(name for name, kind in zip(montage.names, types, strict=True) if kind == "eeg")
    return StreamChannels(
        montage,
        tuple((unit or 1.0) * (factor or 1.0) for unit, factor in zip(units, factors, strict=True)),
        any(units) or any(factors),
        # A measurement that failed, or was never made, is left at 0.
        tuple(kohm_in(channel["impedance"], preset.impedance_unit) or None for channel in channels),
        (*known_names, *(typed_eeg if any(map(declared_kind, types)) else ())),
        assumption,
    )


def _scaling_factor(text: str) -> float | None:
    factor = number_in(text)
    return factor if factor and math.isfinite(factor) else None


def _declared(channel: Mapping[str, str], labels: Sequence[str], at: int, has_volts: bool) -> Declared | None:
    """Returns the kind that a channel's type and unit give it. None leaves that to its name."""
    kind = declared_kind(channel["type"])
    is_voltage = bool(microvolts_per(channel["unit"]))
    # Some connectors type every channel as EEG, also a clock in seconds or a trigger's code.
    if kind is None and has_volts and channel["unit"] and not is_voltage and not position(labels[at]):
        return "other"
    # A type such as `bipolar` or `AUX` names the socket, and the label what is plugged into it.
    if channel["type"].lower() in ("aux", "bipolar") and names_an_eye(labels[at], labels):
        return None
    return kind


def _with_preset(
    preset: _Preset, labels: list[str], declared: Sequence[Declared | None]
) -> tuple[list[str], str]:
    """Names the inputs that are only numbered. Returns all labels, and a sentence on what was assumed."""
    caps = {len(cap.split()): cap.split() for cap in preset.caps}
    if not any(labels) and len(labels) - len(preset.extras) in caps:
        labels = [*labels[len(preset.extras) :], *preset.extras]
    inputs = [
        at
        for at, label in enumerate(labels)
        if declared[at] is None and (not label or re.fullmatch(preset.inputs, label, re.IGNORECASE))
    ]
    # Where somebody has named the electrodes in the connector, C3 is C3.
    placed = {at for at, label in enumerate(labels) if position(label)}
    if not caps or not placed < set(inputs):
        return labels, ""
    cap = caps.get(len(inputs), [])
    names = dict(zip(inputs, cap or [f"EEG{n}" for n in range(1, len(inputs) + 1)], strict=True))
    labels = [names.get(at, label) for at, label in enumerate(labels)]
    if not cap:
        return labels, ""
    listed = cap if len(cap) <= _NAMED_ELECTRODES else [*cap[:3], "…", *cap[-2:]]
    return labels, _(
        "The stream names no electrodes, so the standard {count}-channel {maker} cap was assumed: {names}. "
        "If yours differs, set the channel map."
    ).format(maker=preset.maker, count=len(cap), names=", ".join(listed))


def _preset_for(header: StreamHeader) -> _Preset:
    about = f"{header.name} {header.source_id} {header.manufacturer}"
    return next((each for each in _presets() if re.search(each.known_by, about, re.IGNORECASE)), _Preset())


@cache
def _presets() -> list[_Preset]:
    table = tomllib.loads(files("resources").joinpath("connectors.toml").read_text(encoding="utf-8"))
    return [_Preset(maker, **entry) for maker, entry in table.items()]
