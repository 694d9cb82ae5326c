"""The texts that a patient has put aside, to go on with another day."""

from collections import Counter
from dataclasses import dataclass, field

MOST_DRAFTS = 5
_LONGEST_SUGGESTION = 50


@dataclass
class Drafts:
    """A text is either here or in the speller. It moves between them in one step, which Undo takes back."""

    waiting: list[str] = field(default_factory=list)
    """Oldest first, as the keys have them."""
    opened: Counter[str] = field(default_factory=Counter)
    """How often each draft has been taken up again. By this Undo knows that step, also in a later run."""

    @property
    def are_full(self) -> bool:
        return len(self.waiting) >= MOST_DRAFTS

    def put_aside(self, text: str) -> None:
        if text.strip() and text not in self.waiting:
            self.waiting.append(text)

    def take_up(self, text: str) -> None:
        self.waiting.remove(text)
        self.opened[text] += 1

    def follow_undo(self, undone: str, restored: str) -> None:
        """Reverses the move of a draft, if that was the step from the `restored` text to the `undone` one."""
        swapped = restored in self.waiting and (not undone or self.opened[undone] > 0)
        if swapped:
            self.waiting.remove(restored)
        elif restored.strip():
            # A draft that was opened for an unfinished answer has come to stand after another text.
            undone = undone.removeprefix(restored).lstrip()
            if len(undone) <= _LONGEST_SUGGESTION:
                return
        if self.opened[undone]:
            self.opened[undone] -= 1
            self.put_aside(undone)
