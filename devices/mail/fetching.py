"""Fetches the mail of a few senders by IMAP. It changes nothing in the mailbox."""

import hashlib
import imaplib
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from datetime import datetime, timedelta
from email.message import Message
from email.parser import BytesHeaderParser
from email.utils import parsedate_to_datetime
from typing import Any

from devices.mail.account import Account
from devices.mail.connecting import (
    PATIENCE_S,
    explained,
    no_starttls,
    plain_credentials,
    require_encryption,
    time_limit,
    wrong_password,
)
from devices.mail.headers import is_forged, new_subject, sender_of, thread_of, values_of
from devices.mail.plain_text import Body, body_of
from devices.mail.sending import Thread
from devices.remote.certificates import verifying_context

_LONGEST_S = 300.0
_NEWEST_OF_A_SENDER = 100
# Enough for text that stands below a phone's photograph.
_LARGEST_BYTES = 8_000_000
_LARGEST_HEADERS_BYTES = 32_000
_HEADERS = "FROM DATE SUBJECT MESSAGE-ID REFERENCES AUTHENTICATION-RESULTS"
# IMAP's months are English, whatever the computer's language.
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


@dataclass(frozen=True)
class Mail:
    """A mail from one of the senders that were asked for."""

    key: str
    """The same whenever this mail is fetched, also from another server or on another computer."""
    sender: str
    subject: str
    """Empty for a reply."""
    thread: Thread
    body: Body | None
    """None if it had been fetched before."""


class Inbox:
    """Yields each mail of its senders once. Use it from one thread, since it waits for the network."""

    def __init__(
        self, account: Account, allows_unencrypted: bool, since: Mapping[str, datetime], known: Iterable[str]
    ) -> None:
        """Prepares to fetch an account's mail.

        `since` says for each address from when on its mail is wanted. `known` holds keys of mails.
        """
        self._account = account
        self._allows_unencrypted = allows_unencrypted
        self._since = {address.lower(): time for address, time in since.items()}
        self._known = set(known)
        self._looked_at: set[tuple[str, int]] = set()

    def fetch(self) -> Iterator[Mail]:
        """Yields what it has not yielded yet, oldest first, or raises `DeliveryError`."""
        with _opened(self._account, self._allows_unencrypted) as imap:
            # A server that has numbered its mails anew says so by another value.
            numbering = str(imap.response("UIDVALIDITY")[1])
            for number in sorted({n for address in self._since for n in self._search(imap, address)}):
                if (numbering, number) in self._looked_at:
                    continue
                if mail := self._mail(imap, number):
                    self._known.add(mail.key)
                    yield mail
                self._looked_at.add((numbering, number))

    def _search(self, imap: imaplib.IMAP4, address: str) -> list[int]:
        """Returns the numbers of the newest mails that may be from an address.

        It only narrows them down: the server also matches names, and counts whole days in its own time zone.
        """
        day = self._since[address] - timedelta(days=1)
        since = f"{day.day}-{_MONTHS[day.month - 1]}-{day.year}"
        lines = _accepted(imap.uid("SEARCH", "SINCE", since, "FROM", f'"{address}"'))
        numbers = re.findall(rb"\d+", b" ".join(filter(None, lines)))
        return sorted(map(int, numbers))[-_NEWEST_OF_A_SENDER:]

    def _mail(self, imap: imaplib.IMAP4, number: int) -> Mail | None:
        wanted = f"INTERNALDATE BODY.PEEK[HEADER.FIELDS ({_HEADERS})]<0.{_LARGEST_HEADERS_BYTES}>"
        about, content = _fetched(imap, number, wanted)
        headers = BytesHeaderParser().parsebytes(content)
        sender = sender_of(headers)
        arrived = _arrival(about)
        # Headers that were cut off might hide a second sender.
        if sender not in self._since or len(content) >= _LARGEST_HEADERS_BYTES or is_forged(headers):
            return None
        if arrived and arrived < self._since[sender].replace(microsecond=0):
            return None
        key = self._key(headers, sender, arrived)
        body = None if key in self._known else _body(imap, number)
        return Mail(key, sender, new_subject(headers), thread_of(headers), body)

    def _key(self, headers: Message, sender: str, arrived: datetime | None) -> str:
        own = values_of(headers, "message-id") or [str(arrived), *values_of(headers, "subject")]
        parts = [self._account.address.lower(), sender, *own, *values_of(headers, "date")]
        return hashlib.sha256("\n".join(parts).encode()).hexdigest()[:16]


def check_fetching(account: Account, allows_unencrypted: bool) -> None:
    """Opens the inbox and reads nothing, or raises `DeliveryError`."""
    with _opened(account, allows_unencrypted):
        pass


@contextmanager
def _opened(account: Account, allows_unencrypted: bool) -> Iterator[imaplib.IMAP4]:
    server = account.incoming
    require_encryption(server, allows_unencrypted)
    with explained(server):
        imap = (
            imaplib.IMAP4_SSL(server.host, server.port, ssl_context=verifying_context(), timeout=PATIENCE_S)
            if server.security == "tls"
            else imaplib.IMAP4(server.host, server.port, PATIENCE_S)
        )
        try:
            with time_limit(imap.socket, _LONGEST_S):
                if server.security == "starttls":
                    if "STARTTLS" not in imap.capabilities:
                        raise no_starttls(server)
                    imap.starttls(verifying_context())
                _log_in(imap, account)
                _accepted(imap.select("INBOX", readonly=True))
                yield imap
                with suppress(OSError, imaplib.IMAP4.error):
                    imap.logout()
        finally:
            with suppress(OSError):
                imap.shutdown()


def _log_in(imap: imaplib.IMAP4, account: Account) -> None:
    try:
        if "AUTH=PLAIN" in imap.capabilities:
            imap.authenticate("PLAIN", lambda challenge: plain_credentials(account))
        else:
            imap.login(account.user or account.address, account.password)
    except imaplib.IMAP4.abort:
        raise
    except (imaplib.IMAP4.error, UnicodeError):
        raise wrong_password(account.incoming) from None


def _accepted(answer: tuple[str, list[Any]]) -> list[Any]:
    if answer[0] != "OK":
        raise imaplib.IMAP4.error("refused")
    return answer[1]


def _fetched(imap: imaplib.IMAP4, number: int, wanted: str) -> tuple[bytes, bytes]:
    """Returns what the server says about a mail, and its content. Both are empty if it has been deleted."""
    parts = _accepted(imap.uid("FETCH", str(number), f"({wanted})"))
    about = b" ".join(each[0] if isinstance(each, tuple) else each for each in parts if each)
    return about, next((each[1] for each in parts if isinstance(each, tuple)), b"")


def _arrival(about: bytes) -> datetime | None:
    """Returns when the server got the mail. Its Date header says whatever the sender likes."""
    with suppress(ValueError):
        if found := re.search(rb'INTERNALDATE " ?(\d+)-(\w+)-([^"]+)"', about):
            return parsedate_to_datetime(b" ".join(found.groups()).decode().replace("-0000", "+0000"))
    return None


def _body(imap: imaplib.IMAP4, number: int) -> Body:
    _about, content = _fetched(imap, number, f"BODY.PEEK[]<0.{_LARGEST_BYTES}>")
    try:
        return body_of(content)
    except Exception:  # whatever a broken mail makes the library raise, later ones must still come
        return Body("", shortened=True)
