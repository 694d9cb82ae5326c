"""The steps that the Windows installer leaves to the program: the data's version, and the daily shortcuts.

The installer runs this module with the step's name, and reads its exit status.
"""

import sqlite3
import sys
from contextlib import closing
from pathlib import Path
from urllib.parse import quote

from sqlite_utils import Database

from workstation.store.database.opening import DATABASE, data_folder
from workstation.store.database.schema import is_from_newer_version
from workstation.system.shortcut import daily_command, daily_links, linked_folder
from workstation.system.windows_links import delete_link, is_same_place, linked_command, write_link

# The installer's own status for a version that is too old.
_TOO_OLD = 5


def has_newer_data() -> bool:
    """Says whether a newer version wrote the usual data folder, or one that a daily shortcut opens."""
    return any(_is_newer(folder) for folder in {data_folder(None), *_linked_folders().values()})


def renew_links() -> None:
    """Makes the daily shortcuts that exist run this installation, each on the data folder that it had.

    One that ran an older copy would no longer open once this version has updated the data.
    """
    for link, folder in _linked_folders().items():
        write_link(link, daily_command(folder))


def delete_links(installed: Path) -> None:
    """Deletes the daily shortcuts that run the installation in this folder, and leaves any other's."""
    for link in _linked_folders():
        if is_same_place(Path(linked_command(link)[0]).parent.parent, installed):
            delete_link(link)


def _linked_folders() -> dict[Path, Path]:
    return {link: folder for link in daily_links() if (folder := linked_folder(link))}


def _is_newer(folder: Path) -> bool:
    # Opened as immutable, the database gets no lock and no log beside it.
    address = f"file:{quote(str(folder / DATABASE))}?mode=ro&immutable=1"
    try:
        with closing(sqlite3.connect(address, uri=True)) as connection:
            return is_from_newer_version(Database(connection, execute_plugins=False))
    except sqlite3.Error:
        # There is none, or it is damaged, and then it takes the program to mend it.
        return False


def main(arguments: list[str]) -> int:
    match arguments:
        case ["check"]:
            return _TOO_OLD if has_newer_data() else 0
        case ["installed"]:
            renew_links()
        case ["removed", installed]:
            delete_links(Path(installed))
        case _:
            sys.exit("Give one of these: check, installed, removed FOLDER.")
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
