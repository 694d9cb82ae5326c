"""The channels in which a small movement is looked for."""

from collections.abc import Collection, Sequence
from itertools import combinations

from devices.channel_roles import names_a_muscle
from devices.channels import Montage, position, site_of
from devices.recordings.recording import Recording
from models.errors import InputError
from models.translation import _
from workstation.records.notes import Note, note

_TEMPLES = ("T7", "T8", "T3", "T4", "FT7", "FT8", "FT9", "FT10", "TP9", "TP10")
_MOST_CHANNELS, _MOST_PAIRED, _FRONTMOST = 16, 4, 4


def movement_channels(montage: Montage, left_out: Collection[str] = ()) -> list[str]:
    """Returns the channels that could show a movement: spare inputs, the forehead, temples, unplaced ones."""
    eeg = [name for name in montage.eeg if name not in left_out]
    spare = [name for name in montage.eyes_and_muscles if name not in left_out]
    places = {name: place for name in eeg if (place := position(name))}
    # Without an electrode on the forehead, the eyes and the brow show best in the front row.
    front_row = sorted(places, key=lambda name: -places[name][1])[:_FRONTMOST]
    forehead = [name for name in montage.near_eyes if name in eeg] or front_row
    temples = [name for name in eeg if site_of(name) in _TEMPLES]
    unplaced = [name for name in eeg if name not in places]
    return list(dict.fromkeys(spare + forehead + temples + unplaced))[:_MOST_CHANNELS]


def movement_leads(
    recordings: Sequence[Recording], left_out: Sequence[str]
) -> tuple[list[tuple[str, ...]], list[Note]]:
    """Returns single channels and pairs whose difference is taken, and a warning about unshared channels."""
    montage = recordings[0].montage
    unshared = [name for name in montage.names if any(name not in r.montage.names for r in recordings)]
    if not (channels := movement_channels(montage, [*left_out, *unshared])):
        raise InputError(
            _("{listed}: there is no EEG, EOG or EMG channel in use that every recording has.").format(
                listed=", ".join(recording.path.name for recording in recordings)
            )
        )
    eyes = [name for name in channels if not names_a_muscle(name) and site_of(name) not in _TEMPLES]
    pairs = dict.fromkeys([*combinations(eyes[:_MOST_PAIRED], 2), *_mirrored(eyes)])
    lost = [name for name in movement_channels(montage, left_out) if name in unshared]
    warnings = [note("unshared channels", channels=", ".join(lost))] if lost else []
    return [*((name,) for name in channels), *pairs], warnings


def _mirrored(names: Sequence[str]) -> list[tuple[str, str]]:
    """Returns the pairs that face each other across the head. A blink cancels in them, and a glance adds."""
    places = {name: place for name in names if (place := position(name))}
    return [
        (first, second)
        for (first, (x1, y1)), (second, (x2, y2)) in combinations(places.items(), 2)
        if abs(x1 + x2) + abs(y1 - y2) < 0.02
    ]
