"""Publishing: copy the facts and marts into a new file, then rename it over the warehouse."""

import json
import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import duckdb

from gridworth import __version__
from gridworth.errors import InputError, storage_trouble
from gridworth.runtime.session import Build
from gridworth.runtime.workspace import write_ahead_log
from gridworth.warehouse.previous import Previous, signature_of, start_from_previous
from gridworth.warehouse.published import FORMAT_VERSION, INFO_TABLE, open_snapshot, quote_name, quote_text
from gridworth.warehouse.staleness import recorded_inputs

STORAGE_VERSION = "v1.2.0"
"""DuckDB 1.x, which many SQL editors embed, cannot open DuckDB 2's default storage."""
_ALL_REUSED = """
    update mart_input_file set reused = true;
    update mart_build_step set reused = reused + solved, solved = 0;
    update mart_build set
        built_at_utc = now(),
        files_reused = input_files, files_parsed = 0,
        cases_reused = cases_reused + cases_solved, cases_solved = 0
"""


def _copy_model(connection: duckdb.DuckDBPyConnection, model: Mapping[str, Any]) -> None:
    from gridworth.warehouse.descriptions import column_description  # it loads every engine

    table = f"published.main.{quote_name(model['name'])}"
    connection.execute(f"create table {table} as from {model['relation']}")
    columns = [column[0] for column in connection.execute(f"from {table} limit 0").description]
    comments = {f"table {table}": model["description"]}
    comments |= {f"column {table}.{quote_name(name)}": column_description(model, name) for name in columns}
    said = {target: quote_text(" ".join(text.split())) for target, text in comments.items() if text}
    connection.execute(";".join(f"comment on {target} is {text}" for target, text in said.items()))


def _refill(connection: duckdb.DuckDBPyConnection, model: Mapping[str, Any], changed: str) -> None:
    """Keep the table, as writing its comments takes longer than its rows. Its columns may follow the data."""
    table = f"published.main.{quote_name(model['name'])}"
    old, new = (connection.execute(f"from {name} limit 0").description for name in (table, model["relation"]))
    if old != new:
        connection.execute(f"drop table {table}")
        _copy_model(connection, model)
    else:
        rows = f"where {changed}" if changed else ""
        connection.execute(f"delete from {table} {rows}; insert into {table} from {model['relation']} {rows}")


def _ran(build: Build, model: Mapping[str, Any]) -> bool:
    return model.get("ran", True) or model["name"] in build.replayed


def _is_synthetic(connection: duckdb.DuckDBPyConnection) -> bool:
    """Recorded apart from mart_build, which a selection may leave out."""
    if not connection.execute("from duckdb_tables() where table_name = 'stg_files'").fetchall():
        return False
    return bool(connection.execute("from working.main.stg_files where is_synthetic").fetchall())


def _write(
    connection: duckdb.DuckDBPyConnection,
    draft: Path,
    models: Sequence[Mapping[str, Any]],
    previous: Previous,
    build: Build,
) -> None:
    # A selection leaves tables as they were, so the results are as stale as before.
    inputs = (recorded_inputs(build.workspace) if build.selection else None) or build.inputs
    version = "" if draft.exists() else f"(storage_version '{STORAGE_VERSION}')"
    connection.execute(f"attach {quote_text(draft)} as published {version}")
    try:
        connection.begin()
        for model in models:
            if model["name"] not in previous.kept:
                _copy_model(connection, model)
            elif _ran(build, model):
                _refill(connection, model, build.replayed.get(model["name"], ""))
        connection.execute("create schema if not exists published.gridworth")
        connection.execute(
            f"create or replace table published.{INFO_TABLE} as select ?::integer as format_version, "
            "? as gridworth_version, now() as published_at_utc, ?::varchar as selection, "
            f"?::varchar[] as tables, {_is_synthetic(connection)} as is_synthetic, ?::varchar as inputs",
            [
                FORMAT_VERSION,
                __version__,
                build.selection,
                [model["name"] for model in models],
                json.dumps(inputs),
            ],
        )
        connection.commit()
        connection.execute("use published")
        for statement in previous.indexes:
            connection.execute(statement)
        connection.execute("checkpoint published")
    except duckdb.Error:
        for statement in ("rollback", "use working", "detach published"):
            with suppress(duckdb.Error):
                connection.execute(statement)
        raise
    connection.execute("use working")
    connection.execute("detach published")


def _remove(database: Path) -> None:
    database.unlink(missing_ok=True)
    write_ahead_log(database).unlink(missing_ok=True)


@contextmanager
def _drafting(
    build: Build, tables: Sequence[str], unchanged: Sequence[str], refilled: Sequence[str] = ()
) -> Iterator[tuple[Path, Previous]]:
    """The block completes the draft. On any failure the warehouse stays as it was."""
    draft = build.workspace.state / "draft.duckdb"
    try:
        _remove(draft)
        previous = start_from_previous(
            build.workspace.warehouse, draft, tables, unchanged, build.mirror, refilled
        )
        yield draft, previous
        with draft.open("rb+") as file:
            os.fsync(file.fileno())
        signature = signature_of(draft)
        previous.replace_with(draft)
        build.mirror = signature
    except (OSError, duckdb.Error) as error:
        raise InputError(f"The new warehouse could not be written: {storage_trouble(error)}") from None
    finally:
        _remove(draft)


def publish(connection: duckdb.DuckDBPyConnection, build: Build, models: Sequence[Mapping[str, Any]]) -> None:
    """`connection` is to the working database. A model that did not run keeps its table where it can."""
    built = connection.execute("select table_schema, table_name from information_schema.tables").fetchall()
    models = [model for model in models if (model["schema"], model["name"]) in built]
    unchanged = [model["name"] for model in models if not _ran(build, model)]
    refilled = [model["name"] for model in models if not model.get("is_own", True)]
    with _drafting(build, [model["name"] for model in models], unchanged, refilled) as (draft, previous):
        _write(connection, draft, models, previous, build)


def publish_again(build: Build) -> None:
    """Renew only the record of the build, in a warehouse that is still `build.mirror`."""
    with open_snapshot(build.workspace) as connection:
        ((tables,),) = connection.execute(f"select tables from {INFO_TABLE}").fetchall()
    with _drafting(build, tables, tables) as (draft, previous):
        if not previous.kept:
            raise InputError(f"{previous.warehouse} was written to during the build. Build again.")
        with duckdb.connect(draft) as connection:
            connection.execute(_ALL_REUSED)
            connection.execute(
                f"update {INFO_TABLE} set published_at_utc = now(), inputs = ?", [json.dumps(build.inputs)]
            )
