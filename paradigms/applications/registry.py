"""The applications on the patient's menu, in its order. Their names are stored in daily set-ups."""

from collections.abc import Collection

from paradigms.applications.application import ApplicationSpec
from paradigms.applications.connect_four import CONNECT_FOUR
from paradigms.applications.phrases import PHRASE_BOARD
from paradigms.applications.reader import READING_A_BOOK
from paradigms.applications.replies import READING_REPLIES
from paradigms.applications.sending import SENDING
from paradigms.applications.writing import WRITING
from paradigms.applications.yes_no import YES_NO

APPLICATIONS: dict[str, ApplicationSpec] = {
    "speller": WRITING,
    "phrases": PHRASE_BOARD,
    "questions": YES_NO,
    "game": CONNECT_FOUR,
    "send": SENDING,
    "replies": READING_REPLIES,
    "reader": READING_A_BOOK,
}
COMES_WITH = {"replies": "send"}
"""Applications that are allowed together with another, and have no tick of their own."""


def is_allowed(name: str, allowed: Collection[str]) -> bool:
    return COMES_WITH.get(name, name) in allowed


def application_name_of(name: str) -> str:
    """Returns the menu symbol that opens an application."""
    return f"<{name}>"
