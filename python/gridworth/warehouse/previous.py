"""Replacing a warehouse without losing what an analyst made in it.

Where there is something to keep, the new file starts as a copy of the old one, less the tables
that were built anew. That keeps tables, views, macros, sequences, types and comments as they are.
"""

import shutil
from collections.abc import Collection, Sequence
from contextlib import nullcontext
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import duckdb

from gridworth.errors import InputError, is_disk_full
from gridworth.runtime.workspace import write_ahead_log
from gridworth.warehouse.published import FORMAT_VERSION, INFO_TABLE, quote_name

_OBJECTS = """
    select schema_name, name from (
        select database_name, schema_name, table_name as name from duckdb_tables()
        union all select database_name, schema_name, view_name from duckdb_views() where not internal
        union all select database_name, schema_name, index_name from duckdb_indexes()
        union all select database_name, schema_name, sequence_name from duckdb_sequences()
        union all select database_name, schema_name, type_name from duckdb_types() where not internal
        union all select database_name, schema_name, function_name from duckdb_functions() where not internal
        union all select database_name, schema_name, '' from duckdb_schemas() where not internal
    ) where database_name = current_database()
"""
_INDEXES = "select table_name, sql from duckdb_indexes() where schema_name = 'main'"
_INFO_SCHEMA, _INFO_NAME = INFO_TABLE.split(".")


def signature_of(warehouse: Path) -> list[list[int] | None]:
    """Changes when anything writes to the file."""
    stats = [path.stat() if path.exists() else None for path in (warehouse, write_ahead_log(warehouse))]
    return [[stat.st_size, stat.st_mtime_ns] if stat and stat.st_size else None for stat in stats]


def _is_locked(error: duckdb.Error) -> bool:
    return "lock" in str(error).lower().replace("block", "")


def _held_by_writer(warehouse: Path) -> InputError:
    """Its write-ahead log goes by the file's name, so its next change would be replayed into the new file."""
    return InputError(
        f"Another program has {warehouse} open for writing, so it is not replaced: its changes would "
        "be lost or would damage the new file. Close it or reconnect it read-only, and build again."
    )


def _open_to_read(warehouse: Path) -> duckdb.DuckDBPyConnection:
    """Its lock keeps writers out."""
    try:
        return duckdb.connect(warehouse, read_only=True)
    except duckdb.Error as error:
        if _is_locked(error):
            raise _held_by_writer(warehouse) from None
        raise InputError(
            f"{warehouse} cannot be read ({error}). Move it elsewhere and build again."
        ) from None


@dataclass
class Previous:
    warehouse: Path
    signature: list[list[int] | None]
    indexes: list[str] = field(default_factory=list)
    """The analyst's indexes on Gridworth's tables, to be made again."""
    kept: frozenset[str] = frozenset()
    """Gridworth's tables that are in the draft already."""

    def replace_with(self, draft: Path) -> None:
        with _open_to_read(self.warehouse) if self.warehouse.exists() else nullcontext():
            if signature_of(self.warehouse) != self.signature:
                raise InputError(
                    f"{self.warehouse} was written to during the build. Build again to keep that work."
                )
            write_ahead_log(self.warehouse).unlink(missing_ok=True)
            draft.replace(self.warehouse)


def _own_and_foreign(
    connection: duckdb.DuckDBPyConnection, path: Path
) -> tuple[list[str], set[tuple[str, str]]]:
    objects = set(connection.execute(_OBJECTS).fetchall())
    if (_INFO_SCHEMA, _INFO_NAME) not in objects:
        if objects:
            raise InputError(f"{path} was not made by Gridworth, so it is not replaced. Move it elsewhere.")
        return [], set()
    ((version, own),) = connection.execute(f"select format_version, tables from {INFO_TABLE}").fetchall()
    if version > FORMAT_VERSION:
        raise InputError(
            f"{path} has format {version}, from a newer Gridworth. Upgrade, or move it elsewhere."
        )
    return own, objects - {("main", name) for name in own} - {(_INFO_SCHEMA, _INFO_NAME), (_INFO_SCHEMA, "")}


def _settle_log(warehouse: Path) -> None:
    """Fold a leftover write-ahead log into its database, or set it aside when it is not that file's."""
    log = write_ahead_log(warehouse)
    if not log.exists() or not log.stat().st_size:
        return
    try:
        with duckdb.connect(warehouse) as connection:
            connection.execute("checkpoint")
    except duckdb.Error as error:
        if _is_locked(error):
            raise InputError(
                f"Another program has {warehouse} open, and {log.name} holds changes that are not yet in the "
                "file. Close that program, and build again."
            ) from None
        if is_disk_full(error):
            raise
        log.replace(log.with_suffix(".wal.unreadable"))


def _drop(database: Path, names: Collection[str]) -> None:
    listed = "select table_name, table_type from information_schema.tables where table_schema = 'main'"
    with duckdb.connect(database) as connection:
        for name, kind in connection.execute(listed).fetchall():
            if name in names:
                connection.execute(f"drop {'view' if kind == 'VIEW' else 'table'} main.{quote_name(name)}")


def start_from_previous(
    warehouse: Path,
    draft: Path,
    new_tables: Sequence[str],
    unchanged: Collection[str] = (),
    mirror: list[Any] | None = None,
    refilled: Collection[str] = (),
) -> Previous:
    """Leave at `draft` a database of all that is to be kept, or no file when there is nothing.

    That is the analyst's objects and, if the file's signature is still `mirror`, the `unchanged` tables and
    the `refilled` ones that have no index.
    """
    if not warehouse.exists():
        return Previous(warehouse, signature_of(warehouse))
    _settle_log(warehouse)
    previous = Previous(warehouse, signature_of(warehouse))
    with _open_to_read(warehouse) as connection:
        own, foreign = _own_and_foreign(connection, warehouse)
        indexes = connection.execute(_INDEXES).fetchall()
    if previous.signature == mirror:
        previous.kept = frozenset(own) & ({*refilled} - {table for table, _ in indexes} | {*unchanged})
    if not foreign and not previous.kept:
        return previous
    if taken := sorted({n.lower() for s, n in foreign if s == "main"} & {n.lower() for n in new_tables}):
        raise InputError(
            f"You made {', '.join(taken)} in {warehouse}, and the build makes a table of that name. "
            "Rename or drop yours, and build again."
        )

    shutil.copyfile(warehouse, draft)
    if replaced := set(own) - previous.kept:
        previous.indexes = [sql for table, sql in indexes if table in replaced and table in new_tables]
        _drop(draft, replaced)
    return previous
