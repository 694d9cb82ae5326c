"""The patient is told what to do with the eyes, and nothing is decoded."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from paradigms.interfaces import Board, Choice, Evidence, Offer, Page, Stimulus
from paradigms.wording import Wording


@dataclass(frozen=True)
class InstructionBoard(Board):
    """What the patient is to do with the eyes."""

    instruction: str = ""


class InstructedParadigm:
    """One task period for each instruction."""

    def __init__(self, seconds: float) -> None:
        self._seconds = seconds
        self._coming: list[Stimulus] = []
        self.board = InstructionBoard()

    def begin(self, offer: Offer, start_s: float) -> None:
        (instruction,) = offer.prior
        self.board = InstructionBoard(instruction)
        self._coming = [Stimulus(start_s, self._seconds, (), "task", (instruction,))]

    def plan(self, until_s: float) -> list[Stimulus]:
        return [self._coming.pop()] if self._coming and self._coming[0].due_s <= until_s else []

    def observe(self, evidence: Evidence) -> Choice | None:
        return Choice(None, 0.0, 1)

    def beliefs(self) -> Mapping[str, float]:
        return {}


class Instructions:
    """Gives one instruction after another.

    With `ahead`, each is said before its time, for what takes a while or needs a caregiver's hand.
    """

    def __init__(self, instructions: Sequence[str], words: Wording, ahead: bool) -> None:
        self._instructions = instructions
        self._words = words
        self._ahead = ahead
        self._done = 0

    def offer(self) -> Offer | None:
        if not (cue := self.page.cue):
            return None
        return Offer(
            {cue: 1.0}, labels=self._words.labels, question=self._words.labels[cue] if self._ahead else ""
        )

    def accept(self, choice: Choice) -> None:
        self._done += 1

    @property
    def page(self) -> Page:
        return Page(cue="".join(self._instructions[self._done :][:1]) or None)

    @property
    def progress(self) -> float:
        return self._done / len(self._instructions)
