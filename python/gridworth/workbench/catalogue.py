"""dbt's catalogue of a workspace: lineage from the project, columns and comments from the warehouse."""

import json
import shutil
import tempfile
from pathlib import Path
from typing import Any

from gridworth.errors import InputError
from gridworth.runtime.session import begin_build, end_build
from gridworth.runtime.workspace import Workspace
from gridworth.warehouse.dbt_commands import invoke_dbt
from gridworth.warehouse.published import is_synthetic
from gridworth.workbench.snapshot import Table, described_tables, open_snapshot

_OVERVIEW = """
# Gridworth's warehouse

{synthetic}Search above for a table or a column, or browse the project on the left. The button at the lower
right draws the lineage of the table on show.

| Name | What it holds |
|---|---|
| `mart_` | Results, with one row for each case or period |
| `fct_` | Time series: the input on the UTC clock, and the hours of each case |
| `dim_` | Zones, sites, units and technologies |
| `raw_`, `stg_`, `int_`, `eng_` | Steps on the way. They show in the lineage, but are not in the warehouse |

Your own models are in the package `workspace`. Query any published table with `gridworth sql`.
"""
_WHOLE_DESCRIPTIONS = b"<style>td[style*=ellipsis] {white-space: normal !important; width: 50%}</style>"
"""dbt's page cuts each column's description to a few letters."""


def _manifest(workspace: Workspace) -> dict[str, Any]:
    """Parsed in a scratch workspace that has the same own models, so that no build is kept waiting."""
    with tempfile.TemporaryDirectory(prefix="gridworth-docs-") as folder:
        scratch = Workspace(Path(folder))
        if workspace.models.is_dir():
            shutil.copytree(workspace.models, scratch.models, copy_function=shutil.copyfile)
        begin_build(scratch)
        try:
            outcome = invoke_dbt(scratch, ["parse", "--no-partial-parse"])
        finally:
            end_build()
        if not outcome.success:
            raise InputError(f"dbt cannot read the models in {workspace.models}: {outcome.exception}")
        return json.loads((scratch.state / "target" / "manifest.json").read_text(encoding="utf-8"))


def _describe(node: dict[str, Any], table: Table) -> None:
    """Make the node name the published table, and give it the comments that stand in the warehouse."""
    node |= {"database": "warehouse", "schema": "main", "relation_name": table.name}
    node["description"] = node["description"] or table.description
    declared = {name.lower(): column for name, column in node["columns"].items()}
    node["columns"] = {
        column.name: declared.get(column.name.lower(), {"meta": {}, "tags": []})
        | {"name": column.name, "description": column.description}
        for column in table.columns
    }


def _catalogue_entry(node: dict[str, Any], table: Table) -> dict[str, Any]:
    rows = {"id": "rows", "label": "Rows", "value": table.rows, "include": True, "description": ""}
    return {
        "unique_id": node["unique_id"],
        "metadata": {"type": "BASE TABLE", "database": "warehouse", "schema": "main", "name": table.name},
        "columns": {
            column.name: {"name": column.name, "type": column.type, "index": index, "comment": None}
            for index, column in enumerate(table.columns, 1)
        },
        "stats": {"rows": rows},
    }


def catalogue_files(workspace: Workspace) -> dict[str, bytes]:
    """The three files of dbt's documentation site, by name."""
    from dbt.task.docs import DOCS_INDEX_FILE_PATH

    with open_snapshot(workspace) as connection:
        tables, synthetic = described_tables(connection), is_synthetic(connection)
    manifest = _manifest(workspace)
    entries = {}
    for key, node in manifest["nodes"].items():
        if node["resource_type"] == "model" and (table := tables.get(node["alias"])):
            _describe(node, table)
            entries[key] = _catalogue_entry(node, table)
    warning = "**The data in this workspace is synthetic.**\n\n" if synthetic else ""
    manifest["docs"]["doc.dbt.__overview__"]["block_contents"] = _OVERVIEW.format(synthetic=warning)
    manifest["metadata"] |= {"send_anonymous_usage_stats": False, "user_id": None}
    catalogue = {"metadata": manifest["metadata"], "nodes": entries, "sources": {}, "errors": None}
    return {
        "index.html": Path(DOCS_INDEX_FILE_PATH).read_bytes() + _WHOLE_DESCRIPTIONS,
        "manifest.json": json.dumps(manifest).encode(),
        "catalog.json": json.dumps(catalogue).encode(),
    }
