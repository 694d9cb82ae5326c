"""A patient's mail account, contacts and room controls. They hold passwords, so no archive takes them."""

import re
from contextlib import suppress
from pathlib import Path
from typing import Literal, Self

from pydantic import AwareDatetime, Field, ValidationError, model_validator

from devices.mail.account import Account, is_address
from devices.whole_files import write_whole
from models.errors import InputError
from models.translation import N_, _
from workstation.records.rows import now
from workstation.records.values import Checked
from workstation.store.store import Store

CONNECTIONS = "connections.json"
MOST_CONTACTS, MOST_CONTROLS = 6, 20
# Nothing on which safety could depend, such as a lock or a bed.
_ENTITY = re.compile(r"(light|switch|media_player|fan|scene)\.[a-z0-9_]+")
_HOST = re.compile(r"[\w.-]+")


class Contact(Checked):
    """Someone whom the patient can write to, at a mail address or else through Apprise."""

    name: str = Field(min_length=1, max_length=40)
    url: str = Field("", repr=False)
    address: str = ""
    since: AwareDatetime | None = None
    """When the address was saved. Earlier mail from it is not fetched."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        if bool(self.url) == bool(self.address):
            raise ValueError(_("{name} needs one address.").format(name=self.name))
        if self.address:
            _require_address(self.address)
        return self


class Control(Checked):
    """Something in the room, and what is done to it."""

    name: str = Field(min_length=1, max_length=40)
    through: Literal["mqtt", "home assistant"]
    target: str
    """A topic, or an entity."""
    action: str
    """A payload, or a service."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.through == "mqtt" and (not self.target or {"#", "+"} & set(self.target)):
            raise ValueError(_("Enter a topic, without # or +."))
        if self.through != "mqtt" and not (
            _ENTITY.fullmatch(self.target) and re.fullmatch("[a-z_]+", self.action)
        ):
            raise ValueError(
                _("Enter a light, switch, media_player, fan or scene, and a service: light.bed, toggle.")
            )
        return self


class Connections(Checked):
    """A patient's contacts and controls.

    By default nothing is sent. The MQTT server is the remote alarm's.
    """

    contacts: tuple[Contact, ...] = Field((), max_length=MOST_CONTACTS)
    controls: tuple[Control, ...] = Field((), max_length=MOST_CONTROLS)
    home_assistant: str = ""
    token: str = Field("", repr=False)
    authority: str = ""
    """The file of Home Assistant's own certificate."""
    allows_unencrypted: bool = False
    account: Account | None = None

    @property
    def receives_mail(self) -> bool:
        return any(each.address for each in self.contacts)

    @model_validator(mode="after")
    def _check_mail(self) -> Self:
        if not (account := self.account):
            if self.receives_mail:
                raise ValueError(_("Enter the patient's own mail address and password first."))
            return self
        _require_address(account.address)
        if not account.password or not (account.password + account.user).isprintable():
            raise ValueError(_("Enter the password of the patient's mail address."))
        for server in (account.incoming, account.outgoing):
            if not (_HOST.fullmatch(server.host) and 0 < server.port < 2**16):
                raise ValueError(_("Enter each server's name, such as imap.example.org, and its port."))
        # The patient's own messages would come back as that contact's.
        if any(each.address.lower() == account.address.lower() for each in self.contacts):
            raise ValueError(_("A contact cannot have the patient's own address."))
        return self

    @model_validator(mode="after")
    def _check_names(self) -> Self:
        for names in ([each.name for each in self.contacts], [each.name for each in self.controls]):
            if twice := [name for name in names if names.count(name) > 1]:
                raise ValueError(_("'{name}' is there twice.").format(name=twice[0]))
        return self


def _require_address(text: str) -> None:
    if not is_address(text):
        raise ValueError(_("“{text}” is no mail address, such as anna@example.org.").format(text=text))


def connections(store: Store, patient_id: str) -> Connections:
    try:
        return Connections.model_validate_json(_path(store, patient_id).read_bytes())
    except FileNotFoundError:
        return Connections()
    except (OSError, ValidationError):
        # Without its cause, which would quote the file.
        raise InputError(
            _("Contacts and room controls are off: their set-up cannot be read. Ask the clinic.")
        ) from None


def save_connections(store: Store, patient_id: str, setup: Connections) -> None:
    """Saves the set-up, and notes for each new mail address from when on its mail is fetched."""
    before = Connections()
    with suppress(InputError):
        before = connections(store, patient_id)
    since = {each.address.lower(): each.since for each in before.contacts if _own(before) == _own(setup)}
    contacts = [
        each.changed(since=since.get(each.address.lower()) or now()) if each.address else each
        for each in setup.contacts
    ]
    setup = setup.changed(contacts=contacts)
    write_whole(_path(store, patient_id), setup.model_dump_json(indent=1).encode())
    store.audit(patient_id, N_("contacts and controls changed"))


def _own(setup: Connections) -> str:
    return setup.account.address.lower() if setup.account else ""


def _path(store: Store, patient_id: str) -> Path:
    return store.patient_folder(patient_id) / CONNECTIONS
