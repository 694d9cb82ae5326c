"""Results go to standard output, as JSON or as tables; progress goes to standard error."""

import json
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from rich.console import Console
from rich.table import Table
from rich.text import Text

from workstation.records.results import Result, p_text


def progress(message: str) -> None:
    Console(stderr=True).print(Text(message, style="dim"))


def print_json(content: Mapping[str, Any]) -> None:
    print(json.dumps(content, allow_nan=False))


def print_table(rows: Iterable[Sequence[str]], header: Sequence[str] = ()) -> None:
    table = Table(*header, show_header=bool(header), box=None)
    for row in rows:
        # As Text, so that brackets in a name are not taken for markup.
        table.add_row(*map(Text, row))
    Console().print(table)


def calibration_json(result: Result) -> dict[str, Any]:
    keys = {"auc", "p_value", "verdict", "eye_driven", "accuracies"}
    return result.model_dump(include=keys) | {
        "sentence": result.sentence,
        "eyes_checked": result.eye_auc is not None,
    }


def calibration_rows(result: Result) -> list[tuple[str, str]]:
    eyes = (
        "not checked" if result.eye_auc is None else f"AUC {result.eye_auc:.2f} from the channels near them"
    )
    verdict = "movement" if result.movement_kind and result.verdict == "control" else result.verdict
    return [
        ("Verdict", f"{verdict}. {result.sentence}"),
        ("Calibration", f"AUC {result.auc:.3f}, {p_text(result.p_value)}, {result.stimuli} stimuli"),
        # For a movement the eyes are a signal, so there is no check to be missed.
        *([] if result.movement_kind else [("Eyes", eyes)]),
    ]
