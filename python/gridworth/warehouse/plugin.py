"""The dbt-duckdb plugin: the few Python functions that the project's macros call through SQL."""

import json
from typing import Any

import duckdb
from dbt.adapters.duckdb.plugins import BasePlugin

from gridworth.runtime.session import current_build
from gridworth.warehouse.working import configure, finish, guarded, settings

__all__ = ["Plugin", "guarded"]


def _model_error(name: str) -> str:
    return str(current_build().errors.get(name, ""))


class Plugin(BasePlugin):
    def update_connection_config(self, creds: Any, config: dict[str, Any]) -> None:
        config.update(settings() | config)

    def configure_connection(self, conn: duckdb.DuckDBPyConnection) -> None:
        configure(conn, current_build())

        def publish(models: str) -> str:
            finish(publisher, current_build(), json.loads(models))
            return _model_error("publish")

        publisher = conn.cursor()
        conn.create_function("gridworth_model_error", _model_error, side_effects=True)
        conn.create_function("gridworth_publish", publish, side_effects=True)
