"""Sends plain text from the patient's account, by SMTP."""

import smtplib
from base64 import b64encode
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from email.headerregistry import Address
from email.message import EmailMessage
from email.policy import EmailPolicy
from email.utils import formatdate, make_msgid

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
from devices.remote.certificates import verifying_context
from devices.remote.route import DeliveryError
from models.translation import _

_LONGEST_S = 60.0
_LOGGED_IN = 235
# Otherwise the library would look this computer's name up, and put it into each mail.
_OWN_NAME = "[127.0.0.1]"


@dataclass(frozen=True)
class Thread:
    """What an answer needs in order to stand under the mail that it answers."""

    subject: str
    references: tuple[str, ...]
    """Message-IDs, that of the mail itself last."""


def send_mail(
    account: Account, allows_unencrypted: bool, sender: str, to: str, text: str, thread: Thread | None = None
) -> None:
    """Returns once the server has the mail, or raises `DeliveryError`. `sender` is the patient's name."""
    sender = " ".join(sender.split())
    user, _at, domain = account.address.rpartition("@")
    mail = EmailMessage()
    mail["From"] = Address(sender, user, domain)
    mail["To"] = to
    mail["Subject"] = f"Re: {thread.subject}" if thread and thread.subject else sender
    mail["Date"] = formatdate(localtime=True)
    mail["Message-ID"] = make_msgid(domain=domain)
    if thread and thread.references:
        # Set raw, since the library would encode an id that is longer than a line.
        mail.set_raw("In-Reply-To", thread.references[-1])
        mail.set_raw("References", "\n ".join(thread.references))
    mail.set_content(text, cte="quoted-printable")
    content = mail.as_bytes(policy=EmailPolicy(linesep="\r\n", refold_source="none"))
    with _logged_in(account, allows_unencrypted) as smtp:
        try:
            smtp.sendmail(account.address, [to], content)
        except smtplib.SMTPRecipientsRefused:
            raise DeliveryError(_("The server does not accept the contact's address.")) from None


def check_sending(account: Account, allows_unencrypted: bool) -> None:
    """Logs in and sends nothing, or raises `DeliveryError`."""
    with _logged_in(account, allows_unencrypted):
        pass


@contextmanager
def _logged_in(account: Account, allows_unencrypted: bool) -> Iterator[smtplib.SMTP]:
    server = account.outgoing
    require_encryption(server, allows_unencrypted)
    with explained(server):
        smtp = (
            smtplib.SMTP_SSL(
                server.host, server.port, _OWN_NAME, timeout=PATIENCE_S, context=verifying_context()
            )
            if server.security == "tls"
            else smtplib.SMTP(server.host, server.port, _OWN_NAME, PATIENCE_S)
        )
        with closing(smtp), time_limit(lambda: smtp.sock, _LONGEST_S):
            smtp.ehlo()
            if server.security == "starttls":
                if not smtp.has_extn("starttls"):
                    raise no_starttls(server)
                smtp.starttls(context=verifying_context())
                smtp.ehlo()
            _log_in(smtp, account)
            yield smtp
            # The mail has been taken, whatever comes of the goodbye.
            with suppress(OSError):
                smtp.quit()


def _log_in(smtp: smtplib.SMTP, account: Account) -> None:
    try:
        if "PLAIN" in smtp.esmtp_features.get("auth", "").upper().split():
            code, _words = smtp.docmd("AUTH", f"PLAIN {b64encode(plain_credentials(account)).decode()}")
        else:
            code, _words = smtp.login(account.user or account.address, account.password)
    except (smtplib.SMTPAuthenticationError, UnicodeError):
        raise wrong_password(account.outgoing) from None
    if code != _LOGGED_IN:
        raise wrong_password(account.outgoing)
