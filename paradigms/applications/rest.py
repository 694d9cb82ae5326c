"""Rest, where a patient may sleep for hours, and is only listened to for a call or for waking."""

from paradigms.interfaces import Choice, Offer, Page, Phase
from paradigms.symbols import HELP, WAKE
from paradigms.wording import Wording


class Rest:
    """Hours of sleep give chance many tries, so anything here takes two selections in a row."""

    def __init__(self, words: Wording) -> None:
        self._words = words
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
        """Its symbol, if it is the second of a pair or a call that is already confirmed."""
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
        return Page(phase=Phase.RESTING, prompt=prompts["rest"])
