"""The shell's own small pages: the voice, the small board, the reading time and the fresh sign."""

from models.language.folders import rules_of
from paradigms.applications.application import ASIDE, MenuApplication, PatientContext
from paradigms.interfaces import Choice, Offer, Page, Phase, Utterance
from paradigms.symbols import (
    AGAIN,
    CHIME,
    HELP,
    LONGER,
    MENU,
    NO,
    NO_CHIME,
    READY,
    RETRACT,
    SHORTER,
    YES,
    symbols_for,
)
from paradigms.wording import Wording

NEEDS = 3
_STEPS_S = (1.5, 2.5, 3.5, 5.0, 7.0, 10.0)


class Voice(MenuApplication):
    """Says the last thing again, unless it was taken back, and sets the chime that makes people listen."""

    def __init__(self, context: PatientContext) -> None:
        self._memory = context.memory
        self._words = context.words

    def offer(self) -> Offer:
        again = [AGAIN] if self._memory.last_said else []
        chime = NO_CHIME if self._memory.wishes.get("chime") else CHIME
        return Offer(dict.fromkeys([*again, chime, MENU, HELP], 1.0), harmless=frozenset({chime}))

    def accept(self, symbol: str, choice: Choice) -> Utterance | None:
        if symbol == AGAIN:
            return Utterance("repeat", self._memory.last_said)
        self._memory.wishes["chime"] = symbol == CHIME
        return None

    @property
    def page(self) -> Page:
        last = self._memory.last_said
        return Page(phase=Phase.CHOOSING, prompt=f"“{last}”" if last else self._words.prompts["voice"])


class SmallBoard(MenuApplication):
    """Offers what a weak or doubtful signal can choose among: yes, no, the first phrases and Help."""

    def __init__(self, context: PatientContext) -> None:
        self._words = context.words
        self._needs = dict(zip(symbols_for(context.phrases[:NEEDS]), context.phrases, strict=False))
        self._statements = [YES, NO, *self._needs]

    def offer(self) -> Offer:
        prior = dict.fromkeys(self._statements, 1.0) | dict.fromkeys([RETRACT, MENU, HELP], 2 * ASIDE)
        return Offer(prior, labels=self._needs)

    def accept(self, symbol: str, choice: Choice) -> Utterance:
        if symbol in (YES, NO):
            return Utterance("answer", self._words.labels[symbol])
        return Utterance("phrase", self._needs[symbol])

    @property
    def page(self) -> Page:
        return Page(phase=Phase.CHOOSING, prompt=self._words.prompts["board"])


class ReadingTime(MenuApplication):
    """Lets the patient choose, step by step, how long to read before the flashes begin."""

    def __init__(self, context: PatientContext, seconds: float) -> None:
        self._words = context.words
        self._wishes = context.memory.wishes
        self.seconds = seconds

    def offer(self) -> Offer:
        # A time that chance had made too short would leave the patient unable to find the way back.
        return Offer(dict.fromkeys([SHORTER, LONGER, MENU, HELP], 1.0), harmless=frozenset({LONGER}))

    def accept(self, symbol: str, choice: Choice) -> None:
        now_s = self.seconds
        if symbol == SHORTER:
            self.seconds = max((step for step in _STEPS_S if step < now_s), default=now_s)
        else:
            self.seconds = min((step for step in _STEPS_S if step > now_s), default=now_s)
        self._wishes["pause_s"] = self.seconds

    @property
    def page(self) -> Page:
        seconds = f"{self.seconds:g}".replace(".", rules_of(self._words.language).decimal_mark)
        return Page(phase=Phase.CHOOSING, prompt=self._words.prompts["reading"].format(seconds=seconds))


class FreshSign(MenuApplication):
    """Asks for Ready, confirmed like a statement, to show that the signal still means what it did.

    No other answer is on offer, so steering away from Ready can only mean that the signal is reversed.
    """

    def __init__(self, words: Wording) -> None:
        self._words = words
        self.came_out_reversed = False

    def offer(self) -> Offer:
        return Offer({READY: 1.0, HELP: ASIDE})

    def accept(self, symbol: str, choice: Choice) -> None:
        """Does nothing, since both options are the shell's own."""

    @property
    def page(self) -> Page:
        prompt = "reversed" if self.came_out_reversed else "fresh_sign"
        return Page(phase=Phase.PROVING, prompt=self._words.prompts[prompt])
