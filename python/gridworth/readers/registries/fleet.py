"""From the rows of a registry to units."""

import numpy as np
import pandas as pd

from gridworth.errors import InputError
from gridworth.readers.cells import refuse, texts
from gridworth.readers.reading import Reading
from gridworth.readers.sheets import Cells
from gridworth.readers.tables import number_columns
from gridworth.readers.text import words

_YEARS = (1800, 2300)


def text_of(cells: Cells, pattern: str) -> pd.Series:
    """The first column that the pattern finds; empty text if there is none."""
    column = cells.first(pattern)
    return pd.Series("", cells.frame.index) if column is None else texts(column).astype("str")


def words_of(cells: Cells, pattern: str) -> pd.Series:
    return texts(text_of(cells, pattern), words).astype("str")


def number_of(cells: Cells, pattern: str, usual_mark: str = ".") -> pd.Series:
    found = number_columns(cells, cells.find(pattern)[:1], usual_mark)
    return pd.Series(next(iter(found.values()), np.nan), cells.frame.index, float, next(iter(found), None))


def year_of(cells: Cells, pattern: str) -> pd.Series:
    """The first year in a cell, which may also be a date or a remark."""
    years = text_of(cells, pattern).str.extract(r"(?:^|\D)(\d{4})(?:\D|$)")[0].astype(float)
    return years.where(years.between(*_YEARS))


def classified(labels: pd.Series, patterns: dict[str, str]) -> pd.Series:
    """The first technology whose pattern is found in each label; else `other`."""
    found = [labels.str.contains(pattern).to_numpy(bool) for pattern in patterns.values()]
    return pd.Series(np.select(found, list(patterns), "other"), labels.index)


def fleet(name: str, units: pd.DataFrame, left_out: dict[str, pd.Series]) -> Reading:
    """`units` has the tidy columns. `left_out` marks rows that are no units, by the reason in words."""
    if units.empty:
        raise InputError("the registry has no rows. Download it again.")
    reading, capacity = Reading(name, table_rows=len(units)), units["capacity_mw"]
    refuse(capacity[capacity < 0], lambda mw: f"{mw:g} MW is negative. Correct it or delete the row.")
    for reason, marked in ({"have no capacity": ~(capacity > 0)} | left_out).items():
        rows = units[marked[units.index]]
        if len(rows):
            total = f" with {rows['capacity_mw'].sum():,.0f} MW" if rows["capacity_mw"].sum() else ""
            reading.warn(f"{len(rows):,} rows{total} {reason} and are left out.", row=int(rows.index[0]))
            units = units.drop(rows.index)

    label = units["unit"].str.split().str.join(" ").replace("", "unnamed")
    repeated = pd.concat([units["zone"], label], axis=1).duplicated(keep=False)
    label = label.mask(repeated, label + " (row " + units.index.astype("str") + ")")
    if "efficiency" in units:
        units = units.assign(efficiency=units["efficiency"].where(units["efficiency"].between(0.01, 1)))
    reading.tables["units"] = units.assign(unit=label, is_registry=True)
    return reading
