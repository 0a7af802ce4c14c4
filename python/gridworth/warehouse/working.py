"""The working database and what runs on it, the same under dbt and in a refresh without it."""

import glob
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import duckdb
import pyarrow as pa

from gridworth import __version__
from gridworth.coverage import SQL_MACROS
from gridworth.errors import InputError, storage_trouble
from gridworth.runtime.session import Build, current_build, memory_limit
from gridworth.warehouse.freshness import table_digest
from gridworth.warehouse.published import FORMAT_VERSION, quote_text
from gridworth.warehouse.publishing import publish


def settings() -> dict[str, Any]:
    return {"memory_limit": memory_limit(), "autoinstall_known_extensions": False}


def configure(connection: duckdb.DuckDBPyConnection, build: Build) -> None:
    constants = {
        "gridworth_cache": quote_text(glob.escape(build.workspace.cache.as_posix())),
        "gridworth_version": quote_text(__version__),
        "gridworth_format_version": FORMAT_VERSION,
        **SQL_MACROS,
    }
    for name, value in constants.items():
        connection.execute(f"create or replace macro {name}() as {value}")
    connection.execute("set global TimeZone = 'UTC'; set global Calendar = 'gregorian'")


def guarded(model: Callable[..., Any], name: str) -> Callable[..., Any]:
    """Holds back a Python model's `InputError` in `Build.errors`, to be shown without a traceback."""

    def run(dbt: Any, session: Any) -> Any:
        try:
            rows = model(dbt, session)
            if name.startswith("raw_"):
                current_build().raw_models[name] = table_digest(rows)
            return rows
        except InputError as error:
            current_build().errors[name] = error
        except OSError as error:
            current_build().errors[name] = InputError(f"{name} failed: {storage_trouble(error)}")
        return pa.table({"failed": [True]})

    return run


def finish(connection: duckdb.DuckDBPyConnection, build: Build, models: Sequence[Mapping[str, Any]]) -> None:
    """Publish a build in which everything passed."""
    if not build.may_publish:
        build.reporter.say("Not published: the last build did not pass, so the next must be a whole one.")
        return
    build.verified_mark.touch()
    try:
        with connection.cursor() as cursor:
            publish(cursor, build, models)
    except InputError as error:
        build.errors["publish"] = error
    else:
        build.published = True
        build.public_models = [{**model, "ran": False} for model in models if not model["is_own"]]
