"""Channel names: one spelling for each electrode, what a channel measures, and where it sits."""

import math
import re
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Literal, Self, TypeAlias

from devices.channel_roles import is_numbered, names_a_muscle, names_a_spare_input, names_an_eye, names_no_eeg
from models.errors import InputError
from models.translation import _

Kind: TypeAlias = Literal["eeg", "eog", "other"]
# A muscle is of the kind `other`, and is told by its name.
Declared: TypeAlias = Kind | Literal["emg"]

_OLD_NAMES = {"T3": "T7", "T4": "T8", "T5": "P7", "T6": "P8"}
_EARS = {"A1": (-1.2, 0.0), "A2": (1.2, 0.0), "M1": (-1.14, -0.4), "M2": (1.14, -0.4)}
_MASTOID_PAIRS = (("M1", "M2"), ("A1", "A2"), ("TP9", "TP10"))
# As in `Ch1: Fp1`. An ear after it is the reference.
_INPUT_NUMBER = r"(?:ch|channel)? ?\d+[ _:(-]+(?![am][12]\b)"
# Types that say no more than that a channel carries a signal. OpenViBE gives every channel the first.
_VAGUE_TYPES = ("signal", "", "exg", "ref", "data", "raw", "voltage", "unknown", "none", "n/a")
_IN_A_SERIES = re.compile(r"\D*\d+[A-Za-z]?(?:[-:].*| ?\(.*)?")
_RARER_SITES = re.compile(r"(?i)(?:eeg )?(?:o9|o10|cb[12]|t[12]|sp[12])(?:-\w+)?")
_NEAR_EYES = {"Fp1", "Fp2", "Fpz", "AF7", "AF8", "F7", "F8", "F9", "F10"}


@dataclass(frozen=True)
class Montage:
    """The name of each channel, and whether it measures EEG, EOG or something else."""

    names: tuple[str, ...]
    kinds: tuple[Kind, ...]

    @classmethod
    def from_labels(cls, labels: Sequence[str], declared: Sequence[Declared | None] | None = None) -> Self:
        """Standardizes a source's labels. A declared kind outranks the one that the name suggests."""
        names: list[str] = []
        declared = declared or [None] * len(labels)
        for number, (label, given) in enumerate(zip(labels, declared, strict=True), 1):
            base = canonical_name(label) or f"EEG{number}"
            # A stored recording tells an eye channel by its name alone.
            if given == "eog" and "eog" not in base.lower() and base not in _NEAR_EYES:
                base = f"EOG {base}"
            if given == "emg" and not names_a_muscle(base):
                base = f"EMG {canonical_name(label) or number}"
            name = base
            copy = 1
            while name in names:
                copy += 1
                name = f"{base}-{copy}"
            names.append(name)
        kinds: list[Kind] = [
            _kind_of(name, names) if given is None or given == "eog" else "other" if given == "emg" else given
            for name, given in zip(names, declared, strict=True)
        ]
        return cls(tuple(names), tuple(kinds))

    def with_kinds(self, kinds: Sequence[Declared]) -> Self:
        """Returns a copy with the kinds that a person or a table has declared.

        A stored recording tells an eye channel by its name, so a name may change.
        """
        labels = [
            f"EOG {name}" if kind == "eog" and name in _NEAR_EYES else name
            for name, kind in zip(self.names, kinds, strict=True)
        ]
        return self.from_labels(labels, kinds)

    def with_stand_ins(self) -> Self:
        """Returns a montage in which eye and muscle channels count as EEG, if it has no EEG.

        They are then shown and watched as EEG is.
        """
        if self.eeg:
            return self
        spare = self.eyes_and_muscles
        kinds = zip(self.names, self.kinds, strict=True)
        return replace(self, kinds=tuple("eeg" if name in spare else kind for name, kind in kinds))

    def without(self, names: Collection[str]) -> Self:
        """Returns the montage in which those channels are neither EEG nor EOG."""
        kinds = zip(self.names, self.kinds, strict=True)
        return replace(self, kinds=tuple("other" if name in names else kind for name, kind in kinds))

    def spare_inputs(self, vouched: Collection[str] = ()) -> list[str]:
        """Returns the EEG channels with an unknown name beside the cap's electrodes, which may hold anything.

        The `vouched` channels are known to be EEG.
        """
        eeg = self.eeg
        unknown = [name for name in eeg if not (position(name) or _RARER_SITES.fullmatch(name))]
        standard = [name for name in eeg if name not in unknown and site_of(name) not in _EARS]
        numbered = [
            name for name in unknown if _IN_A_SERIES.fullmatch(name) and not names_a_spare_input(name)
        ]
        # Numbers alone, or a system of its own, as on a geodesic net.
        series = Counter(re.split(r"\d", name)[0] for name in numbered)
        in_series = sum(count for count in series.values() if count > 2) or sum(map(is_numbered, numbered))
        if in_series > len(standard) and 2 * len(numbered) >= len(unknown):
            unknown = [name for name in unknown if name not in numbered]
        elif len(standard) < 2 and 2 * len(unknown) > len(eeg):
            return []
        return [name for name in unknown if name not in vouched]

    @property
    def eyes_and_muscles(self) -> list[str]:
        """The EOG and EMG channels, also where they stand in for EEG."""
        return [
            name
            for name, kind in zip(self.names, self.kinds, strict=True)
            if names_a_muscle(name) or (kind != "other" and names_an_eye(name, self.names))
        ]

    @property
    def eeg(self) -> list[str]:
        return [name for name, kind in zip(self.names, self.kinds, strict=True) if kind == "eeg"]

    @property
    def nameless(self) -> bool:
        return bool(self.eeg) and all(map(is_numbered, self.eeg))

    @property
    def not_signals(self) -> list[int]:
        """The columns of triggers, counters and the like."""
        return [
            column
            for column, kind in enumerate(self.kinds)
            if kind == "other" and not names_a_muscle(self.names[column])
        ]

    def scales(self, factor: float) -> list[float]:
        """Returns `factor` for each channel that measures a voltage on the body, and 1 for the others."""
        others = self.not_signals
        return [1.0 if column in others else factor for column in range(len(self.names))]

    @property
    def near_eyes(self) -> list[str]:
        """The EOG channels, and the EEG channels near the eyes.

        A common reference near the eyes does not count, since that would make it all channels.
        """
        sites = {name: site_of(name) for name in self.eeg}
        near = {name for name, site in sites.items() if site in _NEAR_EYES or site.startswith(("AFp", "Nz"))}
        against = {name for name in sites if site_of(name.partition("-")[2]) in _NEAR_EYES}
        near |= against if 2 * len(against) <= len(sites) else set()
        # Where no electrode lies on the forehead, the next row sees the blinks.
        if "eog" not in self.kinds and not any(sites[name].startswith(("Fp", "AF")) for name in near):
            near |= {name for name, site in sites.items() if re.fullmatch(r"AF(\d+|z)h?", site)}
        return [n for n, kind in zip(self.names, self.kinds, strict=True) if kind == "eog" or n in near]

    def columns(self, names: Sequence[str]) -> list[int]:
        return [self.names.index(name) for name in names]


def declared_kind(channel_type: str) -> Declared | None:
    """Returns the kind for a channel type in a stream's description. None leaves it to the channel's name."""
    if channel_type.lower() in ("eog", "veog", "heog"):
        return "eog"
    if channel_type.lower() == "emg":
        return "emg"
    return None if channel_type.lower() in _VAGUE_TYPES or channel_type.lower().startswith("eeg") else "other"


def mastoids_among(names: Sequence[str]) -> tuple[str, ...]:
    return next((pair for pair in _MASTOID_PAIRS if set(pair) <= set(names)), ())


def canonical_name(label: str) -> str:
    """Returns a label's standard spelling: `FZ`, `Fz.` and `EEG Fz-Ref` are all `Fz`.

    A name that is no standard electrode stays as it is.
    """
    label = " ".join(label.split())
    bare = re.sub(r"^EEG[ _:-]*|-(ref|le|avg|car)$|\.+$", "", label, flags=re.IGNORECASE)
    return _spellings().get(bare.lower(), label)


def position(name: str) -> tuple[float, float] | None:
    """Returns an electrode's place, seen from above with the nose up.

    Cz is at 0, and the line from nasion to inion at radius 1.
    """
    return _positions().get(site_of(name))


def site_of(name: str) -> str:
    """Returns the electrode in a name that also gives its reference: `Fp1` for `EEG Fp1-CPz`.

    The result is empty if the name holds none.
    """
    word = re.match(rf"(?i)(?:(?:eeg|pol|raw)[ _:.-]*|{_INPUT_NUMBER})?([a-z\d]*)", name)
    first = word[1].lower() if word else ""
    return _spellings().get(first) or _spellings().get(re.sub(r"([am][12]|ref|avg|cz)$", "", first), "")


def _kind_of(name: str, among: Sequence[str]) -> Kind:
    if names_an_eye(name, among):
        return "eog"
    # Nihon Kohden marks all but its standard inputs with POL.
    return "other" if names_no_eeg(name) and not (name.startswith("POL ") and site_of(name)) else "eeg"


@cache
def _spellings() -> dict[str, str]:
    return {name.lower(): name for name in _positions()}


@cache
def _positions() -> dict[str, tuple[float, float]]:
    from mne.channels import make_standard_montage  # slow to import

    flat = dict(_EARS)
    for name, (x, y, z) in make_standard_montage("spherical_1005").get_positions()["ch_pos"].items():
        radius = math.atan2(math.hypot(x, y), z) / (math.pi / 2)
        angle = math.atan2(y, x)
        flat[name] = (radius * math.cos(angle), radius * math.sin(angle))
    return flat | {old: flat[new] for old, new in _OLD_NAMES.items()}


def require_channels(
    needed: Sequence[str], present: Collection[str], left_out: Collection[str], source: str
) -> None:
    if missing := [name for name in needed if name not in present]:
        raise InputError(
            _("The model needs {missing}, which {source} does not have.").format(
                missing=", ".join(missing), source=source
            )
        )
    if dropped := [name for name in needed if name in left_out]:
        raise InputError(
            _(
                "The model needs {dropped}, now left out. Bring it back on the Electrodes page, or "
                "train again without it on the Calibration page."
            ).format(dropped=", ".join(dropped))
        )
