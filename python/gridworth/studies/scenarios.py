"""The scenario tables, for the raw models."""

import pyarrow as pa

from gridworth.scenarios.loading import load_scenarios
from gridworth.warehouse.runner import TEXT, schema
from gridworth.warehouse.session import current_build


def validate_scenarios() -> pa.Table:
    """Read all tables together, so that all their problems are reported together. Returns the warnings."""
    build = current_build()
    build.scenarios = load_scenarios(build.workspace.scenarios)
    rows = [
        {"file": note.file, "file_row": note.row, "file_column": note.column, "message": note.message}
        for note in build.scenarios.warnings
    ]
    return pa.Table.from_pylist(rows, schema(file=TEXT, file_row=pa.int64(), file_column=TEXT, message=TEXT))


def scenario_table(name: str) -> pa.Table:
    build = current_build()
    return (build.scenarios or load_scenarios(build.workspace.scenarios)).arrow(name)
