"""The rows of the store, as values."""

import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from datetime import UTC, date, datetime, timedelta
from typing import Literal, TypeAlias

from pydantic import Field, Json, field_validator

from models.errors import InputError
from models.language.folders import DEFAULT_LANGUAGE, require_language
from models.translation import _
from workstation import __version__
from workstation.records.results import Forecast, Result
from workstation.records.values import Checked

RunKind: TypeAlias = Literal[
    "screening", "practice", "calibration", "copy", "free", "check", "import", "replay"
]
RunStatus: TypeAlias = Literal["open", "finished", "stopped", "failed", "interrupted"]


def new_id() -> str:
    return uuid.uuid4().hex


_EARLIER_BY: ContextVar[timedelta] = ContextVar("earlier_by", default=timedelta())


def now() -> datetime:
    return datetime.now(UTC) - _EARLIER_BY.get()


@contextmanager
def backdated(by: timedelta) -> Iterator[None]:
    """Makes new rows older by that much, for the histories of simulated patients."""
    before = _EARLIER_BY.set(by)
    try:
        yield
    finally:
        _EARLIER_BY.reset(before)


def parse_birth_date(text: str) -> date | None:
    """Reads a date in an order that cannot be misread: year first, or day.month.year with dots."""
    if not (text := text.strip()):
        return None
    for pattern in ("%Y-%m-%d", "%Y/%m/%d", "%d.%m.%Y"):
        with suppress(ValueError):
            if date(1900, 1, 1) <= (born := datetime.strptime(text, pattern).date()) <= date.today():
                return born
    raise InputError(
        _("'{text}' is no past date written year-month-day, as in 1961-04-23.").format(text=text)
    )


UNDECODED = ("screening", "practice", "calibration")
"""The kinds of run that need no model."""
MOVEMENT_UV = "movement_uv"
"""Among a run's `strengths`: the median size of its cued movements, in microvolts."""


class Patient(Checked):
    """A patient's record."""

    id: str = Field(default_factory=new_id)
    created: datetime = Field(default_factory=now)
    name: str = Field(max_length=200)
    birth_date: date | None = None
    diagnosis: str = ""
    language: str = DEFAULT_LANGUAGE
    vision: Literal["unknown", "good", "poor gaze", "none"] = "unknown"
    hearing: Literal["unknown", "good", "impaired", "none"] = "unknown"
    movement: str = ""
    photosensitive: Literal["unknown", "no", "yes"] = "unknown"
    consent: Literal["not recorded", "patient", "representative", "withdrawn"] = "not recorded"
    notes: str = ""
    profile: str | None = None
    """The synthetic head's profile. Only a simulated patient has one."""

    @property
    def simulated(self) -> bool:
        return self.profile is not None

    @field_validator("language")
    @classmethod
    def _check_language(cls, language: str) -> str:
        return require_language(language)

    @field_validator("name")
    @classmethod
    def _check_name(cls, name: str) -> str:
        if not name.strip():
            raise ValueError(_("Enter the patient's name."))
        return " ".join(name.split())


def simulated_patient(profile: str) -> Patient:
    vision: Literal["poor gaze", "unknown"] = "poor gaze" if profile == "no-gaze" else "unknown"
    return Patient(name=f"Simulated patient ({profile})", profile=profile, photosensitive="no", vision=vision)


class Session(Checked):
    """One sitting with a patient, which holds runs."""

    id: str = Field(default_factory=new_id)
    patient_id: str
    started: datetime = Field(default_factory=now)
    simulated: bool
    note: str = ""
    comfort: int | None = Field(None, ge=1, le=5)
    kohm: float | None = None
    """The mean of the latest impedances."""


class RunRecord(Checked):
    """One stretch of recording with a single task, and its tally."""

    id: str = Field(default_factory=new_id)
    patient_id: str
    session_id: str
    started: datetime = Field(default_factory=now)
    kind: RunKind
    paradigm: str
    source: str
    simulated: bool
    status: RunStatus = "open"
    """One that a crash has left open becomes `interrupted` at the next start."""
    settings: str
    model_id: str | None = None
    fingerprint: str | None = None
    seconds: float = 0.0
    stimuli: int = 0
    targets: int = 0
    late_stimuli: int = 0
    turns: int = 0
    """Of a two-class paradigm: those with a known task that were not void."""
    right_turns: int = 0
    text: str = ""
    known: int = 0
    """Selections with a known target."""
    correct: int = 0
    options: int = 0
    characters: int = 0
    """Written freely and not undone."""
    utterances: int = 0
    writing_s: float = 0.0
    strengths: str = "{}"
    """As JSON: how far each feature set the classes apart, in standard deviations."""
    delay_s: float | None = None
    """The measured correction that its onsets include."""
    clock_offset_s: float = 0.0
    version: str = __version__
    """Of the program that made it. Empty for 0.1.0, which did not say."""

    @property
    def trainable(self) -> bool:
        """Replays and checks are there to test, and in practice the patient is still learning the task."""
        return self.targets > 0 and self.kind not in ("replay", "check", "practice")


class SelectionRecord(Checked):
    """One stored trial."""

    run_id: str
    trial: int
    seconds: float
    symbol: str | None
    target: str | None
    confidence: float
    stimuli: int
    reason: str
    by_switch: bool = False


class ModelRecord(Checked):
    """One model version. Its arrays are in the patient's folder."""

    id: str
    patient_id: str
    version: int
    created: datetime
    paradigm: str
    decoder: str
    simulated: bool
    channels: Json[tuple[str, ...]]
    run_ids: Json[tuple[str, ...]]
    result: Json[Result]
    forecast: Json[Forecast] | None
    adapted_from: str | None


class Message(Checked):
    """Something that the patient said, was told, received or has set aside as a draft."""

    id: str = Field(default_factory=new_id)
    patient_id: str
    run_id: str
    time: datetime = Field(default_factory=now)
    kind: str
    text: str
    question: str
    simulated: bool
    retracted: bool = False
    acknowledged: datetime | None = None
    """When someone answered a call for help."""
    unheard: bool = False
    """It was to be said aloud, and there is no proof that it sounded."""
    done: bool = False
    """It has been dealt with: a request is ticked off, a reply is read, or a draft is taken up again."""
    trials: str = ""
    """The numbers, with spaces between, of its run's trials whose choices stand in it."""
