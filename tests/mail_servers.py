"""A real Dovecot and an SMTP server that wants a password, both on loopback and the test's own."""

import email
import email.policy
import grp
import imaplib
import os
import pwd
import shutil
import socket
import ssl
import subprocess
import tempfile
from contextlib import closing, contextmanager
from datetime import UTC, datetime
from email.message import EmailMessage
from email.utils import make_msgid
from itertools import count
from pathlib import Path

import pytest
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult

from devices.mail.account import Account, Server
from tests.other_room import HOST, free_port
from tests.sound_server import wait_for

ANNA, BEN = "anna@home.test", "ben@home.test"
PASSWORD = 'grüne "Wiese" 7'
NOWHERE = Server(HOST, 9)

_CONFIGURATION = """
base_dir = {folder}/run
state_dir = {folder}/run
log_path = {folder}/log
listen = {host}
protocols = imap
ssl_cert = <{folder}/server.crt
ssl_key = <{folder}/server.key
mail_location = maildir:{folder}/%u
mail_fsync = never
first_valid_uid = 1
auth_failure_delay = 0
default_internal_user = {user}
default_internal_group = {group}
default_login_user = {user}
passdb {{
  driver = passwd-file
  args = {folder}/users
}}
userdb {{
  driver = static
  args = uid={user} gid={group} home={folder}/%u
}}
service anvil {{
  chroot =
  unix_listener anvil-auth-penalty {{
    mode = 0
  }}
}}
service imap-login {{
  chroot =
  inet_listener imap {{
    port = {plain}
  }}
  inet_listener imaps {{
    port = {tls}
  }}
}}
"""


def letter(text, sender=ANNA, **headers):
    mail = EmailMessage()
    for name, value in ({"From": sender, "Message_ID": make_msgid(domain="home.test")} | headers).items():
        mail[name.replace("_", "-")] = value
    mail.set_content(text)
    return mail


class Dovecot:
    """Gives each test an empty mailbox of its own."""

    def __init__(self):
        self.plain, self.tls = free_port(), free_port()
        self.addresses = [f"patient{number}@bed.test" for number in range(50)]
        self._used = count()

    def new_account(self, outgoing=NOWHERE):
        return Account(self.addresses[next(self._used)], PASSWORD, Server(HOST, self.tls), outgoing)

    def deliver(self, account, *mails, arrived=None):
        with self.opened(account) as imap:
            for mail in mails:
                content = mail if isinstance(mail, bytes) else mail.as_bytes()
                assert imap.append("INBOX", None, arrived or datetime.now(UTC), content)[0] == "OK"

    def opened(self, account):
        imap = imaplib.IMAP4(HOST, self.plain)
        imap.authenticate("PLAIN", lambda challenge: f"\0{account.address}\0{PASSWORD}".encode())
        return imap


@contextmanager
def dovecot(certificate):
    if not (program := shutil.which("dovecot", path=os.pathsep.join([*os.get_exec_path(), "/usr/sbin"]))):
        pytest.skip("needs dovecot-imapd")
    # It will not keep mail as root, and another user cannot enter pytest's folders.
    user = pwd.getpwuid(os.getuid()) if os.getuid() else pwd.getpwnam("nobody")
    server = Dovecot()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        shutil.copy(certificate, folder)
        shutil.copy(certificate.with_suffix(".key"), folder)
        users = "".join(f"{each}:{{PLAIN}}{PASSWORD}\n" for each in server.addresses)
        (folder / "users").write_text(users, encoding="utf-8")
        names = {"user": user.pw_name, "group": grp.getgrgid(user.pw_gid).gr_name, "host": HOST}
        configuration = _CONFIGURATION.format(folder=folder, plain=server.plain, tls=server.tls, **names)
        (folder / "dovecot.conf").write_text(configuration)
        for path in (folder, *folder.iterdir()):
            os.chown(path, user.pw_uid, user.pw_gid)
        command = [program, "-F", "-c", folder / "dovecot.conf"]
        with subprocess.Popen(command, user=user.pw_uid, group=user.pw_gid) as process:
            try:
                wait_for(lambda: _listens(server.tls))
                yield server
            finally:
                process.terminate()


def _listens(port):
    with closing(socket.socket()) as probe:
        return probe.connect_ex((HOST, port)) == 0


@contextmanager
def submission_server(certificate, security="starttls"):
    """Yields its `Server`, the mails so far, and each password that it has been sent."""
    mails, passwords = [], []

    class Handler:
        async def handle_RCPT(self, server, session, envelope, address, options):
            envelope.rcpt_tos.append(address)
            return "250 OK" if address.endswith("@home.test") else "550 No such user"

        async def handle_DATA(self, server, session, envelope):
            mails.append(email.message_from_bytes(envelope.content, policy=email.policy.default))
            return "250 OK"

    def authenticate(server, session, envelope, mechanism, credentials):
        passwords.append(credentials.password.decode())
        return AuthResult(success=passwords[-1] == PASSWORD, handled=False)

    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(certificate, certificate.with_suffix(".key"))
    controller = Controller(
        Handler(),
        hostname=HOST,
        port=free_port(),
        server_hostname="localhost",
        authenticator=authenticate,
        auth_require_tls=False,
        **{"tls": {"ssl_context": context}, "starttls": {"tls_context": context}, "none": {}}[security],
    )
    controller.start()
    try:
        yield Server(HOST, controller.port, security), mails, passwords
    finally:
        controller.stop()
