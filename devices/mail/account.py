"""A mail account, and the servers that its address suggests."""

import re
from dataclasses import dataclass, field
from typing import Literal

from models.translation import Text, lazy

Security = Literal["tls", "starttls", "none"]

_ADDRESS = re.compile(r"[A-Za-z0-9_'+=%&#~.-]+@[A-Za-z0-9-]+(\.[A-Za-z0-9-]+)+")


def is_address(text: str) -> bool:
    return _ADDRESS.fullmatch(text) is not None


@dataclass(frozen=True)
class Server:
    """An IMAP or an SMTP server."""

    host: str
    port: int
    security: Security = "tls"


@dataclass(frozen=True)
class Account:
    """The patient's mailbox, and the way into it."""

    address: str
    password: str = field(repr=False)
    incoming: Server
    outgoing: Server
    user: str = ""
    """The name to log in with, where that is not the address."""


@dataclass(frozen=True)
class Provider:
    """What is known about the mail service behind an address."""

    incoming: Server
    outgoing: Server
    advice: Text = ""
    takes_passwords: bool = True


_APP_PASSWORD = lazy(
    "This provider does not take the usual password. Make an app password in the security settings of the "
    "account, on the provider's website, and enter that."
)
_GOOGLE = lazy(
    "Google does not take the usual password. In the Google account, switch on 2-Step Verification, then "
    "make an app password, and enter that."
)
_ALLOW_IMAP = lazy("First allow IMAP in the settings of the mailbox, on the provider's website.")
_NO_PASSWORDS = lazy(
    "This provider lets no mail program log in with a password, so this address cannot be used. Make the "
    "patient an address with another provider."
)
_CLOSED = Provider(Server("", 993), Server("", 465), _NO_PASSWORDS, takes_passwords=False)


def _provider(incoming: str, outgoing: str, advice: Text = "", starttls: bool = False) -> Provider:
    sending = Server(outgoing, 587, "starttls") if starttls else Server(outgoing, 465)
    return Provider(Server(incoming, 993), sending, advice)


_BY_DOMAIN = {
    r"(gmail|googlemail)\.com": _provider("imap.gmail.com", "smtp.gmail.com", _GOOGLE),
    r"yahoo\.(com|de|fr|it|es|co\.uk)|ymail\.com": _provider(
        "imap.mail.yahoo.com", "smtp.mail.yahoo.com", _APP_PASSWORD
    ),
    r"aol\.(com|de)": _provider("imap.aol.com", "smtp.aol.com", _APP_PASSWORD),
    r"(icloud|me|mac)\.com": _provider("imap.mail.me.com", "smtp.mail.me.com", _APP_PASSWORD, starttls=True),
    r"fastmail\.(com|fm)": _provider("imap.fastmail.com", "smtp.fastmail.com", _APP_PASSWORD),
    r"gmx\.(net|de|at|ch)": _provider("imap.gmx.net", "mail.gmx.net", _ALLOW_IMAP),
    r"web\.de": _provider("imap.web.de", "smtp.web.de", _ALLOW_IMAP, starttls=True),
    r"(t-online|magenta)\.de": _provider("secureimap.t-online.de", "securesmtp.t-online.de", _APP_PASSWORD),
    r"yandex\.(com|ru|com\.tr)": _provider("imap.yandex.com", "smtp.yandex.com", _ALLOW_IMAP),
    r"(outlook|hotmail|live)\.(com|de|at|fr|it|es|co\.uk|com\.tr)|msn\.com": _CLOSED,
    r"proton\.me|protonmail\.com|tuta\.com|tutanota\.(com|de)|hey\.com": _CLOSED,
}


def provider_of(address: str) -> Provider:
    """Looks an address up in our own table, or else guesses the usual names. It asks no server."""
    domain = address.rpartition("@")[2].lower()
    known = (provider for pattern, provider in _BY_DOMAIN.items() if re.fullmatch(pattern, domain))
    return next(known, _provider(f"imap.{domain}", f"smtp.{domain}", starttls=True))
