"""Keeps channels out of the EEG that do not look like it, or whose role nobody knows."""

from collections.abc import Collection, Mapping
from dataclasses import replace

import numpy as np

from devices.channels import Kind, Montage, position
from devices.recordings.long_samples import some_of
from devices.recordings.pulses import has_pulses
from devices.recordings.recording import Recording
from models.arrays import Floats
from models.translation import _

_FEW_LEVELS = 20


def by_content(recording: Recording) -> Recording:
    """Takes channels that look like a trigger line, a clock or a counter out of the EEG.

    They could leak the labels.
    """
    montage = recording.montage
    some = some_of(recording.samples)
    columns = dict(zip(montage.eeg, montage.columns(montage.eeg), strict=True))
    levels = {name: len(np.unique(some[:: 1 + len(some) // 20_000, at])) for name, at in columns.items()}
    most = min(_FEW_LEVELS, max(levels.values(), default=0) / 10)
    # A speller's line has a code for every row and column, or for every letter.
    coded = [n for n, at in columns.items() if not position(n) and has_pulses(some[:, at], recording.rate_hz)]
    recording = _without(
        recording,
        [name for name, count in levels.items() if 1 < count <= most or name in coded],
        _("Not taken for EEG, having only a few levels like a trigger line: {names}."),
    )
    counting = [name for name, at in columns.items() if _counts(some[:20_000, at])]
    return _without(recording, counting, _("Not taken for EEG, rising like a clock or a counter: {names}."))


def without_unknown(recording: Recording, vouched: Collection[str] = ()) -> Recording:
    """Keeps the spare inputs out of the EEG. The `vouched` channels are known to be EEG."""
    unknown = recording.montage.spare_inputs(vouched)
    return _without(recording, unknown, _("Not taken for EEG, since their role is unknown: {names}."))


def with_roles(recording: Recording, roles: Mapping[str, Kind]) -> Recording:
    """Gives channels the roles that a clinician has set.

    A name that says otherwise is dropped, since it would undo the role in the stored copy.
    """
    montage = recording.montage
    if not roles.keys() & set(montage.names):
        return recording
    kinds = [roles.get(name, kind) for name, kind in zip(montage.names, montage.kinds, strict=True)]
    named = Montage.from_labels(montage.names).kinds
    labels = [
        "" if kind == "eeg" != by_name else name
        for name, kind, by_name in zip(montage.names, kinds, named, strict=True)
    ]
    return replace(recording, montage=replace(montage, names=tuple(labels)).with_kinds(kinds))


def _counts(values: Floats) -> bool:
    """Tells whether the values hardly ever fall. EEG does half of the time, even while it drifts."""
    steps = np.diff(values[np.isfinite(values)].astype(float))
    return bool(np.sum(steps > 0) > 50 and np.sum(steps < 0) < 0.05 * np.sum(steps > 0))


def _without(recording: Recording, names: list[str], warning: str) -> Recording:
    montage = recording.montage
    if not (names := [name for name in names if name in montage.eeg]) or names == montage.eeg:
        return recording
    warnings = (*recording.warnings, warning.format(names=", ".join(names)))
    return replace(recording, montage=montage.without(names), warnings=warnings)
