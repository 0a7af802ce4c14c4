"""The published warehouse as it is at this moment, for a process that outlives many builds."""

from dataclasses import dataclass

import duckdb

from gridworth.runtime.workspace import Workspace
from gridworth.warehouse.published import open_snapshot as open_snapshot
from gridworth.warehouse.published import quote_name


def edition(workspace: Workspace) -> tuple[int, int, int] | None:
    """Changes whenever the warehouse does. Reading it takes no lock."""
    try:
        status = workspace.warehouse.stat()
    except OSError:
        return None
    return status.st_ino, status.st_size, status.st_mtime_ns


@dataclass(frozen=True)
class Column:
    name: str
    type: str
    description: str


@dataclass(frozen=True)
class Table:
    name: str
    description: str
    rows: int | None
    """None for a view."""
    columns: tuple[Column, ...]


_TABLES = """
    with relations as (
        select database_name, schema_name, table_name, comment, true as is_table from duckdb_tables()
        union all
        select database_name, schema_name, view_name, comment, false from duckdb_views() where not internal
    )
    select
        table_name,
        coalesce(relations.comment, ''),
        is_table,
        list((column_name, data_type, coalesce(columns.comment, '')) order by column_index)
    from relations
    inner join duckdb_columns() as columns using (database_name, schema_name, table_name)
    where database_name = current_database() and schema_name = 'main'
    group by table_name, relations.comment, is_table
    order by not starts_with(table_name, 'mart_'), table_name
"""


def described_tables(connection: duckdb.DuckDBPyConnection) -> dict[str, Table]:
    """The tables and views of the default schema with their comments, the marts first."""

    def rows(name: str) -> int:
        """DuckDB's own estimate counts deleted rows too."""
        return int(connection.execute(f"select count(*) from main.{quote_name(name)}").fetchall()[0][0])

    return {
        name: Table(name, description, rows(name) if is_table else None, tuple(Column(*c) for c in columns))
        for name, description, is_table, columns in connection.execute(_TABLES).fetchall()
    }
