"""The channels in which a small movement is looked for."""

from collections.abc import Sequence
from itertools import combinations

from devices.channel_roles import names_a_muscle
from devices.channels import position, site_of
from devices.recordings.recording import Recording
from models.errors import InputError
from models.translation import _
from workstation.records.notes import Note, note

_TEMPLES = ("T7", "T8", "T3", "T4", "FT7", "FT8", "FT9", "FT10", "TP9", "TP10")
_MOST_CHANNELS, _MOST_PAIRED, _FRONTMOST = 16, 4, 4


def movement_leads(
    recordings: Sequence[Recording], left_out: Sequence[str]
) -> tuple[list[tuple[str, ...]], list[Note]]:
    """Returns single channels and pairs whose difference is taken, and a warning about unshared channels."""
    montage = recordings[0].montage
    usable = [
        name
        for name, kind in zip(montage.names, montage.kinds, strict=True)
        if (kind != "other" or names_a_muscle(name)) and name not in left_out
    ]
    shared = [name for name in usable if all(name in each.montage.names for each in recordings)]
    if not shared:
        raise InputError(
            _("{listed}: there is no EEG, EOG or EMG channel in use that every recording has.").format(
                listed=", ".join(recording.path.name for recording in recordings)
            )
        )
    spare = [name for name in shared if name not in montage.eeg]
    forehead = [name for name in shared if name in montage.near_eyes and name not in spare]
    others = [name for name in shared if name not in spare + forehead]
    unplaced = [name for name in others if not position(name)]
    temples = [name for name in others if site_of(name) in _TEMPLES]
    if not forehead:
        placed = [name for name in others if name not in unplaced + temples]
        forehead = sorted(placed, key=lambda name: -(position(name) or (0, 0))[1])[:_FRONTMOST]
    chosen = (spare + forehead + temples + unplaced)[:_MOST_CHANNELS]
    eyes = [name for name in chosen if not names_a_muscle(name) and name not in temples]
    pairs = dict.fromkeys([*combinations(eyes[:_MOST_PAIRED], 2), *_mirrored(forehead)])
    partial = [name for name in usable if name not in shared]
    warnings = [note("unshared channels", channels=", ".join(partial))] if partial else []
    return [*((name,) for name in chosen), *pairs], warnings


def _mirrored(names: Sequence[str]) -> list[tuple[str, str]]:
    """Returns the pairs that face each other across the head. A blink cancels in them, and a glance adds."""
    places = {name: place for name in names if (place := position(name))}
    return [
        (first, second)
        for (first, (x1, y1)), (second, (x2, y2)) in combinations(places.items(), 2)
        if abs(x1 + x2) + abs(y1 - y2) < 0.02
    ]
