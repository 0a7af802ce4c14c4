"""Which rows of a table a refresh must rewrite.

A model's `meta: {cases_of: plants}` is a promise: a case's rows follow from that case's rows in the parents
with the same mark, its kin, and from the whole of any other parent. So while no other parent runs, the
rows of the other cases stay, in the working database and in the warehouse.
"""

from collections.abc import Collection
from dataclasses import dataclass, field

import duckdb
import pyarrow as pa

from gridworth.warehouse.plan import Plan
from gridworth.warehouse.published import quote_name, quote_text

_LARGEST_SHARE = 0.5
"""Of the cases. Past it, a new table is quicker and smaller."""


def _condition(cases: Collection[str]) -> str:
    return f"case_id in ({', '.join(map(quote_text, sorted(cases)))})" if cases else "false"


@dataclass
class ChangedCases:
    running: Plan
    _known: dict[str, set[str]] = field(default_factory=dict)

    def inherit(self, model: str) -> str:
        """Before a model runs: a SQL condition that its changed rows meet. Empty when that may be any row."""
        node = self.running[model]
        parents = self.running.keys() & node["parents"]
        if parents and all(parent in self._known and parent in (node["kin"] or ()) for parent in parents):
            self._known[model] = set().union(*(self._known[parent] for parent in parents))
            return _condition(self._known[model])
        return ""

    def compare(self, model: str, new: pa.Table, cursor: duckdb.DuckDBPyConnection) -> None:
        """After a Python model has run, and before its table is replaced with `new`."""
        if self.running[model]["kin"] is None:
            return
        old = quote_name(model)
        cursor.register("new_rows", new)
        differing = f"(from {old} except from new_rows) union all (from new_rows except from {old})"
        cases = {case for (case,) in cursor.execute(f"select case_id from ({differing})").fetchall()}
        self._known.pop(model, None)
        if len(cases) <= _LARGEST_SHARE * len(new["case_id"].unique()):
            self._known[model] = cases
