"""What an application on the patient's menu must provide."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from pathlib import Path

from models.boards import Boards
from models.translation import Text
from paradigms.applications.drafts import Drafts
from paradigms.applications.speller import Speller
from paradigms.applications.t9 import T9Speller
from paradigms.interfaces import Choice, Offer, Page, Utterance
from paradigms.wording import Wording

ASIDE = 0.2
"""The prior weight of a way out, beside answers that weigh 1."""


class Exit(Enum):
    """Where an application sends the patient when it is done."""

    TO_MENU = auto()
    BACK = auto()
    """To where the patient was before someone put a question."""
    AWAKE = auto()
    """To the application that was open before the question, also if the patient was resting then."""


@dataclass
class Letter:
    """A reply from one of the patient's contacts, as plain text."""

    id: str
    contact: str
    text: str
    read: bool = False
    answer: str = ""
    """What the patient has last sent in answer, so that it goes into the same thread."""


@dataclass
class Memory:
    """What the applications share, and what outlasts a run."""

    last_said: str = ""
    sent: set[tuple[str, str]] = field(default_factory=set)
    """Contacts and texts: what has gone lately, or is on its way."""
    wishes: dict[str, float | int | bool] = field(default_factory=dict)
    """The settings that the patient can change themselves, by their names."""
    needs: Counter[str] = field(default_factory=Counter)
    """How often each thing was the first to be said after a call."""
    letters: list[Letter] = field(default_factory=list)
    """Replies from the patient's contacts, oldest first."""
    drafts: Drafts = field(default_factory=Drafts)
    kept_phrases: list[str] = field(default_factory=list)
    """What the patient has added to their boards in this run."""


@dataclass(frozen=True)
class PatientContext:
    """What belongs to one patient, for the applications to be built from."""

    speller: Speller | T9Speller
    phrases: Sequence[str]
    words: Wording
    seed: int = 0
    pause_s: float | None = None
    """The time for reading before each trial, where the patient can change it."""
    boards: Boards | None = None
    """None for the phrases, followed by our own boards."""
    folder: Path = Path()
    """Where the boards' pictures are."""
    page_size: int = 16
    contacts: Sequence[str] = ()
    controls: Sequence[str] = ()
    book: str = ""
    by_ear: bool = False
    memory: Memory = field(default_factory=Memory)
    receives_mail: bool = False
    boards_are_lost: bool = False
    """The file of their own boards cannot be read. Ours stand in, and must not be saved in their place."""


class MenuApplication(ABC):
    """An application that runs inside the shell.

    Its offers may hold Menu, Help, Rest and Mistake. The shell acts on those, and passes on the rest.
    An option that the offer does not declare harmless reaches `accept` only with the evidence of a statement.
    """

    @abstractmethod
    def offer(self) -> Offer: ...

    @abstractmethod
    def accept(self, symbol: str, choice: Choice) -> Utterance | Exit | None: ...

    @property
    @abstractmethod
    def page(self) -> Page:
        """The application's page, to which the shell adds the patient's text and the last thing said."""

    def accept_nothing(self) -> Exit | None:
        """Handles a trial that has chosen nothing, and returns an exit if that ends the application."""
        return None

    def is_idle(self, chose: Sequence[bool], rest_after: int) -> bool:
        """Tells whether to go to Rest.

        `chose` says for each of the latest trials whether it chose anything.
        """
        return len(chose) >= rest_after and not any(chose[-rest_after:])

    def leave(self) -> None:  # noqa: B027
        """Handles the patient's turning to something else."""

    def set_aside(self) -> None:
        """Handles an interruption by a call, a question or Rest. The patient will come back here."""
        self.leave()

    def on_retraction(self) -> None:  # noqa: B027
        """Handles the patient's choice of Mistake."""


@dataclass(frozen=True)
class ApplicationSpec:
    """How an application is listed, opened and prescribed."""

    title: Text
    """For the clinician."""
    build: Callable[[PatientContext], MenuApplication]
    labels: Mapping[str, str] = field(default_factory=dict)
    """Its name on the menu, by language, where the wording files do not have it."""
    communicates: bool = True
    """False for a pastime. A daily set-up needs one that communicates."""
    needs_sight: bool = False
    is_set_up: Callable[[PatientContext], bool] = lambda context: True
    """If not, it stays off the menu."""
