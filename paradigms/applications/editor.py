"""The text that both spellers write on: its caret, its steps for Undo, and setting it aside for an answer."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from models.language.spelling import Spelling
from paradigms.applications.hindsight import Hindsight, WordEvidence

_UNDO_DEPTH = 100


@dataclass(frozen=True)
class Step:
    """The text after one selection."""

    text: str
    """Up to the caret."""
    after: str = ""
    """What follows the caret while an earlier word is corrected. It begins with a space or a sign."""
    symbol: str = ""
    """On nine keys, the keys that led to it."""
    trial: Hindsight = field(default_factory=Hindsight)
    """The trial that led to it."""
    word: WordEvidence = field(default_factory=WordEvidence)
    """What the trials so far say of the unfinished word."""
    spaced_by_word: bool = False

    @property
    def whole(self) -> str:
        return (self.text.rstrip(" ") + self.after).lstrip(" ") if self.after else self.text


class Editor:
    """Keeps a text step by step. The caret is at its end, except while one earlier word is written."""

    def __init__(self, steps: Sequence[str], spelling: Spelling) -> None:
        self.spelling = spelling
        self._steps = [Step(text) for text in steps or [""]]
        self._waiting: list[list[Step]] = []
        """The steps of each text that is set aside for an answer."""
        self._spelt_after = "", ""

    @property
    def text(self) -> str:
        return self._steps[-1].whole

    @property
    def message(self) -> str:
        """Returns the whole text as it would be spoken."""
        return self.spelling(" ".join(self.text.split()))

    @property
    def before_caret(self) -> str:
        return self._steps[-1].text

    @property
    def after_caret(self) -> str:
        return self._steps[-1].after

    @property
    def spelt_after_caret(self) -> str:
        """Returns the words after the caret in real spelling. The display asks many times a second."""
        if (after := self.after_caret) != self._spelt_after[0]:
            # X stands in for the word at the caret, so that the next one does not begin a sentence.
            self._spelt_after = after, self.spelling.of_words(f"X{after}", finished=False)[1:]
        return self._spelt_after[1]

    @property
    def steps(self) -> list[str]:
        """Returns the whole text after each of the latest selections, so that Undo carries on in another run.

        An answer that is being written stands after the text that waits for it, so a crash loses neither.
        """
        steps = self._steps
        for waiting in reversed(self._waiting):
            steps = _with_answer(waiting, steps)
        return [step.whole for step in steps[-_UNDO_DEPTH:]]

    def replace_text(self, text: str, after: str = "") -> None:
        """Makes one more step, which can be undone. With `after`, the caret stands between the two."""
        self._steps = [*self._steps[-_UNDO_DEPTH:], Step(text, after if after.strip() else "")]
        self._start_afresh()

    def delete_word(self) -> None:
        """Deletes the word before the caret, in one step."""
        kept, space, _word = self.before_caret.rstrip().rpartition(" ")
        self.replace_text(kept + space, self.after_caret)

    def begin_answer(self) -> None:
        """Sets the text aside with its steps, and begins an empty one."""
        self._waiting.append(self._steps)
        self._steps = [Step("")]
        self._start_afresh()

    def end_answer(self) -> None:
        """Brings back the text that was set aside, followed by what is left of the answer."""
        self._steps = _with_answer(self._waiting.pop(), self._steps)
        self._start_afresh()

    def _start_afresh(self) -> None:
        """Resets the keys, since the text has been changed by something else than them."""

    def _write(self, step: Step) -> None:
        """Adds a step that ends at the caret. Once its word is finished, the caret returns to the end."""
        step = replace(step, after=self.after_caret)
        if step.after and step.text.endswith(" "):
            step = Step(step.whole, symbol=step.symbol, trial=step.trial)
        self._steps.append(step)

    def _undo(self) -> Step:
        """Takes back the last step and returns it. Where none is left, it deletes a character."""
        if len(self._steps) == 1:
            self._steps.insert(0, Step(self.before_caret[:-1], self.after_caret))
        return self._steps.pop()


def _with_answer(steps: list[Step], answer: list[Step]) -> list[Step]:
    """Returns the steps of a text, followed by those of an unfinished answer, so that Undo skips none."""
    if not answer[-1].whole.strip():
        return steps
    text = steps[-1].whole.rstrip()
    return [*steps, *(Step(f"{text} {step.whole}".lstrip()) for step in answer[1:])]
