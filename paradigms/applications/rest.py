"""Rest, where a patient may sleep for hours, and is only listened to for a call or for waking."""

from dataclasses import dataclass, field, replace

from paradigms.interfaces import Choice, Offer, Page, Phase, Sleep
from paradigms.symbols import HELP, WAKE
from paradigms.wording import Wording


class Rest:
    """Listens for a call or for waking.

    Hours of sleep give chance many tries, so anything here takes two selections in a row.
    """

    def __init__(self, words: Wording, night: "Night | None" = None) -> None:
        self._words = words
        self._night = night or Night()
        self._first: str | None = None

    def offer(self) -> Offer:
        options = (*WAKE, HELP)
        return Offer(
            dict.fromkeys(options, 1.0),
            irreversible=frozenset(options),
            familiar=frozenset(options),
            resting=True,
        )

    def completed_by(self, choice: Choice) -> str | None:
        """Takes a choice, and returns its symbol if it is the second of a pair or a confirmed call."""
        symbol = choice.symbol
        if choice.confirmed or (self._first, symbol) in (WAKE, (HELP, HELP)):
            self._first = None
            return symbol
        self._first = symbol if symbol in (WAKE[0], HELP) else None
        return None

    @property
    def page(self) -> Page:
        prompts = self._words.prompts
        if self._first == HELP:
            return Page(phase=Phase.CONFIRMING_CALL, prompt=prompts["confirming"])
        if self._first:
            return Page(phase=Phase.WAKING, prompt=prompts["waking"])
        return Page(phase=Phase.RESTING, prompt=prompts[self._night.day_prompt])


@dataclass
class Night:
    """The state of the night, which outlasts questions and calls. The shell and the engine share it."""

    on: bool = False
    woken: bool = False
    """The patient has woken by their own choice. Their next choice ends the night."""
    sleep: Sleep = field(default_factory=Sleep)
    prompt: str = "night"
    """The key of what the patient is told at the night's Rest."""
    day_prompt: str = "rest"
    """The same for Rest by day."""
    testing: bool = False
    """The next call from Rest is a test. It sets `test_called` and rings nothing."""
    test_called: bool = False
    calls: int = 0
    """Counts the calls that have gone out."""


class NightRest(Rest):
    """Rest in the dark. Its options and tests are those of the day, and so are its false calls."""

    @property
    def page(self) -> Page:
        page = replace(super().page, sleep=self._night.sleep)
        # A scan lights up in the dark, and then has to say what its second step is.
        if page.phase is Phase.RESTING or (self._night.sleep.dark and self._night.prompt != "night_scan"):
            return replace(page, prompt=self._words.prompts[self._night.prompt])
        return page
