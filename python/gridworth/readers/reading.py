"""What every reader returns: series on the UTC clock, and plain tables."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from gridworth.arrays import Floats, Ints
from gridworth.errors import InputError, Problem
from gridworth.readers.clock import interval_lengths


@dataclass(frozen=True)
class Quantity:
    """What a series measures."""

    kind: str
    """`price`, `load`, `generation`, `profile` or `weather`."""
    variable: str
    """The warehouse column, which fixes the unit. Wind speed is `wind_speed_m_per_s`, with a height."""
    zone: str | None = None
    site: str | None = None
    technology: str | None = None
    height_m: float | None = None


@dataclass(frozen=True)
class Series:
    """Intervals that have a value, in order of time and not overlapping."""

    quantity: Quantity
    start_s: Ints
    duration_s: Ints
    value: Floats
    duplicates: int = 0


@dataclass
class Reading:
    format: str
    series: list[Series] = field(default_factory=list)
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    """`capacity`, `units` or `commodities`, in their tidy columns."""
    warnings: list[Problem] = field(default_factory=list)
    synthetic: bool = False


def make_series(quantity: Quantity, start_s: Ints, value: Floats, rows: Ints, column: str) -> Series:
    """Sort, drop repeats and gaps, and infer the intervals. One stamp with two values is an error."""
    order = np.lexsort((np.isnan(value), start_s))
    start_s, value, rows = start_s[order], value[order], rows[order]
    repeat = np.append(False, np.diff(start_s) == 0)
    differs = repeat & ~np.isnan(value) & ~np.isclose(value, np.roll(value, 1), rtol=1e-9, atol=1e-9)
    if differs.any():
        raise InputError(
            *(
                Problem(
                    f"{pd.Timestamp(start_s[i], unit='s'):%Y-%m-%d %H:%M} UTC has {value[i]:g} here and "
                    f"{value[i - 1]:g} in row {rows[i - 1]}. Delete one, or check that the stamps are UTC.",
                    row=int(rows[i]),
                    column=column,
                )
                for i in np.flatnonzero(differs)[:5]
            )
        )
    start_s, value = start_s[~repeat], value[~repeat]
    present = ~np.isnan(value)
    duration = interval_lengths(start_s)
    return Series(quantity, start_s[present], duration[present], value[present], int(repeat.sum()))
