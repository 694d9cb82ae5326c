import re
import zipfile

import pyrage
import pytest

from models.errors import InputError
from workstation.store.archives import archive_file
from workstation.store.archives.archive_file import KEY, PassphraseError, key_of


@pytest.fixture(scope="module")
def locked():
    return pyrage.passphrase.encrypt(b"identity\n", "correct horse")


def too_hard(locked):
    """Returns the key as it looks to a computer that is far slower than the one that made it."""
    return re.sub(rb" \d+\n", b" 40\n", locked, count=1)


def test_one_bad_timing_of_this_computer_does_not_make_the_passphrase_wrong(locked, monkeypatch):
    seen, decrypt = [too_hard(locked)], pyrage.passphrase.decrypt
    monkeypatch.setattr(
        pyrage.passphrase, "decrypt", lambda _key, words: decrypt(seen.pop() if seen else locked, words)
    )
    assert archive_file._unlock(locked, "correct horse") == b"identity\n"


def test_a_computer_that_is_too_slow_says_so_and_does_not_blame_the_passphrase(locked, tmp_path):
    with zipfile.ZipFile(path := tmp_path / "week.bciw", "w") as archive:
        archive.writestr(KEY, too_hard(locked))
    with pytest.raises(InputError, match=r"too busy or too slow to unlock week\.bciw") as refusal:
        key_of(path, "correct horse")
    assert not isinstance(refusal.value, PassphraseError)
