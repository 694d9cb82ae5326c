"""The clinician's PIN. It keeps a caregiver out of the settings; it does not protect the files."""

import hashlib
import hmac
import math
import secrets
import sqlite3
import unicodedata
from contextlib import suppress

from pydantic import BaseModel, ValidationError

from devices.whole_files import write_whole
from models.errors import InputError
from models.translation import N_, _
from workstation.store.store import Store

PIN_FILE = "pin.json"
_FREE_TRIES = 3
_FIRST_WAIT_S, _LONGEST_WAIT_S = 5.0, 900.0


class _Stored(BaseModel):
    salt: str
    digest: str
    wrong: int = 0
    last_wrong_s: float = 0.0


def has_pin(store: Store) -> bool:
    return (store.folder / PIN_FILE).exists()


def set_pin(store: Store, pin: str) -> None:
    """Sets the PIN, or removes it if `pin` is empty."""
    if not pin:
        (store.folder / PIN_FILE).unlink(missing_ok=True)
    elif len(pin) < 4:
        raise InputError(_("A PIN needs at least four characters."))
    else:
        salt = secrets.token_hex(16)
        _save(store, _Stored(salt=salt, digest=_digest(pin, salt)))
    store.audit(None, N_("PIN set") if pin else N_("PIN removed"))


def require_pin(store: Store, pin: str, now_s: float) -> None:
    """Raises an error unless the PIN is right.

    `now_s` is the time of day, so that starting the program again does not end a wait.
    """
    try:
        stored = _Stored.model_validate_json((store.folder / PIN_FILE).read_bytes())
    except (OSError, ValidationError) as error:
        raise InputError(_("The PIN's file cannot be read. The manual says how to reset it.")) from error
    if stored.wrong >= _FREE_TRIES:
        wait_s = min(_LONGEST_WAIT_S, _FIRST_WAIT_S * 2 ** min(20, stored.wrong - _FREE_TRIES))
        if 0 < (left_s := stored.last_wrong_s + wait_s - now_s) <= wait_s:
            raise InputError(_("Too many wrong tries. Wait {left_s} s.").format(left_s=math.ceil(left_s)))
    right = hmac.compare_digest(_digest(pin, stored.salt), stored.digest)
    # A full disk must not lock out the one person who can free it.
    with suppress(OSError, sqlite3.Error):
        if stored.wrong or not right:
            _save(
                store,
                stored.model_copy(update={"wrong": 0 if right else stored.wrong + 1, "last_wrong_s": now_s}),
            )
        store.audit(None, N_("PIN entered") if right else N_("wrong PIN"))
    if not right:
        raise InputError(_("That is not the PIN."))


def _digest(pin: str, salt: str) -> str:
    content = unicodedata.normalize("NFKC", pin).encode()
    return hashlib.scrypt(content, salt=salt.encode(), n=2**15, r=8, p=3, maxmem=2**26).hex()


def _save(store: Store, stored: _Stored) -> None:
    write_whole(store.folder / PIN_FILE, stored.model_dump_json().encode())
