"""Carries notices along one route in a thread, and tries again until they arrive."""

import threading
import time
from collections import deque
from dataclasses import dataclass

from devices.remote.route import DeliveryError, Notice, Route
from models.translation import _

_FIRST_RETRY_S, _LONGEST_RETRY_S = 1.0, 15.0
_LOOK_EVERY_S = 0.1


@dataclass(frozen=True)
class Delivery:
    """The outcome of one attempt."""

    route: str
    notice: Notice
    problem: str
    """Empty if the server has taken it."""


class Sender:
    """Sends notices in order, except that a real alarm drops all that still wait before it.

    Two are tried again until they arrive: the newest, since it alone is true, and the answer to an alarm.
    """

    def __init__(self, name: str, route: Route) -> None:
        self._name = name
        self._route = route
        self._incoming: deque[Notice] = deque()
        self._outcomes: deque[Delivery] = deque()
        self._closing = threading.Event()
        # Only the thread uses the rest.
        self._waiting: list[Notice] = []
        self._newest: Notice | None = None
        self._newest_arrived = True
        self._owed_answer: Notice | None = None
        self._wait_s = _FIRST_RETRY_S
        self._retry_s = 0.0
        self._thread = threading.Thread(target=self._carry, daemon=True)
        self._thread.start()

    def send(self, notice: Notice) -> None:
        self._incoming.append(notice)

    def outcomes(self) -> list[Delivery]:
        return [self._outcomes.popleft() for _each in range(len(self._outcomes))]

    def close(self, patience_s: float = 0.0) -> None:
        """Closes the route once what is waiting has had its attempt, and waits that long for it."""
        self._closing.set()
        self._thread.join(patience_s)

    def _carry(self) -> None:
        while self._incoming or self._waiting or not self._closing.wait(_LOOK_EVERY_S) or self._incoming:
            while self._incoming:
                self._line_up(self._incoming.popleft())
            if notice := self._waiting.pop(0) if self._waiting else self._due_again():
                self._deliver(notice)
        self._route.close()

    def _line_up(self, notice: Notice) -> None:
        """Puts a notice last, and drops those that it has made stale."""
        if notice.is_real_alarm:
            for stale in self._waiting:
                if stale.alarm and stale != notice:
                    self._outcomes.append(Delivery(self._name, stale, _("A newer alarm took its place.")))
            self._waiting = []
            self._owed_answer = None
        self._waiting = [each for each in self._waiting if _kind(each) != _kind(notice)]
        self._waiting.append(notice)
        self._newest = notice
        self._wait_s = _FIRST_RETRY_S

    def _due_again(self) -> Notice | None:
        settled = self._newest_arrived and self._route.intact and not self._owed_answer
        if settled or time.monotonic() < self._retry_s:
            return None
        return self._owed_answer or self._newest

    def _deliver(self, notice: Notice) -> None:
        problem = self._attempt(notice)
        self._outcomes.append(Delivery(self._name, notice, problem))
        if notice.follows_alarm:
            self._owed_answer = notice if problem else None
        if not problem and self._newest and notice is not self._newest and not self._waiting:
            # A late answer must not have the last word, since a broker keeps the last.
            self._waiting.append(self._newest)
        self._newest_arrived = notice is self._newest and not problem
        self._retry_s = time.monotonic() + self._wait_s
        self._wait_s = min(2 * self._wait_s, _LONGEST_RETRY_S)

    def _attempt(self, notice: Notice) -> str:
        try:
            self._route.send(notice)
        except DeliveryError as error:
            return str(error)
        except Exception as error:  # whatever a library raises, the next call must still be tried
            return _("It could not be sent ({kind}).").format(kind=type(error).__name__)
        return ""


def _kind(notice: Notice) -> tuple[bool, bool, bool]:
    """Tells apart a real alarm, its answer, a test and a calm state. Only the newest of each kind waits."""
    return notice.is_real_alarm, notice.follows_alarm, notice.alarm
