"""Takes in an archive. All of it is checked in a scratch folder before any of it is kept."""

import filecmp
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from devices.whole_files import put_in_place
from models.translation import _
from workstation.records.values import Progress
from workstation.store.archives.archive_file import Key
from workstation.store.archives.import_plan import OF_THE_COMPUTER, arrived
from workstation.store.archives.merging import Changes, Decisions, gap_line, merge_rows, outcome_line
from workstation.store.daily_place import hold_place
from workstation.store.database.damage import set_aside
from workstation.store.patient_files.own_writing import was_removed
from workstation.store.pin import PIN_FILE
from workstation.store.store import Store
from workstation.store.upkeep.integrity import Item, bytes_held, flaws_in, items_of


class _OnlyLookingError(Exception):
    pass


def look_into(store: Store, path: Path, progress: Progress, key: Key | None = None) -> Changes:
    """Returns what `unpack` would do to the records, and changes nothing."""
    with (
        arrived(path, key, store.folder, "skip", progress) as incoming,
        suppress(_OnlyLookingError),
        store.transaction(),
    ):
        changes = merge_rows(store, incoming, Decisions())
        raise _OnlyLookingError
    return changes


def unpack(
    store: Store, path: Path, progress: Progress, key: Key | None = None, decisions: Decisions | None = None
) -> str:
    """Adds what is missing here, takes what is newer, and mends what is damaged. Nothing is removed."""
    placed = list[Path]()
    decisions = decisions or Decisions()
    with arrived(path, key, store.folder, "keep", progress) as incoming:
        hold_place(store)
        # Another computer's PIN and channel maps must not slip in beside a clinic's own.
        own = (
            []
            if store.patients()
            else [name for name in OF_THE_COMPUTER if (incoming.folder / name).exists()]
        )
        items = items_of(store.folder, store.database.conn)
        missed = {item.paths for item in items if item.needed and not item.present}
        try:
            with store.transaction():
                changes = merge_rows(store, incoming, decisions)
                files = _take_files(store, incoming, missed, placed)
                for name in own:
                    if not (store.folder / name).exists():
                        placed.append(put_in_place(incoming.folder / name, store.folder / name))
        except BaseException:
            for file in placed:
                file.unlink(missing_ok=True)
            raise
    counts = _("{file} was added. New patients: {patients}. New sessions: {sessions}.").format(
        file=path.name, patients=len(changes.new_patients), sessions=changes.sessions
    )
    remarks = [
        _("Its PIN is now this computer's.") * (store.folder / PIN_FILE in placed),
        gap_line(changes),
        *files,
        *(
            _("{name} was deleted here, and was left out.").format(name=changes.names[each])
            for each in changes.deleted
        ),
        *(
            outcome_line(store, changes, each, each.key in decisions.from_file)
            for each in changes.differences
            if each.conflict or each.protects
        ),
    ]
    return " ".join(filter(None, [counts, *remarks]))


def _take_files(
    store: Store, incoming: Store, missed: set[tuple[Path, ...]], placed: list[Path]
) -> list[str]:
    """Says what was mended or left out, and what the file's records need and is still not here."""
    mended = 0
    removed = False
    lacking = []
    known = {each.paths for each in items_of(store.folder, store.database.conn)}
    for theirs in items_of(incoming.folder, incoming.database.conn):
        targets = tuple(store.folder / path.relative_to(incoming.folder) for path in theirs.paths)
        ours = replace(theirs, paths=targets)
        if not (theirs.present and theirs.is_sound()):
            # The file may be older, and lack what is no longer in use here.
            in_use = targets in known and (theirs.present or theirs.needed)
            lacking += [ours] if in_use and not ours.is_sound() else []
        elif was_removed(targets[0]):
            removed = True
        else:
            mended += _take(theirs, ours, placed) or targets in missed
    return [
        _("Damaged files mended from it: {count}.").format(count=mended) * bool(mended),
        _("Imported writing that was removed here was left out.") * removed,
        flaws_in(lacking) if lacking else "",
    ]


def _take(theirs: Item, ours: Item, placed: list[Path]) -> bool:
    """Theirs is sound. Returns whether ours was damaged."""
    damaged = ours.present and not ours.is_sound()
    pairs = list(zip(theirs.paths, ours.paths, strict=True))
    # A recording only ever grows, so of each file the one that holds more is the whole one.
    for source, target in pairs:
        if not target.exists():
            for folder in reversed(target.parents[:2]):
                folder.mkdir(mode=0o700, exist_ok=True)
            placed.append(put_in_place(source, target))
        elif ours.kind == "recording" and bytes_held(source) > bytes_held(target):
            put_in_place(source, target)
    # The largest last: EEG that goes beyond the file's must not be given up for the sake of its header.
    left = [(source, target) for source, target in pairs if source.exists()]
    for source, target in sorted(left, key=lambda pair: pair[1].stat().st_size):
        if damaged and not ours.is_sound() and not filecmp.cmp(source, target, shallow=False):
            set_aside(target)
            put_in_place(source, target)
    return damaged
