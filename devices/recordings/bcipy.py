"""BciPy's `triggers.txt`: a label, a type and a time on each line."""

import math
from dataclasses import replace
from pathlib import Path

from devices.limits import LARGEST_TEXT_BYTES
from devices.recordings.events import Event
from devices.tables import read_lines
from models.errors import InputError
from models.translation import _

TRIGGERS = "triggers.txt"


def read_triggers(recording: Path) -> tuple[list[Event], list[str]]:
    if not (path := recording.with_name(TRIGGERS)).is_file():
        return [], [_("There is no triggers.txt beside it, so it has no stimuli.")]
    lines, warnings = read_lines(path, LARGEST_TEXT_BYTES)
    events = list[Event]()
    offset_s = 0.0
    inquiry = 0
    for number, line in enumerate(lines, 1):
        if not (cells := line.split()) or (line.startswith("# ") and len(cells) != 3):
            continue
        try:
            *_words, kind, time = cells
            if not (len(cells) > 2 and math.isfinite(time_s := float(time.replace(",", ".")))):
                raise ValueError(line)
        except ValueError as error:
            raise InputError(
                _("{file}, line {number}: expected a label, a type and a time.").format(
                    file=path.name, number=number
                )
            ) from error
        inquiry += kind == "fixation"
        if kind == "offset":
            # Other devices have offsets of their own.
            offset_s = time_s if cells[0] in ("starting_offset", "starting_offset_EEG") else offset_s
        elif kind == "offset_correction":
            # Version 1 gives the time in the EEG of the trigger that opened the session.
            offset_s = time_s - next((e.onset_s for e in events if e.trial_type == "calib"), 0.0)
        elif kind in ("target", "nontarget"):
            events.append(Event(time_s, 0.0, kind, inquiry, (cells[0],)))
        else:
            events.append(Event(time_s, 0.0, kind))
    return [replace(event, onset_s=event.onset_s + offset_s) for event in events], warnings
