"""Setting up the alarm in another room. It cannot be switched on until a test has arrived."""

from pathlib import Path

from devices.remote.sender import Delivery
from models.errors import InputError
from models.translation import _
from workstation.records.rows import now
from workstation.safety.other_room import OtherRoom, outcome
from workstation.store.computer.remote_alarm import RemoteAlarm, remote_alarm, save_remote_alarm
from workstation.store.store import Store


class RemoteSetup:
    """The saved set-up, and the test of a new one."""

    def __init__(self, store: Store) -> None:
        self._folder = store.folder
        self._room: OtherRoom | None = None
        self._outcomes: dict[str, Delivery] = {}
        try:
            self.saved = remote_alarm(store.folder)
        except InputError:
            self.saved = RemoteAlarm()

    def send_test(self, setup: RemoteAlarm) -> None:
        _require_complete(setup)
        if self._room and self._room.setup.broker == setup.broker:
            # Clearing the last test could come late, and wipe out this one.
            self._room.close()
        else:
            self.close()
        self._room = OtherRoom(setup)
        self._outcomes = {}
        self._room.tell("test", "", now(), watched=False)

    def progress(self) -> list[str]:
        if not self._room:
            return []
        self._outcomes |= {each.route: each for each in self._room.outcomes()}
        waiting = [_("Sending…")] if len(self._outcomes) < self._room.routes else []
        return [*map(outcome, self._outcomes.values()), *waiting]

    def switch_on(self, setup: RemoteAlarm, arrived: bool) -> None:
        """Saves a set-up whose test has arrived.

        `arrived` is a person's word for it. A server can take a message that nobody then hears.
        """
        _require_complete(setup)
        self.progress()
        delivered = sum(not each.problem for each in self._outcomes.values())
        if not (self._room and self._room.setup == setup and delivered == self._room.routes):
            raise InputError(_("Send a test with these settings first. It must be delivered everywhere."))
        if not arrived:
            raise InputError(_("Go and see whether the test has arrived, and tick the box if it has."))
        save_remote_alarm(self._folder, setup)

    def switch_off(self) -> None:
        save_remote_alarm(self._folder, RemoteAlarm())

    def close(self) -> None:
        """Ends the test and sends "off". The broker keeps the last message, which must not be the test."""
        if self._room:
            self._room.tell("off", "", now(), watched=False)
            self._room.close()
        self._room = None
        self._outcomes = {}


def _require_complete(setup: RemoteAlarm) -> None:
    if not setup.is_on:
        raise InputError(_("Enter an MQTT server, or an address for push or e-mail."))
    # An IPv6 address has several colons.
    if (broker := setup.broker) and (set(broker.host) & set("/@ ") or broker.host.count(":") == 1):
        raise InputError(_("Enter the server's name alone, without mqtt://, a user or a port."))
    if broker and (not broker.topic or {"#", "+"} & set(broker.topic)):
        raise InputError(_("Enter a topic, without # or +."))
    if broker and broker.tls and broker.authority and not Path(broker.authority).is_file():
        raise InputError(_("There is no certificate file at {path}.").format(path=broker.authority))
