"""A refresh of only the cases that changed.

A model's `meta: {cases_of: plants}` is a promise: a case's rows follow from that case's rows in the parents
with the same mark, its kin, and from the whole of any other parent. So while no other parent runs, the
rows of the other cases stay, in the working database and in the warehouse.
"""

from collections.abc import Callable, Sequence
from types import SimpleNamespace
from typing import Any

import duckdb
import pyarrow as pa

from gridworth.runtime.session import Build
from gridworth.warehouse.published import quote_name, quote_text

_LARGEST_SHARE = 0.5
"""Of the cases. Past it, a new table is quicker and smaller."""


def inherit_changed_cases(build: Build, model: str, parents: Sequence[str]) -> None:
    """`parents` are all that run in this build, and are all its kin."""
    known = build.changed_cases or {}
    if parents and all(parent in known for parent in parents):
        known[model] = set().union(*(known[parent] for parent in parents))


def changed_rows(build: Build, model: str) -> str:
    """A SQL condition that the rows to rewrite meet. Empty when that may be any row."""
    if (cases := (build.changed_cases or {}).get(model)) is None:
        return ""
    return f"case_id in ({', '.join(map(quote_text, sorted(cases)))})" if cases else "false"


def _differing_cases(session: duckdb.DuckDBPyConnection, old: str, new: pa.Table) -> set[str]:
    session.register("new_rows", new)
    differing = f"(from {old} except from new_rows) union all (from new_rows except from {old})"
    cases = {case for (case,) in session.execute(f"select case_id from ({differing})").fetchall()}
    session.unregister("new_rows")
    return cases


def run_by_case(
    build: Build,
    model: Callable[..., pa.Table],
    name: str,
    kin: Sequence[str],
    dbt: Any,
    session: duckdb.DuckDBPyConnection,
) -> pa.Table:
    """Show a Python model only the changed cases of its `kin`, and note which of its own rows change."""
    if build.changed_cases is None:
        return model(dbt, session)
    if changed := changed_rows(build, name):
        build.carried[name] = session.execute(f"from {quote_name(name)} where not ({changed})").to_arrow_table()
        whole = dbt.ref
        dbt = SimpleNamespace(ref=lambda ref: whole(ref).filter(changed) if ref in kin else whole(ref))
    rows = model(dbt, session)
    cases = _differing_cases(session, quote_name(name), rows)
    build.changed_cases.pop(name, None)
    if len(cases) <= _LARGEST_SHARE * len(rows["case_id"].unique()):
        build.changed_cases[name] = cases
    return rows
