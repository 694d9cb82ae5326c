"""The texts that a patient has put aside, to go on with another day."""

from dataclasses import dataclass, field

MOST_DRAFTS = 5
_LONGEST_SUGGESTION = 50


@dataclass
class Drafts:
    """The texts that are put aside.

    A text is either here or in the speller. It moves between them in one step, which Undo takes back.
    """

    waiting: list[str] = field(default_factory=list)
    """Oldest first, as the keys have them."""
    opened: set[str] = field(default_factory=set)
    """The drafts that have been taken up again. By these Undo knows that step, also in a later run."""

    @property
    def are_full(self) -> bool:
        return len(self.waiting) >= MOST_DRAFTS

    def put_aside(self, text: str) -> None:
        if text.strip() and text not in self.waiting:
            self.waiting.append(text)

    def take_up(self, text: str) -> None:
        self.waiting.remove(text)
        self.opened.add(text)

    def follow_undo(self, undone: str, restored: str) -> None:
        """Reverses the move of a draft, if that was the step from the `restored` text to the `undone` one.

        Only the texts are saved from run to run, so it goes by them. At worst it keeps a draft too many.
        """
        added = undone[len(restored) :].lstrip()
        if restored in self.waiting and (not undone or undone in self.opened):
            self.waiting.remove(restored)
            self.put_aside(undone)
        elif not restored.strip() and undone in self.opened:
            self.put_aside(undone)
        elif undone.startswith(restored) and len(added) > _LONGEST_SUGGESTION and added in self.opened:
            # It was opened for an answer that was left unfinished, and so stands after another text.
            self.put_aside(added)
