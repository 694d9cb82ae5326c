"""Carries what can still be read from a damaged database into a sound one, value by value."""

import sqlite3
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, closing, suppress
from pathlib import Path
from typing import Any, TypeAlias

from pydantic_core import to_jsonable_python
from sqlite_utils import Database

from workstation.store.database.readable import RECORDS, Column, tables
from workstation.store.database.schema import MIGRATIONS

Row: TypeAlias = dict[str, Any]

# A row of these is never changed, so only those that came after the copy are of use.
_ONLY_ADDED_TO = ("selections", "impedances", "audit", "edits")
# For a value of which there is no earlier one, so that its row and those that refer to it can stay.
_STAND_INS = {"settings": "{}", "draft": "[]", "prescription": None, "profile": "typical"}
_ID_LENGTH = 32
_LONGEST_WORD = 40


def salvage(damaged: Path, target: Path, backup: Path | None) -> None:
    """Adds the damaged database's rows to `target`, which is empty or an earlier copy of it.

    A value that cannot be read is taken from that copy, or else from the `backup` database.
    """
    with ExitStack() as held:
        database = held.enter_context(closing(Database(target, execute_plugins=False)))
        MIGRATIONS.apply(database)
        earlier = [database.conn]
        if backup:
            earlier.append(held.enter_context(closing(sqlite3.connect(backup))))
        rows = _rows_left(damaged, database.conn)
        copied = (_scan(database.conn, table) for table in tables())
        ids = _Ids(row for each in (*copied, *rows.values()) for row in each.values())
        with database.conn:
            for table in _parents_first():
                _carry_over(table, rows.get(table, {}), earlier, ids)


class _Ids:
    """Knows how each id is spelt in most places. Two random ids never differ in just one character."""

    def __init__(self, rows: Iterable[Row]) -> None:
        counts = Counter(value for row in rows for value in row.values() if _has_length_of_id(value))
        self._places = {value: place for place, (value, _count) in enumerate(counts.most_common())}
        self._by_half: dict[str, str] = {}
        for value in self._places:
            if all(character in "0123456789abcdef" for character in value):
                for half in _halves(value):
                    self._by_half.setdefault(half, value)

    def corrected(self, value: Any) -> Any:
        if not _has_length_of_id(value):
            return value
        alike = (self._by_half[half] for half in _halves(value) if half in self._by_half)
        near = [each for each in alike if sum(a != b for a, b in zip(each, value, strict=True)) <= 1]
        return min(near, key=self._places.__getitem__, default=value)


def _has_length_of_id(value: object) -> bool:
    return isinstance(value, str) and len(value) == _ID_LENGTH


def _halves(value: str) -> tuple[str, str]:
    return value[: _ID_LENGTH // 2], value[_ID_LENGTH // 2 :]


def _parents_first() -> list[str]:
    return [*RECORDS, *(table for table in tables() if table not in RECORDS)]


def _rows_left(damaged: Path, sound: sqlite3.Connection) -> dict[str, dict[int, Row]]:
    """Returns each table's rows by their rowid. They are read in memory, so the file stays as it is."""
    with closing(sqlite3.connect(":memory:", isolation_level=None)) as memory:
        try:
            with closing(sqlite3.connect(f"{damaged.absolute().as_uri()}?mode=ro", uri=True)) as file:
                # With this, SQLite bears with garbled definitions and with a file that was cut.
                file.execute("PRAGMA writable_schema = ON")
                file.backup(memory)
        except (sqlite3.Error, UnicodeDecodeError):
            return {}
        memory.text_factory = lambda content: content.decode(errors="surrogateescape")
        _put_definitions_right(memory, sound)
        return {table: _scan(memory, table) for table in tables()}


def _put_definitions_right(memory: sqlite3.Connection, sound: sqlite3.Connection) -> None:
    """Gives each table the sound database's definition, and forgets the indexes, which may be garbled."""
    query = "SELECT name, sql FROM sqlite_master WHERE type = 'table'"
    with suppress(sqlite3.Error, UnicodeDecodeError):
        memory.execute("PRAGMA writable_schema = ON")
        listed = memory.execute("SELECT type, name, tbl_name, rootpage FROM sqlite_master").fetchall()
        memory.execute("DELETE FROM sqlite_master")
        for table, sql in sound.execute(query).fetchall():
            # A table's own entry says three times what it is, and one of those may be garbled.
            pages = [row[3] for row in listed if (row[0] == "table") + row[1:3].count(table) >= 2]
            for page in pages[:1]:
                memory.execute(
                    "INSERT INTO sqlite_master VALUES ('table', ?1, ?1, ?2, ?3)", [table, page, sql]
                )
        memory.execute("PRAGMA writable_schema = RESET")
        memory.execute("PRAGMA writable_schema = ON")


def _scan(database: sqlite3.Connection, table: str) -> dict[int, Row]:
    """Reads a table from both ends, up to the damage."""
    names = [column.name for column in tables()[table]]
    found: list[tuple[Any, ...]] = []
    for order in ("ASC", "DESC"):
        query = f"SELECT rowid, {', '.join(names)} FROM {table} NOT INDEXED ORDER BY rowid {order}"
        before = len(found)
        try:
            for row in database.execute(query):
                found.append(row)
            break
        except (sqlite3.Error, UnicodeDecodeError, MemoryError):
            # Python reads one row ahead, and so has dropped the last sound one.
            with suppress(sqlite3.Error, UnicodeDecodeError, MemoryError):
                found += database.execute(f"{query} LIMIT 1 OFFSET {len(found) - before}").fetchall()
    found.sort(key=lambda row: row[0])
    return {rowid: dict(zip(names, values, strict=True)) for rowid, *values in found}


def _carry_over(table: str, rows: dict[int, Row], earlier: list[sqlite3.Connection], ids: _Ids) -> None:
    target = earlier[0]
    names = [column.name for column in tables()[table]]
    statement = f"""INSERT INTO {table} VALUES ({", ".join(f":{name}" for name in names)})
        ON CONFLICT DO UPDATE SET {", ".join(f"{name} = :{name}" for name in names)}"""
    (last,) = target.execute(f"SELECT coalesce(max(rowid), 0) FROM {table}").fetchone()
    for rowid, row in rows.items():
        if table in _ONLY_ADDED_TO and rowid <= last:
            continue
        if mended := _mended(table, {name: ids.corrected(value) for name, value in row.items()}, earlier):
            target.execute(statement, mended)


def _mended(table: str, row: Row, earlier: list[sqlite3.Connection]) -> Row | None:
    """Returns the row with a readable value in every column, or None if one is beyond mending."""
    # The keys come first, since the earlier values are looked up by them.
    for column in sorted(tables()[table], key=lambda each: not each.is_key):
        for value in _candidates(column, row, earlier):
            if column.reads(value) and _has_parent(earlier[0], column, value):
                row[column.name] = value
                break
        else:
            return None
    return row


def _has_parent(target: sqlite3.Connection, column: Column, value: object) -> bool:
    if not column.parent or value is None:
        return True
    return bool(target.execute(f"SELECT 1 FROM {column.parent} WHERE id = ?", [value]).fetchone())


def _candidates(column: Column, row: Row, earlier: list[sqlite3.Connection]) -> Iterator[object]:
    """Yields what the column could hold, from the most faithful to the least."""
    value = row[column.name]
    yield value
    # A word from a short list, such as "yes" for epilepsy, may have changed since the copy.
    if isinstance(value, str) and len(value) <= _LONGEST_WORD:
        readable = [each for each in _one_bit_away(value) if column.reads(each)]
        if len(readable) == 1 and not column.reads(_without_garble(value)):
            yield readable[0]
    if column.is_key:
        return
    if keys := [each.name for each in tables()[column.table] if each.is_key]:
        query = f"SELECT {column.name} FROM {column.table} WHERE {' AND '.join(f'{key} = ?' for key in keys)}"
        for database in earlier:
            yield from (found for (found,) in database.execute(query, [row[key] for key in keys]).fetchall())
    if column.name in _STAND_INS:
        yield _STAND_INS[column.name]
    if isinstance(value, str):
        yield _without_garble(value)
    field = RECORDS[column.table].model_fields.get(column.name) if column.table in RECORDS else None
    if field and not field.is_required():
        yield to_jsonable_python(field.get_default(call_default_factory=True))
    yield None
    yield column.kind()


def _one_bit_away(text: str) -> Iterator[str]:
    content = text.encode(errors="surrogateescape")
    for place in range(len(content)):
        for bit in range(8):
            changed = bytearray(content)
            changed[place] ^= 1 << bit
            yield changed.decode(errors="surrogateescape")


def _without_garble(text: str) -> str:
    """Puts the replacement character where there is no UTF-8, or a zero."""
    return text.encode(errors="surrogateescape").decode(errors="replace").replace("\0", "\ufffd")
