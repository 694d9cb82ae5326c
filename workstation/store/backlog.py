"""Changes to the store, made in order, and later if not now: a bad disk must not stop the patient."""

import sqlite3
from collections import deque
from collections.abc import Callable, Sequence

from workstation.store.store import Store


class Backlog:
    """Holds back the writes that the disk refuses, and tries them again."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self._waiting: deque[Sequence[Callable[[], None]]] = deque()
        self._error = ""

    @property
    def problem(self) -> str:
        """Why something is still unsaved, if it is."""
        return self._error if self._waiting else ""

    def write(self, *changes: Callable[[], None]) -> None:
        """Makes all of the changes or none, now or as soon as that works."""
        self._waiting.append(changes)
        self.try_again()

    def try_again(self) -> None:
        try:
            while self._waiting:
                with self._store.transaction():
                    for change in self._waiting[0]:
                        change()
                self._waiting.popleft()
        except (sqlite3.IntegrityError, sqlite3.ProgrammingError):
            raise  # our own faults, which no later try would mend
        except (OSError, sqlite3.DatabaseError) as error:
            self._error = str(error) or repr(error)
