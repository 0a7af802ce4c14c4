"""Columns of cells as text, names and numbers."""

import re
from collections.abc import Callable, Collection, Iterable

import numpy as np
import pandas as pd

from gridworth.errors import InputError, Problem, suggest
from gridworth.readers.sheets import column_key

MISSING = frozenset({"", "-", "--", "n/e", "n/a", "#n/a", "na", "nan", "null", "none"})
_LISTED_ROWS = 5
_GROUPING = "[ \u00a0\u202f\u2009'\u2019]"


def refuse(bad: pd.Series, message: Callable[[object], str]) -> None:
    """Raise for the cells in `bad`, a named slice of a column, if there are any."""
    if bad.empty:
        return
    column = str(bad.name)
    problems = [Problem(message(v), row=int(row), column=column) for row, v in bad[:_LISTED_ROWS].items()]
    if len(bad) > _LISTED_ROWS:
        problems.append(Problem(f"{len(bad) - _LISTED_ROWS:,} more rows have this fault.", column=column))
    raise InputError(*problems)


def cell_text(cell: object) -> str:
    """A cell as it was typed: a spreadsheet's 2023.0 is `2023`."""
    if isinstance(cell, float):
        return "" if np.isnan(cell) else f"{cell:.15g}"
    return "" if cell is None or cell is pd.NA else str(cell).strip()


def names(column: pd.Series, clean: Callable[[str], str] = str) -> pd.Series:
    """A column of names, none of which may be empty."""
    codes, distinct = pd.factorize(column, use_na_sentinel=False)
    cleaned = np.array([clean(cell_text(cell)) for cell in distinct], dtype=object)
    refuse(column[(cleaned == "")[codes]], lambda _: "the cell is empty. Fill it in or delete the row.")
    recoded, categories = pd.factorize(cleaned)
    return pd.Series(pd.Categorical.from_codes(recoded[codes], categories), column.index, name=column.name)


def choices(column: pd.Series, known: Collection[str]) -> pd.Series:
    chosen = names(column, column_key)
    unknown = chosen[~chosen.isin(known)].drop_duplicates()
    refuse(unknown, lambda name: f"'{name}' is not a known {column.name}. {suggest(str(name), known)}")
    return chosen


def _as_text(column: pd.Series) -> pd.Series:
    text = column.astype("str").fillna("").str.strip()
    text = text.str.replace(f"(\\d){_GROUPING}(\\d{{3}})", r"\1\2", regex=True)
    text = text.str.replace(f"(\\d){_GROUPING}(\\d{{3}})", r"\1\2", regex=True)
    return text.str.replace("[\u2212\u2013]", "-", regex=True)


def _typed(column: pd.Series) -> pd.Series:
    """Marks the cells that are numbers already."""
    if column.dtype != object:
        return pd.Series(pd.api.types.is_numeric_dtype(column), column.index)
    return column.map(lambda cell: not isinstance(cell, str)).astype(bool)


def _notation(mark: str) -> str:
    point, group = re.escape(mark), re.escape("," if mark == "." else ".")
    whole = rf"(?:\d+|[1-9]\d{{0,2}}(?:{group}\d{{3}})+)"
    return rf"[+-]?(?:{whole}(?:{point}\d*)?|{point}\d+)(?:[eE][+-]?\d+)?"


def decimal_mark(columns: Iterable[pd.Series], delimiter: str | None) -> str | None:
    """The decimal mark that a table's numbers show, or None when they leave it open."""
    votes, has_comma = dict.fromkeys(".,", 0), False
    for column in columns:
        text = _as_text(column[~_typed(column)])
        point, comma = text.str.fullmatch(_notation(".")), text.str.fullmatch(_notation(","))
        votes["."] += int((point & ~comma).sum())
        votes[","] += int((comma & ~point).sum())
        has_comma |= bool(text[point].str.contains(",").any())
    if any(votes.values()):
        return max(votes, key=lambda mark: votes[mark])
    return "." if delimiter == "," and not has_comma else None


def numbers(column: pd.Series, mark: str | None) -> pd.Series:
    """Floats, with NaN for the usual spellings of a missing value and for infinity."""
    typed = _typed(column)
    values = pd.Series(np.nan, column.index, name=column.name)
    values[typed] = pd.to_numeric(column[typed], errors="coerce").astype(float)
    refuse(column[typed & values.isna() & column.notna()], lambda v: f"'{v}' is not a number.")

    text = _as_text(column[~typed])
    text = text[~text.str.lower().isin(MISSING | {"inf", "-inf", "infinity", "-infinity"})]
    if mark is None:
        refuse(
            text[text.str.fullmatch(r"[+-]?\d+[.,]\d{3}")],
            lambda v: (
                f"'{v}' may have decimals or thousands, and no other number in the file tells which. "
                "Remove the thousands separator, or add a decimal place."
            ),
        )
    mark = mark or "."
    refuse(
        text[~text.str.fullmatch(_notation(mark))],
        lambda v: f"'{v}' is not a number. Write digits only, with '{mark}' before any decimals.",
    )
    plain = text.str.replace("," if mark == "." else ".", "", regex=False).str.replace(",", ".", regex=False)
    values[plain.index] = plain.astype(float)
    return values.where(np.isfinite(values))
