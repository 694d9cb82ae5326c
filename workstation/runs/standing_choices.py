"""Follows which of a patient's choices stand in what they say, so that their flashes can be labelled."""

from paradigms.interfaces import Page, Phase
from paradigms.keypad import keys_of
from paradigms.symbols import DELETE, is_command
from workstation.engine.task import Selection


class StandingChoices:
    """Keeps the trials whose letter, key or word is still part of the text.

    It looks only at the text. So a choice drops out however it is taken back: by Undo, by deleting a word, or
    by a later suggestion that mends it.
    """

    def __init__(self, page: Page) -> None:
        self._page = page
        self._written: dict[int, Page] = {}
        """By trial: the page just after its choice."""

    def add(self, selection: Selection, page: Page) -> list[int]:
        """Takes a selection and the page after it. Returns the trials that stand in what it says, if any."""
        choice = selection.choice
        said = selection.utterance
        before = self._page
        self._page = page
        own = [] if choice.by_switch else [selection.trial]
        trials = []
        if said and said.is_statement:
            trials = [*self._written, *own] if said.kind == "message" else own
        self._written = {trial: then for trial, then in self._written.items() if _stands(then, page)}
        writes = choice.symbol and choice.symbol != DELETE and not is_command(choice.symbol)
        changed = (page.text, page.pending) != (before.text, before.pending)
        if own and writes and changed and before.phase is page.phase is Phase.WRITING:
            self._written[selection.trial] = page
        return trials


def _stands(then: Page, now: Page) -> bool:
    """Returns whether the text and the keys of an earlier page are the beginning of the present ones."""
    if not now.text.startswith(then.text):
        # A full stop takes the place of the space after a suggested word.
        word_end = len(then.text) - 1
        closed = now.text[word_end : word_end + 1] in tuple(".,?!:")
        return closed and then.text == now.text[:word_end] + " "
    return not then.pending or (keys_of(now.text[len(then.text) :]) + now.pending).startswith(then.pending)
