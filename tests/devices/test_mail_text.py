"""What is made of a mail: its sender, whether it is forged, and its new text."""

from email import message_from_bytes
from email.message import EmailMessage

import pytest

from devices.mail.account import Server, provider_of
from devices.mail.headers import is_forged, new_subject, sender_of, thread_of
from devices.mail.plain_text import Body, body_of

ANNA = "anna@home.test"


def raw(headers, content):
    return headers.encode() + b"\n\n" + content


def parsed(headers):
    return message_from_bytes(raw(headers, b""))


@pytest.mark.parametrize(
    ("header", "sender"),
    [
        ("Anna <Anna@Home.test>", ANNA),
        ("anna@home.test (Anna)", ANNA),
        ("anna@home.test <anna@home.test>", ANNA),
        ("Müller, Anna <anna@home.test>", ANNA),
        ("=?utf-8?q?Anna_M=C3=BCller?=\n <anna@home.test>", ANNA),
        ('"anna@home.test" <other@else.test>', "other@else.test"),
        ('"<anna@home.test>" <other@else.test>', "other@else.test"),
        ("=?utf-8?q?anna=40home.test?= <other@else.test>", "other@else.test"),
        ("anna@home.test <other@else.test>", ""),
        ("anna@home.test, other@else.test", ""),
        ("anna@home.test\nFrom: other@else.test", ""),
        ("<@", ""),
        ("(" * 900, ""),
    ],
)
def test_the_sender_is_the_one_address_in_from_and_never_the_name(header, sender):
    assert sender_of(parsed(f"From: {header}")) == sender


@pytest.mark.parametrize(
    ("results", "forged"),
    [
        ([], False),
        (["mx.test; dkim=pass; spf=fail; dmarc=pass"], False),
        (["mx.test; spf=none; dmarc=none"], False),
        (["a.test; dmarc=pass", "b.test; spf=softfail"], False),
        (["mx.test; spf=pass;\n DMARC=Fail (p=none)"], True),
        (["spf=softfail smtp.mailfrom=home.test; dkim=none"], True),
        (['mx.test; spf=fail (from "x"; dkim=pass) smtp.mailfrom="y; dkim=pass"'], True),
        (["mx.test; spf=fail", "mx.test; dmarc=pass"], True),
    ],
)
def test_a_mail_is_forged_if_the_server_says_so_whatever_the_sender_adds(results, forged):
    headers = "".join(f"Authentication-Results: {each}\n" for each in results)
    assert is_forged(parsed(f"{headers}From: {ANNA}")) is forged


@pytest.mark.parametrize(
    "rest",
    [
        "On Mon, 4 May 2026 at 10:02, Paul <paul@bed.test> wrote:\n> Hello\n> there",
        "On Mon, 4 May 2026 at 10:02, Paul with a long name <\npaul@bed.test> wrote:\n\n> Hello",
        "> Am 04.05.2026 um 10:02 schrieb Paul <paul@bed.test>:\n>\n> Hallo",
        "Am 04.05.26 um 10:02 schrieb Paul:\nHallo",
        "Paul <paul@bed.test> schrieb am Mo., 4. Mai 2026, 10:02:\n> Hallo",
        "Paul <paul@bed.test>, 4 May 2026 Pzt, 10:02 tarihinde şunu\nyazdı:\n> Merhaba",
        "________________________________\nFrom: Paul\nSent: Monday\nSubject: Paul\n\nHello",
        "-----Ursprüngliche Nachricht-----\nHallo",
        "-- \nAnna Miller, 12 High Street",
        "Sent from my iPhone",
        "Von meinem iPad gesendet",
        "iPhone’umdan gönderildi",
    ],
)
def test_history_and_signatures_are_cut(rest):
    assert body_of(raw("", f"On Sunday at 3, yes.\n\n{rest}".encode())).text == "On Sunday at 3, yes."


def test_answers_between_quotes_stay_and_wrapped_lines_are_joined():
    long = "We went to the lake on Sunday, and the children swam all of the"
    text = f"On 4 May, Paul wrote:\n> Well?\nYes.\n> And you?\n{long}\nday.\nSent from my heart\nAnna"
    assert body_of(raw("", text.encode())).text == f"Yes.\n{long} day.\nSent from my heart\nAnna"


def test_html_becomes_its_visible_text():
    html = (
        "<html><head><title>T</title><style>p {color: red}</style></head><body><script>run()</script>"
        '<p>Gr&uuml;&szlig;e <b>von</b>\n<a href="http://127.0.0.1:9/">uns</a></p><img src="http://127.0.0.1:9/">'
        "1 &lt; 2<div>On 4 May, Paul wrote:</div><blockquote><p>Hello</p>there</blockquote>Anna"
    )
    assert body_of(raw("Content-Type: text/html", html.encode())) == Body("Grüße von uns\n1 < 2\nAnna")


@pytest.mark.parametrize(
    ("charset", "content", "text"),
    [
        ("iso-8859-9", "Ayşe".encode("iso-8859-9"), "Ayşe"),
        ("iso-8859-1", "„Grüße“".encode("cp1252"), "„Grüße“"),
        ("us-ascii", "Grüße".encode(), "Grüße"),
        ("utf-8", "Grüße dich".encode("cp1252"), "Grüße dich"),
        ("no-such", "Grüße".encode(), "Grüße"),
        ("zlib", b"Hello", "Hello"),
        ("utf-7", b"a+2AA-b", "ab"),
        ("utf-8", "a\x00\x01b\u202ec\x1b".encode(), "abc"),
    ],
)
def test_any_charset_gives_printable_text(charset, content, text):
    assert body_of(raw(f"Content-Type: text/plain; charset={charset}", content)).text == text


def test_an_attachment_is_only_mentioned_and_alternatives_are_read_once():
    mail = EmailMessage()
    mail.set_content("Look")
    mail.add_alternative("<p>Look!</p>", "html")
    assert body_of(mail.as_bytes()) == Body("Look")
    mail.add_attachment("echo run", filename="run.txt")
    assert body_of(mail.as_bytes()) == Body("Look", attached=True)


def test_broken_and_endless_mails_give_what_can_be_read():
    assert body_of(raw("Content-Type: multipart/mixed; boundary=x", b"Hello")).text == "Hello"
    assert body_of(raw("Content-Type: text/html", b"Hello<![x[ <p")).text.startswith("Hello")
    endless = body_of(raw("", b"word " * 100_000))
    assert (len(endless.text), endless.shortened) == (10_000, True)


def test_what_would_keep_the_interpreter_busy_is_left_out():
    assert len(body_of(raw("", ("x" + "\u0301\u0323" * 1000).encode())).text) <= 5
    assert body_of(raw("", b"Hello" + b"\n" * 300_000 + b"x")) == Body("Hello", shortened=True)
    parts = b"--x\n\n\n" * 600
    assert body_of(raw("Content-Type: multipart/mixed; boundary=x", parts)).shortened
    assert body_of(raw(f"Content-Type: text/plain{';' * 2000} charset=iso-8859-9", b"\xfe")).text == "þ"


def test_a_subject_is_decoded_to_one_line_and_a_replys_is_not_news():
    mail = parsed("Subject: AW: Re: =?utf-8?q?Gr=C3=BC=0D=0ABcc:_x?=\nMessage-ID: <b@x>\nReferences: <a@x>")
    thread = thread_of(mail)
    assert (new_subject(mail), thread.subject, thread.references) == ("", "Grü Bcc: x", ("<a@x>", "<b@x>"))
    assert new_subject(parsed("Subject: Grüße")) == "Grüße"


def test_servers_are_proposed_from_the_domain():
    assert provider_of("a@GMail.com").incoming == Server("imap.gmail.com", 993, "tls")
    assert "app password" in str(provider_of("a@icloud.com").advice)
    assert not provider_of("a@hotmail.de").takes_passwords
    assert provider_of("a@gmail.com.test").outgoing == Server("smtp.gmail.com.test", 587, "starttls")
