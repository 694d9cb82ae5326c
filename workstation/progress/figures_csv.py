"""A patient's progress as a table, one session to a row."""

import csv
import re
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

from models.errors import InputError
from workstation.progress.history import History, features
from workstation.progress.summaries import message_line
from workstation.records.rows import Message, Patient

_FORMULA = re.compile(r'(^|[;,\t\r\n])(?=[\s"]*[=+@-]|(?<![\s\S])[\t\r])')


def as_text(cell: str) -> str:
    """Keeps a cell's text from being taken for a formula.

    A spreadsheet would run what begins like a formula, also after a mark where it may split lines.
    """
    return _FORMULA.sub(r"\1'", cell)


def write_figures(
    path: Path, patient: Patient, history: History, messages: Sequence[Message] | None = None
) -> None:
    """Writes the table. The patient's messages are in it only if they are given."""
    session_of = {run.id: run.session_id for run in history.runs}
    rows = []
    said = defaultdict(list)
    for message in messages or ():
        said[session_of[message.run_id]].append(message_line(message))
    movements_uv = history.movement.by_session()
    for each in history.sessions:
        session = each.session
        (low, high) = each.interval or (None, None)
        row = {
            "patient": patient.name,
            "simulated": "yes" if session.simulated else "no",
            "started": session.started.astimezone().isoformat(timespec="seconds"),
            "paradigms": " ".join(each.paradigms),
            "known_targets": each.known,
            "right": each.correct,
            "accuracy": each.accuracy,
            "accuracy_low": low,
            "accuracy_high": high,
            "chance": each.chance,
            "characters_per_minute": each.characters_per_minute,
            "wolpaw_bits_per_minute": each.wolpaw_per_minute,
            "nykopp_bits_per_minute": each.nykopp_per_minute,
            "hours_of_use": each.hours,
            "mean_kohm": session.kohm,
            **{f"strength_{name}": each.strengths.get(name) for name in features()},
            "comfort": session.comfort,
            "note": session.note,
            "switch_characters_per_minute": each.switch_characters_per_minute,
            "movement_characters_per_minute": each.movement_characters_per_minute,
            "movement_uv": movements_uv.get(session.id),
            "tested_by": each.tested_by,
        }
        if messages is not None:
            row["messages"] = "\n".join(said[session.id])
        rows.append(
            {name: as_text(v) if isinstance(v, str) else round(v, 4) if v else v for name, v in row.items()}
        )
    if not rows:
        raise InputError("There are no sessions to export.")
    # With the mark, Excel knows that it is UTF-8.
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)
