"""Keeps what a patient changes in free use: their draft, and the settings that are theirs to change."""

from collections.abc import Callable
from functools import partial

from paradigms.applications.shell import Shell
from paradigms.applications.speller import Speller
from paradigms.applications.t9 import T9Speller
from workstation.records.rows import RunRecord
from workstation.store.store import Store


class Keeper:
    """Finds what has changed since it last looked, and says how to save it."""

    def __init__(
        self, store: Store, run: RunRecord, speller: Speller | T9Speller | None, shell: Shell | None
    ) -> None:
        self._store, self._run = store, run
        self._speller, self._shell = speller, shell
        self._wishes = dict(shell.wishes) if shell else {}

    def changes(self) -> list[Callable[[], None]]:
        """Returns the writes that are due. They belong in one transaction, and may be tried again."""
        store, patient_id = self._store, self._run.patient_id
        changes: list[Callable[[], None]] = []
        if self._speller:
            changes.append(partial(store.save_draft, patient_id, self._speller.steps))
        if self._shell and self._shell.wishes != self._wishes:
            self._wishes = dict(self._shell.wishes)
            changes.append(partial(store.save_wishes, patient_id, self._wishes))
        return changes
