"""What dbt compiled in the last whole build. With it a refresh need not wait for dbt to start.

So no model's SQL may depend on the data or on the environment.
"""

import os
from collections.abc import Collection, Iterable, Mapping
from graphlib import TopologicalSorter
from pathlib import Path
from typing import Any, TypedDict


class Node(TypedDict):
    kind: str
    """table, view, test or python."""
    sql: str
    file: str
    """A Python model's source in the project, else the compiled SQL in the workspace's state folder."""
    parents: list[str]
    kin: list[str] | None
    """The parents that share its `cases_of`, or None for a node without one: see `patching`."""


Plan = Mapping[str, Node]


def plan_of(nodes: Iterable[Any], state: Path) -> dict[str, Node]:
    """Of Gridworth's own models and tests among dbt's compiled nodes."""
    ours = {
        node.unique_id: node
        for node in nodes
        if node.package_name == "gridworth" and node.resource_type in ("model", "test")
    }
    plan = {}
    for node in ours.values():
        is_python, cases = node.language == "python", node.config.meta.get("cases_of")
        parents = [ours[parent] for parent in node.depends_on.nodes if parent in ours]
        kin = [parent.name for parent in parents if parent.config.meta.get("cases_of") == cases]
        plan[node.name] = Node(
            kind="python" if is_python else node.config.materialized,
            sql="" if is_python else node.compiled_code,
            file=node.original_file_path if is_python else os.path.relpath(node.compiled_path, state),
            parents=[parent.name for parent in parents],
            kin=kin if cases else None,
        )
    return plan


def downstream(plan: Plan, roots: Collection[str]) -> dict[str, Node]:
    """The roots and all that follows from them."""
    reached: dict[str, Node] = {}
    for name in TopologicalSorter({name: node["parents"] for name, node in plan.items()}).static_order():
        if name in roots or not reached.keys().isdisjoint(plan[name]["parents"]):
            reached[name] = plan[name]
    return reached
