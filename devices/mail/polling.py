"""Fetches mail again and again in a thread, for a caller that must never wait."""

import threading
import time
from collections import deque
from collections.abc import Callable

from devices.mail.connecting import SetUpError
from devices.mail.fetching import Inbox, Mail
from devices.remote.route import DeliveryError
from models.translation import _

_EVERY_S = 120.0
# A provider locks an account whose wrong password is tried too often.
_AFTER_REFUSAL_S = 900.0
_LASTING_S = 600.0


class Poller:
    """Looks into an inbox every two minutes. Its thread holds up nothing, not even the program's end."""

    def __init__(self, inbox: Inbox, clock: Callable[[], float] = time.monotonic) -> None:
        self._inbox = inbox
        self._clock = clock
        self._mails: deque[Mail] = deque()
        self._closed = threading.Event()
        self._worked_s = clock()
        self._failure: DeliveryError | None = None
        threading.Thread(target=self._poll, name="mail", daemon=True).start()

    def take(self) -> Mail | None:
        return self._mails.popleft() if self._mails else None

    @property
    def problem(self) -> str:
        """Why no mail can come, once it is clear that this will not pass by itself."""
        failure = self._failure
        if isinstance(failure, SetUpError) or self._clock() - self._worked_s > _LASTING_S:
            return str(failure or _("The server does not answer."))
        return ""

    def close(self) -> None:
        self._closed.set()

    def _poll(self) -> None:
        while not self._closed.is_set():
            try:
                self._fetch()
            except DeliveryError as error:
                self._failure = error
            except Exception as error:  # whatever a library raises, the caregiver must be told
                self._failure = DeliveryError(_("It has failed ({kind}).").format(kind=type(error).__name__))
            else:
                self._failure = None
                self._worked_s = self._clock()
            self._closed.wait(_AFTER_REFUSAL_S if isinstance(self._failure, SetUpError) else _EVERY_S)

    def _fetch(self) -> None:
        for mail in self._inbox.fetch():
            if self._closed.is_set():
                return
            self._mails.append(mail)
