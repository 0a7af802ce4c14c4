"""The dbt-duckdb plugin: the few Python functions that the project's macros call through SQL."""

import glob
import json
from collections.abc import Callable, Sequence
from typing import Any

import duckdb
import pyarrow as pa
from dbt.adapters.duckdb.plugins import BasePlugin

from gridworth import __version__
from gridworth.coverage import SQL_MACROS
from gridworth.errors import InputError, storage_trouble
from gridworth.runtime.session import current_build
from gridworth.warehouse.freshness import table_digest
from gridworth.warehouse.patching import changed_rows, inherit_changed_cases, run_by_case
from gridworth.warehouse.published import FORMAT_VERSION, quote_text
from gridworth.warehouse.publishing import publish


def guarded(model: Callable[..., Any], name: str, kin: Sequence[str] | None = None) -> Callable[..., Any]:
    """Holds back a Python model's `InputError`, for its materialization to raise without a traceback.

    For `kin`, see `patching`.
    """

    def run(dbt: Any, session: Any) -> Any:
        try:
            if kin is None:
                rows = model(dbt, session)
            else:
                rows = run_by_case(current_build(), model, name, kin, dbt, session)
            if name.startswith("raw_"):
                current_build().raw_models[name] = table_digest(rows)
            return rows
        except InputError as error:
            current_build().errors[name] = error
        except OSError as error:
            current_build().errors[name] = InputError(f"{name} failed: {storage_trouble(error)}")
        return pa.table({"failed": [True]})

    return run


def _model_error(name: str) -> str:
    return str(current_build().errors.get(name, ""))


def _changed_rows(name: str, parents: list[str]) -> str:
    inherit_changed_cases(current_build(), name, parents)
    return changed_rows(current_build(), name)


def _finish(connection: duckdb.DuckDBPyConnection, models: str) -> str:
    """Publish a build in which everything passed. Returns what went wrong, if anything."""
    build = current_build()
    if not build.may_publish:
        build.reporter.say("Not published: the last build did not pass, so the next must be a whole one.")
        return ""
    build.verified_mark.touch()
    try:
        with connection.cursor() as cursor:
            publish(cursor, build, json.loads(models))
    except InputError as error:
        build.errors["publish"] = error
        return str(error)
    build.published = True
    return ""


class Plugin(BasePlugin):
    def configure_connection(self, conn: duckdb.DuckDBPyConnection) -> None:
        constants = {
            "gridworth_cache": quote_text(glob.escape(current_build().workspace.cache.as_posix())),
            "gridworth_version": quote_text(__version__),
            "gridworth_format_version": FORMAT_VERSION,
            **SQL_MACROS,
        }
        for name, value in constants.items():
            conn.execute(f"create or replace macro {name}() as {value}")
        conn.execute("set global TimeZone = 'UTC'; set global Calendar = 'gregorian'")

        def finish(models: str) -> str:
            return _finish(publisher, models)

        publisher = conn.cursor()
        conn.create_function("gridworth_model_error", _model_error, side_effects=True)
        conn.create_function("gridworth_changed_rows", _changed_rows, side_effects=True)
        conn.create_function("gridworth_publish", finish, side_effects=True)
