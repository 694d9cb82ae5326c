"""What one caregiver leaves for the next: their note, and the patient's last day of calls and requests."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from models.translation import _
from paradigms.interfaces import SPOKEN_KINDS
from workstation.records.dates import local_time
from workstation.records.rows import Message, now
from workstation.store.store import FINISHED, Store

_DAY = timedelta(hours=24)
# With imagery, saying what one needs can take many minutes.
_NEED_FOLLOWS_WITHIN = timedelta(minutes=30)
# A call that nobody came to rings again at the next start, and is acknowledged then.
_LATE_ANSWER = timedelta(minutes=10)
_MOST_NOTES = 3
_REQUESTS = ("phrase", "message")
_NOT_DELIVERED = ("not sent", "not switched")
_OF_THE_PATIENT = ("help", *SPOKEN_KINDS, *_NOT_DELIVERED)


@dataclass(frozen=True)
class FinishNote:
    """What a caregiver wrote at Finish."""

    time: datetime
    text: str


@dataclass(frozen=True)
class Entry:
    """One thing to tick off: a request, or a call with the need that followed it."""

    messages: tuple[Message, ...]

    @property
    def time(self) -> datetime:
        return self.messages[0].time

    @property
    def calls(self) -> list[Message]:
        return [each for each in self.messages if each.kind == "help"]

    @property
    def done(self) -> bool:
        """A need that comes after its call was ticked off opens the entry again."""
        return all(each.done for each in self.messages)

    @property
    def text(self) -> str:
        said = [_words(each) for each in self.messages if each.kind != "help"]
        if not (calls := len(self.calls)):
            return " · ".join(said)
        called = _("Called for help {count} times").format(count=calls) if calls > 1 else _("Called for help")
        return f"{called}: {' · '.join(said)}" if said else called

    @property
    def warning(self) -> str:
        """Says why nobody may know of this yet, or nothing."""
        if any(call.acknowledged is None for call in self.calls):
            return _("Nobody answered this call.")
        if any(each.unheard for each in self.messages):
            return _("Not heard: there was no sound.")
        answered = self.messages[0].acknowledged
        if answered and answered - self.time > _LATE_ANSWER:
            return _("Nobody answered until {time}.").format(time=f"{answered.astimezone():%H:%M}")
        if self.messages[0].kind in _NOT_DELIVERED:
            return _("It did not work.")
        return ""


@dataclass(frozen=True)
class Handover:
    """The notes, newest first, and the entries, with those that carry a warning at the top."""

    notes: tuple[FinishNote, ...] = ()
    entries: tuple[Entry, ...] = ()


def read_handover(store: Store, patient_id: str) -> Handover:
    """Returns the notes and the patient's last day.

    The day ends with the patient's last words, so a weekend without the computer does not empty it.
    """
    latest = _last_said(store, patient_id, now()) or now()
    rows = store.database.table("messages").rows_where(
        "patient_id = ? AND time >= ?", [patient_id, _as_stored(latest - _DAY)], order_by="time, rowid"
    )
    newest_first = entries_in(Message(**row) for row in rows)[::-1]
    entries = sorted(newest_first, key=lambda entry: not entry.warning)
    return Handover(_notes(store, patient_id), tuple(entries))


def tick_off(store: Store, entry: Entry, done: bool) -> None:
    with store.transaction():
        for message in entry.messages:
            store.mark_done(message.id, done)


def entries_in(messages: Iterable[Message]) -> list[Entry]:
    """Groups messages, oldest first. An answer was given to someone, and is listed only if it was unheard."""
    groups: list[list[Message]] = []
    for message in messages:
        listed = message.kind in ("help", *_REQUESTS, *_NOT_DELIVERED)
        if message.retracted or not (listed or (message.unheard and message.kind in SPOKEN_KINDS)):
            continue
        if groups and _continues(groups[-1], message):
            groups[-1].append(message)
        else:
            groups.append([message])
    return [Entry(tuple(group)) for group in groups]


def when(moment: datetime) -> str:
    """Returns the time with its day, as in "Yesterday 22:40"."""
    local = moment.astimezone()
    days = {0: _("Today {time}"), 1: _("Yesterday {time}")}
    day = days.get((now().astimezone().date() - local.date()).days)
    return day.format(time=f"{local:%H:%M}") if day else local_time(moment)


def _continues(group: Sequence[Message], message: Message) -> bool:
    """Returns whether the message repeats the group's call, tells its need, or tells more of that need."""
    last = group[-1]
    if group[0].kind != "help" or message.time - (last.acknowledged or last.time) > _NEED_FOLLOWS_WITHIN:
        return False
    if message.kind == "help":
        return last.kind == "help" and last.acknowledged == message.acknowledged
    if last.kind == "help":
        return message.kind in _REQUESTS
    # Where it hurts is asked for after "I am in pain".
    return message.kind == "phrase" and bool(message.question)


def _words(message: Message) -> str:
    if message.kind == "not sent":
        return _("A message to {name}").format(name=message.question)
    if message.kind == "not switched":
        return _("Room: {text}").format(text=message.text)
    if message.question and message.kind != "phrase":
        return f"{message.question} → {message.text}"
    return message.text


def _notes(store: Store, patient_id: str) -> tuple[FinishNote, ...]:
    """Returns the caregivers' notes that still stand.

    A note stays for a day, and after that until a session in which the patient spoke has been finished.
    """
    finishes = "FROM audit WHERE patient_id = ? AND action = ?"
    (last_finish,) = store.database.execute(f"SELECT max(time) {finishes}", [patient_id, FINISHED]).fetchone()
    if last_finish is None:
        return ()
    spoke = _last_said(store, patient_id, datetime.fromisoformat(last_finish))
    rows = store.database.execute(
        f"SELECT time, subject {finishes} AND subject != '' ORDER BY time DESC LIMIT ?",
        [patient_id, FINISHED, _MOST_NOTES],
    ).fetchall()
    notes = [FinishNote(datetime.fromisoformat(time), text) for time, text in rows]
    return tuple(note for note in notes if spoke is None or note.time >= min(spoke, now() - _DAY))


def _last_said(store: Store, patient_id: str, before: datetime) -> datetime | None:
    query = f"""SELECT time FROM messages WHERE patient_id = ? AND time <= ?
        AND kind IN ({", ".join("?" * len(_OF_THE_PATIENT))}) ORDER BY time DESC LIMIT 1"""
    row = store.database.execute(query, [patient_id, _as_stored(before), *_OF_THE_PATIENT]).fetchone()
    return datetime.fromisoformat(row[0]) if row else None


def _as_stored(moment: datetime) -> str:
    return f"{moment:%Y-%m-%dT%H:%M:%S.%fZ}"
