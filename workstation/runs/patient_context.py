"""Gathers what belongs to one patient, for the applications of free use."""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import timedelta
from itertools import pairwise

from models.errors import InputError
from paradigms.applications.application import Memory, PatientContext
from paradigms.applications.drafts import Drafts
from paradigms.applications.questions import tells_a_need
from paradigms.interfaces import STATEMENTS
from workstation.records.rows import Message, Patient, now
from workstation.records.settings import Settings
from workstation.store.patient_files.connections import Connections, connections
from workstation.store.patient_files.own_boards import boards_are_lost, boards_of, book_of
from workstation.store.store import Store

# The same words to the same person are a new message after this long.
_LATELY = timedelta(hours=1)
_MESSAGES_READ = 1000


def with_own_things(
    context: PatientContext, store: Store, patient: Patient, settings: Settings
) -> PatientContext:
    # A run that starts again has its first settings, and the patient may have kept a phrase since.
    settings = settings.changed(boards_file=store.settings(patient.id).boards_file or settings.boards_file)
    boards = boards_of(store, patient, settings)
    setup = Connections()
    with suppress(InputError):
        setup = connections(store, patient.id)
    return replace(
        context,
        phrases=boards.phrases or context.phrases,
        boards=boards,
        boards_are_lost=boards_are_lost(store, patient, settings),
        folder=store.patient_folder(patient.id),
        contacts=[each.name for each in setup.contacts],
        controls=[each.name for each in setup.controls],
        book=book_of(store, patient.id, settings),
        memory=_memory(store, patient, settings, context.speller.steps),
        receives_mail=setup.receives_mail,
    )


def _memory(store: Store, patient: Patient, settings: Settings, steps: Sequence[str]) -> Memory:
    memory = Memory(wishes={name: getattr(settings, name) for name in ("chime", "read_up_to", "bookmark")})
    messages = store.messages(patient.id, _MESSAGES_READ)
    memory.needs = _needs_after_calls(messages)
    memory.drafts = _drafts(store.messages(patient.id, kind="draft"), steps)
    for message in messages:
        if message.time < now() - _LATELY:
            continue
        if message.kind in (*STATEMENTS, "sending"):
            memory.last_said = "" if message.retracted else message.text
        elif message.kind == "sent":
            memory.sent.add((message.question, message.text))
    return memory


def _drafts(rows: Sequence[Message], steps: Sequence[str]) -> Drafts:
    """Returns the drafts that wait, and those whose opening is among the steps that Undo can reach."""
    # Two computers may each have stored the same draft.
    waiting = dict.fromkeys(row.text for row in rows if not row.done)
    opened = {row.text for row in rows if row.done and any(step.endswith(row.text) for step in steps)}
    return Drafts(list(waiting), opened)


def _needs_after_calls(messages: Sequence[Message]) -> Counter[str]:
    """Counts what was said first after each call, unless it came much later or was taken back."""
    spoken = [each for each in messages if each.kind in ("help", *STATEMENTS) and not each.retracted]
    return Counter(
        said.text
        for call, said in pairwise(spoken)
        if call.kind == "help" and tells_a_need(said.kind, said.text) and said.time - call.time < _LATELY
    )
