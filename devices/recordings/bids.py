"""Finds the BIDS tables of a recording, which may be shared, and applies the types in `channels.tsv`."""

from dataclasses import replace
from pathlib import Path

from devices.channel_roles import names_a_spare_input
from devices.channels import Declared, Kind, Montage, canonical_name, declared_kind, position
from devices.limits import LARGEST_LIST_BYTES
from devices.recordings.recording import Recording
from devices.tables import read_table
from models.translation import _

# From a session's `eeg` folder up to the data set's own.
_MOST_LEVELS = 4


def with_channels_table(recording: Recording) -> tuple[Recording, list[str]]:
    """Applies the BIDS table to a recording, and also returns the channels that it vouches for as EEG."""
    if not (path := table_for(recording.path, "channels")):
        return recording, []
    rows, warnings = read_table(path, ("name", "type"), None, LARGEST_LIST_BYTES)
    montage = recording.montage
    declared = list[Declared]()
    bad = []
    typed_eeg = []
    listed = {_key(row.text("name")): row for row in rows}
    # BIDS lists the channels in the file's order, also where it has given them better names.
    if len(rows) == len(montage.names) and not listed.keys() & set(map(_key, montage.names)):
        if not any(map(position, montage.names)):
            known: list[Kind | None] = ["other" if kind == "other" else None for kind in montage.kinds]
            montage = Montage.from_labels([row.text("name") for row in rows], known)
        listed = dict(zip(map(_key, montage.names), rows, strict=True))
    for name, kind in zip(montage.names, montage.kinds, strict=True):
        # An eye or a muscle may already have been given its prefix.
        row = listed.get(_key(name)) or listed.get(_key(_without_prefix(name)))
        given = declared_kind(row.text("type")) if row and row.has("type") else None
        if row and row.text("status").lower() == "bad" and (given or kind) == "eeg":
            bad.append(name)
        if row and row.text("type").lower() == "eeg":
            typed_eeg.append(name)
        declared.append("other" if name in bad else given or kind)
    if bad:
        warnings.append(
            _("Marked as bad in {file}, and left out: {names}.").format(file=path.name, names=", ".join(bad))
        )
    present = {_key(each) for name in montage.names for each in (name, _without_prefix(name))}
    if absent := [row.text("name") for key, row in listed.items() if key not in present]:
        warnings.append(
            _("{file} lists channels that the recording lacks: {names}.").format(
                file=path.name, names=", ".join(absent[:8])
            )
        )
    # Converters call every input EEG. A table that also knows other signals was filled in by somebody.
    considered = any(row.text("type").lower() not in ("eeg", "trig", "n/a", "") for row in rows)
    described = replace(
        recording, montage=montage.with_kinds(declared), warnings=(*recording.warnings, *warnings)
    )
    return described, [name for name in typed_eeg if considered and not names_a_spare_input(name)]


def _without_prefix(name: str) -> str:
    return name.removeprefix("EOG ").removeprefix("EMG ")


def _key(name: str) -> str:
    return canonical_name(name).lower()


def table_for(recording: Path, kind: str) -> Path | None:
    """Returns the path of `NAME_kind.tsv` beside a recording.

    Failing that, it returns the nearest such table whose name has only parts of the recording's, or None.
    """
    stem = recording.stem.removesuffix("_eeg")
    for own in (recording.with_name(f"{name}_{kind}.tsv") for name in (stem, recording.stem)):
        if own.exists():
            return own
    if not (stem.startswith("sub-") and recording.stem.endswith("_eeg")):
        return None
    folders = list(recording.absolute().parents)[:_MOST_LEVELS]
    top = next((at for at, each in enumerate(folders) if (each / "dataset_description.json").exists()), 0)
    for folder in folders[: top + 1]:
        tables = [*folder.glob(f"*_{kind}.tsv"), *folder.glob(f"{kind}.tsv")]
        if fitting := [each for each in tables if set(each.stem.split("_")[:-1]) <= set(stem.split("_"))]:
            return max(fitting, key=lambda each: (each.stem.count("_"), each.name))
    return None
