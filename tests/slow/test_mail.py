"""Mail, with a real Dovecot and a real SMTP server on loopback."""

import socket
import threading
from contextlib import suppress
from dataclasses import replace
from datetime import UTC, datetime, timedelta

import pytest

from devices.mail import fetching, polling
from devices.mail.account import Account, Server
from devices.mail.fetching import Inbox
from devices.mail.polling import Poller
from devices.mail.sending import Thread, send_mail
from devices.remote.route import DeliveryError
from paradigms.applications.replies import ANSWER, REPLIES
from tests.mail_servers import ANNA, BEN, NOWHERE, PASSWORD, dovecot, letter, submission_server
from tests.other_room import HOST, certificate
from tests.processes import wait_for
from tests.sound_server import wait_for as until
from workstation.live.correspondence.outgoing import try_account
from workstation.offline.simulated_session import SimulatedSession
from workstation.progress.summaries import message_line
from workstation.records.run_plan import Intent
from workstation.sessions.clinician import ClinicianSession
from workstation.store.patient_files.connections import Connections, Contact, save_connections
from workstation.system.support import save_support_file

pytestmark = pytest.mark.filterwarnings("ignore:Session.login_data:DeprecationWarning")
YESTERDAY = datetime.now(UTC) - timedelta(days=1)


@pytest.fixture(scope="module")
def own(tmp_path_factory):
    return certificate(tmp_path_factory.mktemp("mail"))


@pytest.fixture(scope="module")
def server(own):
    with dovecot(own) as running:
        yield running


@pytest.fixture(autouse=True)
def _trusted(own, monkeypatch):
    monkeypatch.setenv("SSL_CERT_FILE", str(own))


def inbox(account, known=()):
    return Inbox(account, False, {ANNA: YESTERDAY, BEN: YESTERDAY}, known)


def texts(mails):
    return [each.body.text for each in mails if each.body]


def test_only_new_mail_from_contacts_comes_and_the_mailbox_is_left_as_it_was(server):
    account = server.new_account()
    server.deliver(account, letter("Years ago"), arrived=YESTERDAY - timedelta(days=900))
    server.deliver(account, letter("Just before the set-up"), arrived=YESTERDAY - timedelta(minutes=1))
    server.deliver(
        account,
        letter("A stranger", "other@else.test"),
        letter("Her name alone", f'"{ANNA}" <other@else.test>'),
        letter("A longer address", f"h{ANNA}"),
        letter("Forged", Authentication_Results="mx.bed.test; dmarc=fail"),
        letter("From Anna", "Anna <Anna@Home.test>"),
        letter("From Ben", BEN, Date="Mon, 1 Jan 2001 00:00:00 +0000"),
    )
    assert texts(inbox(account).fetch()) == ["From Anna", "From Ben"]
    with server.opened(account) as imap:
        imap.select(readonly=True)
        assert imap.search(None, "UNSEEN", "RECENT")[1] == [b"1 2 3 4 5 6 7 8"]


def test_each_mail_comes_once_also_in_a_later_run_and_if_it_is_there_twice(server):
    account, first = server.new_account(), letter("One")
    server.deliver(account, first, first)
    mails = list((same := inbox(account)).fetch())
    server.deliver(account, letter("Two"))
    assert (texts(mails), texts(same.fetch()), list(same.fetch())) == (["One"], ["Two"], [])
    assert texts(inbox(account, [mails[0].key]).fetch()) == ["Two"]


def test_a_huge_or_broken_mail_keeps_no_later_one_away(server, monkeypatch):
    monkeypatch.setattr(fetching, "_LARGEST_BYTES", 100_000)
    account, huge = server.new_account(), letter("A film")
    huge.add_attachment(bytes(200_000), "video", "mp4")
    huge.add_attachment("Beyond the limit", disposition="inline")
    nested = b"Content-Type: message/rfc822\n\n" * 1500
    server.deliver(account, huge, f"From: {ANNA}\n".encode() + nested, letter("Still here"))
    mails = list(inbox(account).fetch())
    assert (texts(mails), mails[0].body.attached) == (["A film", "", "Still here"], True)


@pytest.mark.parametrize("security", ["tls", "starttls"])
def test_the_test_says_what_has_failed_and_no_password_goes_to_an_unproven_server(
    server, own, security, monkeypatch
):
    incoming = Server(HOST, server.tls if security == "tls" else server.plain, security)
    with submission_server(own, security) as (outgoing, mails, passwords):
        account = replace(server.new_account(outgoing), incoming=incoming)

        def tried(**changes):
            return try_account(Connections(account=replace(account, **changes)))

        assert tried() == "✔  Receiving works.\n✔  Sending works."
        assert tried(password="wrong").count("does not accept the address or the password") == 2
        assert tried(incoming=NOWHERE, outgoing=NOWHERE).count("does not answer on port 9") == 2
        monkeypatch.delenv("SSL_CERT_FILE")
        assert tried().count("cannot be trusted") == 2
    assert (mails, passwords) == ([], [PASSWORD, "wrong"])


def test_nothing_goes_unencrypted_without_consent(server, own):
    with submission_server(own, "none") as (outgoing, _mails, passwords):
        account = replace(server.new_account(outgoing), incoming=Server(HOST, server.plain, "none"))
        assert try_account(Connections(account=account)).count("is not encrypted") == 2
        stripped = replace(account, outgoing=replace(outgoing, security="starttls"))
        assert "offers no encryption" in try_account(Connections(account=stripped))
        assert not passwords
        assert "✖" not in try_account(Connections(account=account, allows_unencrypted=True))


def test_an_answer_keeps_every_character_and_its_thread_and_a_refused_address_is_named(server, own):
    thread = Thread("Grüße", ("<a@home.test>", f"<{'b' * 90}@home.test>"))
    with submission_server(own) as (outgoing, mails, _passwords):
        account = server.new_account(outgoing)
        send_mail(account, False, "Şen, Ayşe", ANNA, "Çok {iyi} <b>\n.\n=", thread)
        with pytest.raises(DeliveryError, match="contact's address"):
            send_mail(account, False, "Ayşe", "nobody@else.test", "Hello")
    (mail,) = mails
    assert mail.get_content().splitlines() == ["Çok {iyi} <b>", ".", "="]
    assert (mail["From"].addresses[0].display_name, mail["Subject"]) == ("Şen, Ayşe", "Re: Grüße")
    assert dict(mail.raw_items())["In-Reply-To"] == thread.references[-1]


def test_a_server_that_never_finishes_is_cut_off(monkeypatch):
    monkeypatch.setattr(fetching, "_LONGEST_S", 0.3)

    def trickle():
        with listener.accept()[0] as line, suppress(OSError):
            line.sendall(b"* OK\r\n")
            line.sendall(b"* CAPABILITY IMAP4rev1\r\n" + line.recv(99).split()[0] + b" OK done\r\n")
            while not threading.Event().wait(0.05):
                line.sendall(b"*")

    with socket.create_server((HOST, 0)) as listener:
        threading.Thread(target=trickle, daemon=True).start()
        account = Account("a@bed.test", "x", Server(HOST, listener.getsockname()[1], "none"), NOWHERE)
        with pytest.raises(DeliveryError):
            list(Inbox(account, True, {ANNA: YESTERDAY}, ()).fetch())


def test_a_wrong_password_warns_at_once_and_a_hung_server_only_when_it_lasts(server, monkeypatch):
    monkeypatch.setattr(polling, "_EVERY_S", 0.05)
    refused = Poller(inbox(replace(server.new_account(), password="wrong")))
    until(lambda: "password" in refused.problem)
    refused.close()
    with socket.create_server((HOST, 0)) as silent:
        account, now_s = replace(server.new_account(), incoming=Server(*silent.getsockname())), [0.0]
        hung = Poller(inbox(account), lambda: now_s[0])
        assert (hung.take(), hung.problem) == (None, "")
        now_s[0] = 601.0
        assert hung.problem == "The server does not answer."
        hung.close()
    working = Poller(inbox(account := server.new_account()), lambda: now_s[0])
    now_s[0] = 1300.0
    server.deliver(account, letter("Later"))
    until(working.take)
    until(lambda: not working.problem)
    working.close()


def test_the_patient_is_told_of_a_reply_reads_it_and_answers_in_its_thread(store, server, own, tmp_path):
    patient = SimulatedSession(store, "typical", 1, "en", "matrix").patient
    bedside = ClinicianSession(store, "screens.display.process:serve", seed=0)
    store.save_draft(patient.id, ["MY DRAFT "])

    def page():
        return bedside.engine.view.scene.page

    def does(intent, done):
        bedside.runs.tell_intent(intent)
        wait_for(bedside, done)

    with submission_server(own) as (outgoing, mails, _passwords):
        account, question = server.new_account(outgoing), letter("Tea? {0} <help>", Subject="Sunday")
        setup = Connections(account=account, contacts=[Contact(name="Anna", address=ANNA)])
        save_connections(store, patient.id, setup)
        server.deliver(account, question)
        try:
            bedside.choose(patient)
            bedside.observe(speed=50.0)
            wait_for(bedside, lambda: bedside.engine.amplifier)
            bedside.runs.start_scanning()
            wait_for(bedside, lambda: bedside.engine.view and bedside.chart.messages)
            does(Intent("choose", ANSWER, REPLIES), lambda: page().question == "Your answer to Anna")
            does(Intent("speak", "OK"), lambda: store.messages(patient.id, kind="sent"))
            # The engine stores the mail before it reports the next page.
            wait_for(bedside, lambda: (page().application_name, page().text) == (REPLIES, "MY DRAFT "))
        finally:
            bedside.close()
    (mail,), (received,) = mails, store.messages(patient.id, kind="received")
    assert (mail["To"], mail["Subject"], mail["In-Reply-To"]) == (ANNA, "Re: Sunday", question["Message-ID"])
    assert (mail.get_content().strip().upper(), store.written_messages(patient.id)) == ("OK", "")
    assert (received.text, received.done) == ("Sunday\nTea? {0} <help>", True)
    assert message_line(received) == "A message has come from Anna."
    support = save_support_file(store.folder, tmp_path / "support.txt").read_text(encoding="utf-8")
    assert not [secret for secret in ("Wiese", "Tea?", ANNA, account.address) if secret in support]
