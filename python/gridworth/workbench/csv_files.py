"""CSV that is safe to open in a spreadsheet."""

import re
from pathlib import Path

import duckdb

_FORMULA = r"^(\s*[-=+@]|[\t\r])"
"""How text starts that a spreadsheet would evaluate. An apostrophe in front keeps it text."""
_TEXT_TYPES = ("varchar", "enum", "blob")


def write_csv(relation: duckdb.DuckDBPyRelation, path: Path) -> None:
    columns = []
    for position, (name, kind) in enumerate(zip(relation.columns, relation.types, strict=True), 1):
        value = f"#{position}"
        if kind.id in _TEXT_TYPES:
            value = rf"regexp_replace({value}::varchar, '{_FORMULA}', '''\1')"
        columns.append(duckdb.SQLExpression(value).alias(re.sub(_FORMULA, r"'\1", name)))
    relation.select(*columns).write_csv(str(path), header=True)
