"""What IMAP and SMTP share: encryption, a limit on time, and plain words for what has failed."""

import imaplib
import smtplib
import socket
import ssl
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from devices.mail.account import Account, Server
from devices.remote.route import DeliveryError
from models.translation import _

PATIENCE_S = 20.0
"""How long a server may be silent."""


class SetUpError(DeliveryError):
    """A failure that waiting will not mend, such as a wrong password."""


def require_encryption(server: Server, allows_unencrypted: bool) -> None:
    if server.security == "none" and not allows_unencrypted:
        raise SetUpError(_("The connection to {host} is not encrypted.").format(host=server.host))


def plain_credentials(account: Account) -> bytes:
    """Returns the log-in of RFC 4616. Unlike the libraries' own, it can hold a password with an umlaut."""
    return f"\0{account.user or account.address}\0{account.password}".encode()


def wrong_password(server: Server) -> SetUpError:
    return SetUpError(_("{host} does not accept the address or the password.").format(host=server.host))


def no_starttls(server: Server) -> SetUpError:
    return SetUpError(
        _("{host} offers no encryption on port {port}, so the password was not sent.").format(
            host=server.host, port=server.port
        )
    )


@contextmanager
def time_limit(connection: Callable[[], socket.socket | None], seconds: float) -> Iterator[None]:
    """Cuts the connection off in the end, since a server that sends a byte now and then is never silent."""

    def cut_off() -> None:
        with suppress(OSError):
            if line := connection():
                socket.socket.shutdown(line, socket.SHUT_RDWR)

    timer = threading.Timer(seconds, cut_off)
    timer.daemon = True
    timer.start()
    try:
        yield
    finally:
        timer.cancel()


@contextmanager
def explained(server: Server) -> Iterator[None]:
    """Turns each failure into a sentence of our own. The server's words might quote the password."""
    names = {"host": server.host, "port": server.port}
    try:
        yield
    except ssl.SSLCertVerificationError:
        sentence = _(
            "The certificate of {host} cannot be trusted, so the password was not sent. Check the server's "
            "name, and this computer's date."
        )
        raise SetUpError(sentence.format(**names)) from None
    except ssl.SSLError:
        sentence = _("No encrypted connection to {host} could be made. Check the port and the encryption.")
        raise DeliveryError(sentence.format(**names)) from None
    except (socket.gaierror, UnicodeError):
        sentence = _("{host} cannot be found. Check its name, and that this computer is online.")
        raise DeliveryError(sentence.format(**names)) from None
    except (imaplib.IMAP4.error, smtplib.SMTPException):
        sentence = _("{host} has refused, or broken off. If that lasts, check the port and the encryption.")
        raise DeliveryError(sentence.format(**names)) from None
    except OSError:
        sentence = _("{host} does not answer on port {port}. Check both, and that this computer is online.")
        raise DeliveryError(sentence.format(**names)) from None
