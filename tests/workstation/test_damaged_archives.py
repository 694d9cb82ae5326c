import random
import re
import struct
import zipfile
from contextlib import suppress

import pyrage
import pytest

from models.errors import InputError
from tests.clinic_stores import give_boards, quiet
from tests.mutations import mutated
from workstation.records.rows import Patient
from workstation.store.archives.archive_file import ArchiveFile, Key, key_of
from workstation.store.archives.packing import Contents, pack
from workstation.store.archives.unpacking import look_into, unpack
from workstation.store.store import Store

KEY = Key(str(pyrage.x25519.Identity.generate()), b"under a passphrase")


@pytest.fixture(params=["plain", "encrypted", "weekly"])
def archive(request, tmp_path):
    """Returns the path and the key of a small patient's archive."""
    key = KEY if request.param == "encrypted" else None
    with Store(tmp_path / "home") as home:
        patient = home.add_patient(Patient(name="A"))
        give_boards(home, patient, "Tea")
        contents = Contents(only_new=request.param == "weekly")
        pack(home, path := tmp_path / "a.bciw", patient.id, contents, quiet, key)
    return path, key


def held(store):
    names = [each.name for each in store.folder.rglob("*") if not each.name.startswith("workstation.")]
    return sorted(names), [patient.name for patient in store.patients()]


def test_a_damaged_archive_is_taken_whole_or_refused_in_a_sentence(archive, tmp_path):
    path, key = archive
    whole, rng = path.read_bytes(), random.Random(0)
    with Store(tmp_path / "whole") as store:
        unpack(store, path, quiet, key)
        everything = held(store)
    store, refusals = Store(tmp_path / "first"), []
    for case in range(30):
        path.write_bytes(mutated(whole, rng))
        before = held(store), list(store.database.conn.iterdump())
        # Without a passphrase this stops after reading the key, and before the slow unlocking.
        with suppress(InputError):
            key_of(path, "")
        try:
            unpack(store, path, quiet, key)
        except InputError as error:
            refusals.append(str(error))
            assert (held(store), list(store.database.conn.iterdump())) == before
        else:
            assert held(store) == everything
            store.close()
            store = Store(tmp_path / str(case))
    store.close()
    assert len(refusals) > 15
    assert all(each.startswith("a.bciw was refused, and nothing was changed") for each in refusals)


@pytest.mark.parametrize("fault", ["offset", "bzip2", "lzma"])
def test_a_damaged_table_of_contents_is_called_damage(archive, store, fault):
    path, key = archive
    content = bytearray(path.read_bytes())
    if fault == "offset":
        content[-3] = 0x7F
    else:
        method = zipfile.ZIP_BZIP2 if fault == "bzip2" else zipfile.ZIP_LZMA
        for entry in re.finditer(b"PK\1\2", bytes(content)):
            struct.pack_into("<H", content, entry.start() + 10, method)
    path.write_bytes(content)
    with pytest.raises(InputError, match="damaged"):
        look_into(store, path, quiet, key)
    if key:
        with pytest.raises(InputError, match="damaged"):
            key_of(path, "any passphrase")


def test_a_full_disk_is_not_taken_for_a_damaged_archive(archive):
    class Full:
        def write(self, piece):
            raise OSError(28, "No space left on device")

    path, key = archive
    with zipfile.ZipFile(path) as zipped, pytest.raises(OSError, match="No space"):
        ArchiveFile(zipped, key).take("manifest.json", Full())
