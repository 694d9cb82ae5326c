"""Brings the replies of a patient's contacts into free use: it stores them, and tells the patient."""

import re

from devices.mail.fetching import Inbox, Mail
from devices.mail.plain_text import Body
from devices.mail.polling import Poller
from devices.mail.sending import Thread
from models.translation import _
from paradigms.applications.application import Letter
from paradigms.applications.replies import REPLIES
from paradigms.applications.shell import Shell
from paradigms.interfaces import Phase, Utterance
from paradigms.symbols import QUESTIONS
from paradigms.wording import Wording, wording
from workstation.engine.task import Selection
from workstation.records.rows import Message, now
from workstation.runs.stored_run import StoredRun
from workstation.store.patient_files.connections import Connections
from workstation.store.store import Store

_TRIALS_TO_SEE = 2
_LINK = re.compile(r"<?\b(https?://|www\.)[^\s<>]*[^\s<>.,;:!?)]>?", re.IGNORECASE)


class ReplyKeeper:
    """Keeps `Memory.letters` and the store in step, for one run. No method waits for the network."""

    def __init__(
        self, store: Store, stored: StoredRun, shell: Shell, setup: Connections, by_ear: bool
    ) -> None:
        self._stored = stored
        self._shell = shell
        self._words = wording(stored.patient.language)
        self._by_ear = by_ear
        self._letters = shell.memory.letters
        self._letters[:] = [
            Letter(each.id, each.question, each.text, each.done)
            for each in store.messages(stored.patient.id, kind="received")
        ]
        self._unread = [each for each in self._letters if not each.read]
        self._untold = list(self._unread)
        self._trials_told = 0
        self._threads: dict[str, Thread] = {}
        # Two patients on one computer may get the same mail.
        self._id_prefix = stored.patient.id[:16]
        contacts = [each for each in reversed(setup.contacts) if each.address]
        self._names = {each.address.lower(): each.name for each in contacts}
        self._poller = None
        if setup.account and contacts:
            since = {each.address: each.since or now() for each in contacts}
            known = [each.id.removeprefix(self._id_prefix) for each in self._letters]
            self._poller = Poller(Inbox(setup.account, setup.allows_unencrypted, since, known))
        self._save_selection = stored.run.on_selection
        stored.run.on_selection = self._after_trial

    def take_new(self) -> bool:
        """Stores the next mail that has come, and returns whether there was one."""
        if not (self._poller and (mail := self._poller.take())):
            return False
        letter_id = self._id_prefix + mail.key
        self._threads[letter_id] = mail.thread
        if mail.body is None:
            return False
        letter = Letter(letter_id, self._names[mail.sender], letter_text(mail, mail.body, self._words))
        self._stored.add_message(
            Message(
                id=letter.id,
                patient_id=self._stored.patient.id,
                run_id=self._stored.record.id,
                kind="received",
                text=letter.text,
                question=letter.contact,
                simulated=self._stored.patient.simulated,
            )
        )
        for letters in (self._letters, self._unread, self._untold):
            letters.append(letter)
        self._trials_told = 0
        return True

    def thread_for(self, outgoing: Utterance) -> Thread | None:
        """Returns the thread of the mail that this answers, if the server has been reached in this run."""
        answered = [
            each
            for each in self._letters
            if (each.contact, each.answer) == (outgoing.question, outgoing.text)
        ]
        return self._threads.get(answered[-1].id) if answered and outgoing.kind == "sending" else None

    @property
    def warning(self) -> str:
        problem = self._poller.problem if self._poller else ""
        return problem and _("The patient's mail cannot be fetched. {problem}").format(problem=problem)

    def close(self) -> None:
        if self._poller:
            self._poller.close()
        self._save_what_is_read()

    def _after_trial(self, selection: Selection) -> None:
        self._save_selection(selection)
        self._save_what_is_read()
        self._tell()

    def _save_what_is_read(self) -> None:
        for letter in [each for each in self._unread if each.read]:
            self._unread.remove(letter)
            self._stored.mark_done(letter.id)

    def _tell(self) -> None:
        """Gives the news for the coming trial alone, so that it breaks none and does not run into the night.

        At Rest the patient may be asleep. There nothing is said, and a line stands until they have woken.
        """
        self._untold = [each for each in self._untold if not each.read]
        if not self._untold:
            self._trials_told = 0
            return
        page = self._shell.page
        busy = page.application_name == QUESTIONS or page.phase in (Phase.CONFIRMING_CALL, Phase.PROVING)
        if page.night or page.news or busy or (page.resting and self._by_ear):
            return
        names = ", ".join(dict.fromkeys(each.contact for each in self._untold))
        self._shell.tell_news(self._words.prompts["reply_came"].format(name=names), 1)
        self._trials_told += not page.resting
        if self._trials_told >= (1 if self._by_ear else _TRIALS_TO_SEE):
            self._untold = []


def reply_keeper(store: Store, stored: StoredRun, setup: Connections, by_ear: bool) -> ReplyKeeper | None:
    """Returns None, and so fetches nothing, unless the patient can open replies in this run."""
    shell = stored.application
    if isinstance(shell, Shell) and REPLIES in shell.application_names:
        return ReplyKeeper(store, stored, shell, setup, by_ear)
    return None


def letter_text(mail: Mail, body: Body, words: Wording) -> str:
    """Returns what the patient is to read. A link is only mentioned, since it could not be opened."""
    prompts = words.prompts
    lines = [_LINK.sub(prompts["link"], each) for each in (mail.subject, body.text) if each]
    if body.attached:
        lines.append(prompts["attached"])
    if body.shortened and body.text:
        lines.append(prompts["shortened"])
    return "\n".join(lines) or prompts["no_text"]
