"""Keeps what a patient changes in free use: their text, drafts and phrases, and their own settings."""

from collections.abc import Callable
from functools import partial

from paradigms.applications.application import Memory
from paradigms.applications.shell import Shell
from paradigms.applications.speller import Speller
from paradigms.applications.t9 import T9Speller
from workstation.records.rows import Message, RunRecord
from workstation.store.patient_files.own_boards import keep_phrase
from workstation.store.store import Store


class Keeper:
    """Finds what has changed since it last looked, and says how to save it."""

    def __init__(
        self, store: Store, run: RunRecord, speller: Speller | T9Speller | None, shell: Shell | None
    ) -> None:
        self._store = store
        self._run = run
        self._speller = speller
        self._shell = shell
        self._wishes = dict(shell.wishes) if shell else {}
        self._drafts = list(shell.memory.drafts.waiting) if shell else []
        self._steps: list[str] = []
        self._phrases_kept = 0

    def changes(self) -> list[Callable[[], None]]:
        """Returns the writes that are due. They belong in one transaction, and may be tried again."""
        store = self._store
        patient_id = self._run.patient_id
        changes: list[Callable[[], None]] = []
        if self._speller and (steps := self._speller.steps) != self._steps:
            self._steps = steps
            changes.append(partial(store.save_draft, patient_id, steps))
        if self._shell and self._shell.wishes != self._wishes:
            self._wishes = dict(self._shell.wishes)
            changes.append(partial(store.save_wishes, patient_id, self._wishes))
        if self._shell:
            changes += self._changed_drafts(self._shell.memory) + self._new_phrases(self._shell.memory)
        return changes

    def _changed_drafts(self, memory: Memory) -> list[Callable[[], None]]:
        before = self._drafts
        self._drafts = list(memory.drafts.waiting)
        return [
            *(partial(self._mark_taken_up, text) for text in before if text not in self._drafts),
            *(partial(self._add_draft, text) for text in self._drafts if text not in before),
        ]

    def _new_phrases(self, memory: Memory) -> list[Callable[[], None]]:
        new = memory.kept_phrases[self._phrases_kept :]
        self._phrases_kept += len(new)
        return [partial(keep_phrase, self._store, self._run.patient_id, phrase) for phrase in new]

    def _add_draft(self, text: str) -> None:
        run = self._run
        self._store.add_message(
            Message(
                patient_id=run.patient_id,
                run_id=run.id,
                kind="draft",
                text=text,
                question="",
                simulated=run.simulated,
            )
        )

    def _mark_taken_up(self, text: str) -> None:
        for row in self._store.messages(self._run.patient_id, kind="draft"):
            if row.text == text:
                self._store.mark_done(row.id)
