"""What this computer remembers beside the store."""

from pathlib import Path
from typing import Literal

from pydantic import BaseModel, ConfigDict, ValidationError

from devices.amplifiers.amplifier import AmplifierChoice
from devices.whole_files import read_either, write_twice
from workstation.records.rows import RunKind

PREFERENCES = "preferences.json"
NOBODY = "nobody"
"""As the daily patient. Were that empty, Start would open for whoever else has a set-up."""


class Unfinished(BaseModel):
    """What was going on, for as long as it is."""

    model_config = ConfigDict(frozen=True)

    patient_id: str
    amplifier: AmplifierChoice | None
    kind: RunKind


class Preferences(BaseModel):
    """The windows' language, the daily patient and any run that was cut off."""

    model_config = ConfigDict(frozen=True)

    language: Literal["", "en", "de", "tr"] = ""
    """Of the windows. Empty for the system's."""
    daily_patient: str = ""
    unfinished: Unfinished | None = None


def preferences(folder: Path) -> Preferences:
    """Reads the preferences, or gives defaults: none of them is worth keeping the program from starting."""
    try:
        return read_either(folder / PREFERENCES, Preferences.model_validate_json)
    except FileNotFoundError:
        return Preferences()
    except (OSError, ValidationError):
        return Preferences(daily_patient=NOBODY)


def prefer(folder: Path, **changes: object) -> None:
    if (changed := (before := preferences(folder)).model_copy(update=changes)) != before:
        write_twice(folder / PREFERENCES, changed.model_dump_json(indent=1).encode())
