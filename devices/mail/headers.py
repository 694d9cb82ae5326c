"""Reads from a mail's headers who has sent it, whether that is forged, and which thread it is in."""

import re
from contextlib import suppress
from email import policy
from email.message import Message

from devices.mail.plain_text import printable
from devices.mail.sending import Thread
from models.language.folders import program_wording

# The library's parser takes very long over a very long header.
_LONGEST_HEADER = 1000
_MOST_REFERENCES = 10
_REPLY_MARKS = re.compile(rf"^(({'|'.join(program_wording('reply_marks'))})\s*:\s*)+", re.IGNORECASE)
_MESSAGE_ID = re.compile(r"<[!-;=?-~]{1,250}>")
# The sender chooses some of what stands in comments and quotes.
_ASIDES = re.compile(r'\([^()]*\)|"[^"]*"')
_RESULT = re.compile(r"(?:^|;) ?(spf|dkim|dmarc) ?= ?(\w+)")


def values_of(mail: Message, name: str) -> list[str]:
    """Returns each header of that name as one line, still encoded, the topmost first."""
    found = (value for key, value in mail.raw_items() if key.lower() == name)
    return [
        " ".join(each.encode(errors="surrogateescape").decode(errors="replace").split()) for each in found
    ]


def sender_of(mail: Message) -> str:
    """Returns the address in From, in lower case, or nothing if it could be read in more than one way."""
    lines = values_of(mail, "from")
    if len(lines) != 1 or len(lines[0]) > _LONGEST_HEADER:
        return ""
    try:
        parsed = policy.default.header_factory("from", lines[0]).addresses
    except Exception:  # the library raises errors of many kinds over a broken address
        return ""
    found = {each.addr_spec for each in parsed if each.domain}
    # In `anna@home.test <other@else.test>` the library takes the name for the address.
    found |= {each.strip() for each in re.findall(r"<([^<>]*)>", _ASIDES.sub("", lines[0]))}
    addresses = {each.lower() if each.isascii() and each in lines[0] else "" for each in found}
    return addresses.pop() if len(addresses) == 1 else ""


def is_forged(mail: Message) -> bool:
    """Returns whether a receiving server has noted that DMARC failed, or SPF or DKIM and nothing passed.

    Servers add their results at the top. A forger's own stand below, where a pass excuses nothing above it.
    """
    passed = False
    for line in values_of(mail, "authentication-results"):
        results = _RESULT.findall(_ASIDES.sub("", line.lower()))
        outcomes = {outcome for _method, outcome in results}
        passed = passed or "pass" in outcomes
        if ("dmarc", "fail") in results or (not passed and outcomes & {"fail", "softfail", "hardfail"}):
            return True
    return False


def new_subject(mail: Message) -> str:
    """Returns the subject, unless it only repeats that of an earlier mail."""
    subject = _subject(mail)
    return "" if _REPLY_MARKS.match(subject) else subject


def thread_of(mail: Message) -> Thread:
    own = _MESSAGE_ID.findall(" ".join(values_of(mail, "message-id")))[:1]
    earlier = _MESSAGE_ID.findall(" ".join(values_of(mail, "references")))
    references = [*earlier, *own][-_MOST_REFERENCES:] if own else []
    return Thread(_REPLY_MARKS.sub("", _subject(mail)), tuple(references))


def _subject(mail: Message) -> str:
    subject = " ".join(values_of(mail, "subject"))[:_LONGEST_HEADER]
    with suppress(ValueError, LookupError):
        subject = str(policy.default.header_factory("subject", subject))
    return " ".join(printable(subject).split())
