"""Carries a patient's messages and room controls, without making the engine wait."""

from collections import defaultdict
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from devices.mail.connecting import require_encryption
from devices.mail.fetching import check_fetching
from devices.mail.sending import Thread, check_sending, send_mail
from devices.remote.home_assistant import HomeAssistant
from devices.remote.mqtt import checked_broker, switch_by_mqtt
from devices.remote.push import checked_service, send_message
from devices.remote.route import DeliveryError
from models.errors import InputError
from models.translation import _
from paradigms.interfaces import Utterance
from workstation.records.rows import Message
from workstation.store.computer.remote_alarm import remote_alarm
from workstation.store.patient_files.connections import Connections, Contact, Control


def require_usable(setup: Connections, folder: Path) -> None:
    """Refuses what could never work, before the patient has written for nothing. It sends nothing."""
    try:
        for server in (setup.account.incoming, setup.account.outgoing) if setup.account else ():
            require_encryption(server, setup.allows_unencrypted)
    except DeliveryError as error:
        raise InputError(str(error)) from error
    rows: list[Contact | Control] = [*(each for each in setup.contacts if each.url), *setup.controls]
    for each in rows:
        try:
            if isinstance(each, Contact):
                checked_service(each.url, setup.allows_unencrypted)
            elif each.through == "mqtt":
                checked_broker(remote_alarm(folder).broker, each.target)
            else:
                _home_assistant(setup).check()
        except DeliveryError as error:
            raise InputError(f"{each.name}: {error}") from error


def _home_assistant(setup: Connections) -> HomeAssistant:
    return HomeAssistant(setup.home_assistant, setup.token, setup.authority, setup.allows_unencrypted)


def try_account(setup: Connections) -> str:
    """Logs in to both mail servers, and returns a line on each. It sends and reads no mail."""
    if not setup.account:
        raise InputError(_("Enter the patient's own mail address and password first."))
    lines = []
    for check, works, fails in (
        (check_fetching, _("Receiving works."), _("Receiving does not work.")),
        (check_sending, _("Sending works."), _("Sending does not work.")),
    ):
        try:
            check(setup.account, setup.allows_unencrypted)
        except DeliveryError as error:
            lines.append(f"✖  {fails} {error}")
        else:
            lines.append(f"✔  {works}")
    return "\n".join(lines)


def attempt(
    outgoing: Utterance, sender: str, setup: Connections, folder: Path, thread: Thread | None = None
) -> str:
    """Makes the only attempt at a message or a command. Returns why it has failed, or nothing."""
    contacts = {c.name: c for c in setup.contacts}
    controls = {c.name: c for c in setup.controls}
    try:
        if outgoing.kind == "sending" and setup.account and (to := contacts[outgoing.question].address):
            send_mail(setup.account, setup.allows_unencrypted, sender, to, outgoing.text, thread)
        elif outgoing.kind == "sending":
            send_message(contacts[outgoing.question].url, setup.allows_unencrypted, sender, outgoing.text)
        elif (control := controls[outgoing.text]).through == "mqtt":
            switch_by_mqtt(remote_alarm(folder).broker, control.target, control.action)
        else:
            _home_assistant(setup).switch(control.target, control.action)
    except (DeliveryError, InputError) as error:
        return str(error)
    except Exception as error:  # whatever a library raises, the patient must be told
        return _("It could not be sent ({kind}).").format(kind=type(error).__name__)
    return ""


@dataclass(frozen=True)
class Outcome:
    """What has come of an outgoing message or command."""

    outgoing: Utterance
    problem: str
    """For those at the bedside. Empty if it has arrived."""
    message: Message
    """For the history."""


class OutgoingQueue:
    """Sends messages and commands in threads that outlast the run that began them.

    Each contact has a queue, so that one slow server holds up no other. The room's controls share one, so
    that "off" cannot overtake "on".
    """

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._queues: dict[str, ThreadPoolExecutor] = defaultdict(lambda: ThreadPoolExecutor(1))
        self._under_way: dict[Future[str], tuple[Utterance, Message]] = {}

    def begin(
        self,
        outgoing: Utterance,
        message: Message,
        sender: str,
        setup: Connections,
        thread: Thread | None = None,
    ) -> None:
        queue = self._queues[outgoing.question if outgoing.kind == "sending" else ""]
        self._under_way[queue.submit(attempt, outgoing, sender, setup, self._folder, thread)] = (
            outgoing,
            message,
        )

    def outcomes(self) -> list[Outcome]:
        found = []
        for future in [each for each in self._under_way if each.done()]:
            outgoing, message = self._under_way.pop(future)
            kind = "sent" if outgoing.kind == "sending" else "switched"
            if problem := future.result():
                kind = f"not {kind}"
                problem = f"{outgoing.question or outgoing.text}: {problem}"
            fresh = Message(**message.model_dump(exclude={"id", "time"}) | {"kind": kind})
            found.append(Outcome(outgoing, problem, fresh))
        return found

    def finish(self) -> None:
        """Waits for those that are under way."""
        for queue in self._queues.values():
            queue.shutdown()
