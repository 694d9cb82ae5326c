"""bciw backup and bciw restore"""

import sys
from functools import partial
from getpass import getpass
from pathlib import Path

from devices.tables import read_text
from workstation.store.archives.archive_file import Key, is_locked, key_of, new_key
from workstation.store.archives.import_plan import arrived
from workstation.store.archives.merging import Decisions, outcome_line
from workstation.store.archives.packing import pack
from workstation.store.archives.unpacking import look_into, unpack
from workstation.store.database.damage import database_is_sound, is_new, mend_database
from workstation.store.database.opening import DATABASE
from workstation.store.store import existing_store, own_store


def back_up(path: Path, data_dir: Path | None, passphrase_file: Path | None) -> None:
    key = new_key(_passphrase(passphrase_file)) if passphrase_file else None
    with existing_store(data_dir) as store:
        print(*store.repairs, pack(store, path, None, True, lambda share: None, key))


def take_in(
    path: Path, data_dir: Path | None, passphrase_file: Path | None, prefer_file: bool, bring_back: bool
) -> None:
    asks = not passphrase_file and sys.stdin.isatty() and is_locked(path)
    key = key_of(path, getpass("Passphrase: ") if asks else _passphrase(passphrase_file))
    with own_store(data_dir, partial(_mend_with, path, key)) as store:
        changes = look_into(store, path, lambda share: None, key)
        conflicts = [each.key for each in changes.differences if each.conflict]
        decisions = Decisions(
            from_file=conflicts if prefer_file else (),
            brought_back=changes.deleted if bring_back else (),
            left_open=() if prefer_file else conflicts,
        )
        print(*store.repairs, unpack(store, path, lambda share: None, key, decisions))
        for each in changes.differences:
            if not (each.conflict or each.protects):
                print(outcome_line(store, changes, each))
        if decisions.left_open:
            print("To take the file's values instead, run it again with --prefer-file.")


def _mend_with(archive: Path, key: Key | None, folder: Path) -> str:
    """Rebuilds a damaged database, which makes way only for an archive that can take its place."""
    if is_new(folder) or database_is_sound(folder / DATABASE):
        return ""
    with arrived(archive, key, folder, "check", lambda share: None) as incoming:
        return mend_database(folder, incoming.folder / DATABASE)


def _passphrase(path: Path | None) -> str:
    return next(iter(read_text(path)[0].splitlines()), "") if path else ""
