"""The terms on which any paradigm drives any application.

An application makes an `Offer`. The paradigm plans `Stimulus` after `Stimulus`, is given `Evidence` about
each, and ends the trial with a `Choice`, which the application acts on. Neither knows the other, and the
paradigm never learns what a copy task asks for.
"""

from collections.abc import Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from enum import Enum, StrEnum, auto
from typing import ClassVar, Literal, Protocol, TypeAlias

from models.evidence.random_cues import STATEMENT_EVIDENCE
from models.translation import _
from paradigms.symbols import HELP, QUESTIONS, REST

Grid: TypeAlias = tuple[tuple[str | None, ...], ...]

Group: TypeAlias = tuple[str, ...]
"""Options that are presented together."""

STATEMENTS = ("message", "phrase", "answer")
"""The kinds of utterance that say something in the patient's name, and can be taken back."""
SPOKEN_KINDS = (*STATEMENTS, "retraction", "repeat")
"""Those that are the patient's words to the room. A call for help is not among them."""
OUTGOING_KINDS = ("sending", "switching")
"""The kinds of utterance that go beyond the bed, and are not said aloud."""


@dataclass(frozen=True)
class Offer:
    """The options of one trial, from an application to a paradigm.

    Every option needs confirming unless it is declared `harmless` or `undoable`. Help has tests of its own.
    """

    prior: Mapping[str, float]
    """Every option's symbol, with a weight for how likely it is to be wanted."""
    grid: Grid | None = None
    """Where the options should stand, for paradigms that show them all."""
    labels: Mapping[str, str] = field(default_factory=dict)
    """What to show for a symbol, where that is not its own text."""
    _keywords: KW_ONLY
    harmless: frozenset[str] = frozenset()
    """Options that say, send and switch nothing. The undoable ones are added to it."""
    irreversible: frozenset[str] = frozenset()
    """All options that need confirming. It is filled in, and what is named here is never harmless."""
    undoable: frozenset[str] = frozenset()
    """Options that only change a draft, which is read before it is spoken. They need less."""
    pause_s: float | None = None
    """The time for reading before the trial, where the patient has chosen it."""
    question: str = ""
    """A question to read aloud before the stimuli begin."""
    familiar: frozenset[str] = frozenset()
    """Options that are always in the same place, and need not be announced every time."""
    quick: bool = False
    """Two harmless actions, beside Help, for which one two-class turn is enough."""
    resting: bool = False
    """The patient may be asleep for hours, and is only listened to for a call or for waking."""
    passive: str | None = None
    """An option so harmless that doing nothing may choose it, as a Morse gap makes a space."""
    never_avoided: frozenset[str] = frozenset()
    """Options that nobody steers away from on purpose, while the signal may be reversed."""
    asked: bool = False
    """Someone has put a question, and waits for one of these few answers."""
    evidence_needed: float = STATEMENT_EVIDENCE
    """The e-value that a statement needs in this trial. The speech gate sets it."""

    def __post_init__(self) -> None:
        harmless = (self.harmless | self.undoable) - self.irreversible
        undeclared = frozenset(self.prior) - harmless - {HELP}
        object.__setattr__(self, "harmless", harmless)
        object.__setattr__(self, "undoable", self.undoable & harmless)
        object.__setattr__(self, "irreversible", self.irreversible | undeclared)

    def with_harmless(self, options: Iterable[str]) -> "Offer":
        """Returns the same offer, in which those options need no confirming."""
        added = frozenset(options)
        return replace(self, harmless=self.harmless | added, irreversible=self.irreversible - added)

    def statement_share(self, option: str) -> float:
        """Returns the option's share of the prior among all that need confirming, or 1 if it is none of them.

        Each of them gives chance one more try. An e-value times this share holds for all of them together.
        """
        statements = [each for each in self.prior if each in self.irreversible and each != HELP]
        if option not in statements:
            return 1.0
        return self.prior[option] / sum(self.prior[each] for each in statements)


@dataclass(frozen=True)
class Stimulus:
    """One flash, sound or task period, with the options that it stands for."""

    due_s: float
    duration_s: float
    symbols: tuple[str, ...]
    """The options that it stands for."""
    look: object = None
    """How to present it. Only the paradigm and its presenter understand this."""
    classes: tuple[str, ...] = ()
    """For a task period: what the patient can do. The second steers toward `symbols`, the first away."""
    preparation_s: float = 0.0
    """How long before a task period it is announced."""
    sound: str = ""
    """Which sound it is, since each has a response of its own."""
    filler: bool = False
    """Presented and logged but never scored, as an announcement is."""

    def trial_type(self, wanted: str | None) -> str:
        """Returns what this stimulus is to a patient who wants that option, in the events table's words."""
        if self.filler:
            return "filler"
        if not self.classes:
            return "stimulus" if wanted is None else "target" if wanted in self.symbols else "nontarget"
        return (
            "cue"
            if wanted is None
            else wanted
            if wanted in self.classes
            else self.classes[wanted in self.symbols]
        )


@dataclass(frozen=True)
class Evidence:
    """One reading of the decoder. An ERP gives one per stimulus; a cursor task gives many per cue."""

    stimulus: Stimulus
    score: float | None
    """The standardized score, or None if there is no decoder or the signal cannot be trusted."""
    final: bool = True
    votes: tuple[float, ...] = ()
    """From a decoder that goes by majority: each voter's score, positive for a target."""


class Reason(StrEnum):
    """Why a trial chose nothing. The values are stored."""

    DISTURBED = "disturbed"
    IDLE = "idle"
    UNCLEAR = "unclear"
    BELOW_THRESHOLD = "below threshold"
    NO_SUCH_CODE = "no such code"
    TOO_FEW_OPTIONS = "too few options"
    NOT_CONFIRMED = "not confirmed"
    REVERSED = "reversed"

    @property
    def sentence(self) -> str:
        return {
            Reason.DISTURBED: _("The signal was too disturbed, by movement or a poor electrode."),
            Reason.IDLE: _("There was no response to any of the options."),
            Reason.UNCLEAR: _("The response was not clear enough."),
            Reason.BELOW_THRESHOLD: _("No decision: the signal stayed below the threshold."),
            Reason.NOT_CONFIRMED: _("A choice was begun and not confirmed."),
            Reason.REVERSED: _("The signal points the wrong way. Two leads may have been swapped."),
            Reason.NO_SUCH_CODE: _("No letter has that code."),
            Reason.TOO_FEW_OPTIONS: _("The trial showed fewer than two options."),
        }[self]


@dataclass(frozen=True)
class Choice:
    """How a trial ended: with an option, or with nothing and the reason."""

    symbol: str | None
    confidence: float
    stimuli: int
    reason: Reason | None = None
    confirmed: bool = False
    """A call for help that has passed a `CallDetector`, and so needs no second choice."""
    by_switch: bool = False
    evidence: float = 1.0
    """An e-value: an idle patient makes this choice with this much at most once in that many tries."""
    posterior: Mapping[str, float] = field(default_factory=dict, compare=False, repr=False)
    """How likely each option was when the trial ended, where the paradigm can tell."""

    def refused(self) -> "Choice":
        """Returns what is left of this choice when it lacks the evidence to be acted on."""
        return replace(self, symbol=None, reason=Reason.NOT_CONFIRMED)


@dataclass(frozen=True)
class Place:
    """Where a scan stands."""

    within: Group = ()
    """The group that has been picked, while its members come."""
    stepped: bool = False
    """It stands until the second switch moves it on."""
    on: Group = ()
    """What it stands on meanwhile."""
    unlikely: Group = ()
    """The members that come after the others."""


@dataclass(frozen=True)
class Board:
    """What a paradigm shows between stimuli. Each look is a subclass, with a painter in `screens`."""

    holds_stimuli: ClassVar[bool] = True
    """False for a board that only shows what is heard, and so can go dark at night."""
    announcement: Stimulus | None = field(default=None, kw_only=True)
    """The board in spoken words, where the patient goes by ear."""
    prompt: str = field(default="", kw_only=True)
    """The key of a line that tells the patient what to do with this board."""
    ignored: int = field(default=0, kw_only=True)
    """How many confirmations in a row were answered without regard to their cues."""
    waits: bool = field(default=False, kw_only=True)
    """Nothing is presented until the patient presses or moves."""
    confirming: str = field(default="", kw_only=True)
    """The option that is shown alone while it waits for a press at its cues."""
    place: Place | None = field(default=None, kw_only=True)
    """None unless the options are scanned."""

    @property
    def flashing_grid(self) -> Grid:
        """Returns the cells that flash side by side. It is empty for any other kind of board."""
        return ()

    def option_at(self, across: float, down: float) -> str | None:
        """Returns the option at a point, or None where the options have no places of their own.

        Parameters
        ----------
        across, down : float
            The point, as shares of the board's width and height.
        """
        return None


class Phase(Enum):
    """What the patient is doing on a page."""

    TASK = auto()
    """Following cues, as in a calibration or a copy task."""
    CHOOSING = auto()
    WRITING = auto()
    ASKED = auto()
    """Someone is waiting for one of a few answers."""
    ANSWERED = auto()
    """The answer has been given and can still be taken back, or the patient has only been told something."""
    CONFIRMING_CALL = auto()
    """The next choice confirms a call for help."""
    RESTING = auto()
    WAKING = auto()
    """The first of the two choices that end Rest has been made."""
    PROVING = auto()
    """The cap has been handled, and the patient is asked for a sign that the signal still means the same."""


# For each level of the night: the share of the day's luminance, and the decibels below the day's volume.
_NIGHT_LEVELS = ((1.0, 0.0), (0.3, 6.0), (0.1, 12.0), (0.03, 18.0))
FAINTEST = len(_NIGHT_LEVELS) - 1


@dataclass(frozen=True)
class Sleep:
    """How Rest is presented at night."""

    level: int = 0
    """How far the stimuli are weakened, from 0 for not at all to `FAINTEST`."""
    dark: bool = False
    """The patient has a quiet way to call, so nothing is presented until they use it."""
    stirring: bool = False
    """The patient is awake for a test or has pressed their switch, and has to read the prompt."""

    @property
    def luminance(self) -> float:
        return _NIGHT_LEVELS[self.level][0]

    @property
    def gain(self) -> float:
        return float(10 ** (-_NIGHT_LEVELS[self.level][1] / 20))


@dataclass(frozen=True)
class Page:
    """What an application shows the patient."""

    text: str = ""
    """The text as the keys have it."""
    goal: str = ""
    cue: str | None = None
    """The symbol that a copy task asks for now."""
    known: str | None = None
    """The right answer to a question that has one. It is not shown."""
    phase: Phase = Phase.TASK
    application_name: str = ""
    """The menu symbol that leads to this page; empty outside free use."""
    prompt: str = ""
    picture: object = None
    """What is shown beside the paradigm's board, such as a game."""
    said: "Utterance | None" = None
    """The latest thing said."""
    remark: str = ""
    cue_name: str = ""
    """What to call the cue, where that is not the symbol itself."""

    pending: str = ""
    """Keys that have been entered and are not text yet."""
    on_numbers: bool = False
    last_right: bool = False
    """The last cued trial was right."""
    spelt: str = ""
    """In free use, the text as it is written and spoken: in sentence case, and with its apostrophes."""
    after: str = ""
    """While an earlier word is corrected, what follows the caret. `text` and `spelt` end at the caret."""
    question: str = ""
    """The question that the text is an answer to."""
    pictures: Mapping[str, str | bytes] = field(default_factory=dict)
    """Each symbol's picture: `icon:` and a name, a file's path, or the content of an unsaved file."""
    colours: Mapping[str, str] = field(default_factory=dict)
    """The colour of each button that has one, by its symbol."""
    chosen: str = ""
    """The symbol that the last trial chose."""
    refused: bool = False
    """The last trial's choice lacked evidence, and counts as nothing."""
    choices: int = 0
    """Counts those trials that chose something."""
    news: str = ""
    """What has come of an outgoing message or command."""
    last_words: str = ""
    """The latest thing said aloud, other than a call for help."""
    openers: frozenset[str] = frozenset()
    """Symbols that open a board, among others that speak."""
    night: bool = False
    """The room is to stay as dark and quiet as it can. It stays set during a question or after a call."""
    sleep: Sleep | None = None
    """Set while the patient is at the night's Rest."""

    @property
    def shown(self) -> str:
        return self.spelt or self.text

    @property
    def awaits_answer(self) -> bool:
        return self.phase is Phase.ASKED or (
            self.phase in (Phase.WRITING, Phase.CHOOSING, Phase.PROVING)
            and self.application_name == QUESTIONS
        )

    @property
    def resting(self) -> bool:
        return self.application_name == REST

    @property
    def target(self) -> str | None:
        return self.cue or self.known


@dataclass(frozen=True)
class Utterance:
    """Something that the patient has said to the people around them."""

    kind: Literal[
        "message", "phrase", "answer", "unanswered", "retraction", "help", "repeat", "sending", "switching"
    ]
    text: str
    question: str = ""
    """The question that it answers, or the contact that a message is sent to."""
    number: int = 0
    """Counts up, so that saying the same thing twice shows."""

    @property
    def is_statement(self) -> bool:
        return self.kind in STATEMENTS

    @property
    def aloud(self) -> str:
        return "" if self.kind in OUTGOING_KINDS else self.text


class Paradigm(Protocol):
    """How a patient picks one of the options."""

    def begin(self, offer: Offer, start_s: float) -> None:
        """Starts a trial, in place of any that is under way.

        Parameters
        ----------
        offer : Offer
            The options to choose among.
        start_s : float
            The time on the engine's clock from which its stimuli may be due.
        """

    def plan(self, until_s: float) -> list[Stimulus]:
        """Returns the stimuli that are due by a time and have not been handed out yet.

        Parameters
        ----------
        until_s : float
            A time on the engine's clock. It lies a little ahead, so that the presenter can prepare them.
        """

    def observe(self, evidence: Evidence) -> Choice | None:
        """Takes in one reading of the decoder.

        Parameters
        ----------
        evidence : Evidence
            The score of a stimulus that `plan` has handed out.

        Returns
        -------
        choice : Choice or None
            How the trial has ended, or None while it goes on.
        """

    @property
    def board(self) -> Board:
        """What stands on the patient's display between stimuli. It may change with the evidence."""

    def beliefs(self) -> Mapping[str, float]:
        """Returns how likely each option is so far, by its symbol. The patient is not shown this."""


class Pressed(Paradigm, Protocol):
    """A paradigm that is driven by presses, of a switch or of a small movement."""

    restarted: bool
    """The last press has changed what comes next, so the stimuli that were planned must go."""

    def press(self, began_s: float, now_s: float, second: bool = False) -> Choice | None:
        """Handles a press, and returns the choice if it ends the trial.

        Parameters
        ----------
        began_s : float
            When the press began, on the engine's clock.
        now_s : float
            When it has become known.
        second : bool, default=False
            Whether it is of the second switch, which moves on rather than picks.
        """


class Application(Protocol):
    """The source of each trial's options, which acts on the patient's choices."""

    def offer(self) -> Offer | None:
        """Returns the options of the next trial, or None once there is nothing left to ask."""

    def accept(self, choice: Choice) -> Utterance | None:
        """Acts on the outcome of a trial.

        Parameters
        ----------
        choice : Choice
            One of the latest offer's options, or nothing.

        Returns
        -------
        utterance : Utterance or None
            What the patient has said by it, if anything.
        """

    @property
    def page(self) -> Page:
        """What the patient is shown now, apart from the paradigm's board."""

    @property
    def progress(self) -> float | None:
        """The share of the task that is done, from 0 to 1, or None if it has no set end."""
