"""Finds the BIDS table that describes a recording, which several recordings may share."""

from pathlib import Path

# From a session's `eeg` folder up to the data set's own.
_MOST_LEVELS = 4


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
