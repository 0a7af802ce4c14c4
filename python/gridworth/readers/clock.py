"""Columns of time stamps as instants, and the intervals that they start."""

import numpy as np
import pandas as pd

from gridworth.arrays import Ints
from gridworth.readers.cells import refuse

HOUR_S = 3600
_TIME = (
    r"(?:[T ,]+(?P<hour>\d{1,2})[:.](?P<minute>\d{2})(?:[:.](?P<second>\d{2}(?:\.\d+)?))?)?"
    r"\s*(?P<half>[AP]M)?\s*(?:Z|UTC|GMT)?\s*(?P<offset>[+-]\d{2}(?::?\d{2})?)?"
)
_STAMP = rf"^(?P<a>\d{{1,4}})(?P<mark>[-./])(?P<b>\d{{1,2}})[-./](?P<c>\d{{1,4}}){_TIME}$"
_UNREADABLE = "is not a date and time. Write it like 2023-01-31T23:00Z."


def _dates(parts: pd.DataFrame, text: pd.Series) -> pd.Series:
    """Settle the order of day and month from the column as a whole, or refuse."""
    a, b, c = (parts[name].astype(float) for name in "abc")
    year_first = parts["a"].str.len() == 4
    refuse(text[~year_first & (parts["c"].str.len() != 4)], lambda v: f"'{v}' needs a four-digit year.")
    day_first = (a[~year_first] > 12).any() or (parts["mark"][~year_first] == ".").all()
    if not day_first and not (b[~year_first] > 12).any():
        refuse(
            text[~year_first & (a != b)][:1],
            lambda v: (
                f"'{v}' may be day/month or month/day, and no other date in the file tells which. "
                "Write dates like 2023-01-31."
            ),
        )
    day, month = (a, b) if day_first else (b, a)
    fields = {
        "year": a.where(year_first, c),
        "month": b.where(year_first, month),
        "day": c.where(year_first, day),
    }
    return pd.to_datetime(pd.DataFrame(fields), errors="coerce")


def _spelled(text: pd.Series) -> pd.Series:
    parts = text.str.upper().str.extract(_STAMP)
    refuse(text[parts["a"].isna()], lambda v: f"'{v}' {_UNREADABLE}")
    hour, minute, second = (parts[name].astype(float).fillna(0) for name in ("hour", "minute", "second"))
    hour = hour.where(parts["half"].isna(), hour % 12 + 12 * (parts["half"] == "PM"))
    offset = parts["offset"].fillna("+00").str.replace(":", "").str.ljust(5, "0").astype(int)
    seconds = hour * HOUR_S + minute * 60 + second
    seconds = seconds.where((minute < 60) & (second < 61) & (seconds <= 24 * HOUR_S))
    seconds -= np.sign(offset) * (offset.abs() // 100 * HOUR_S + offset.abs() % 100 * 60)
    return (_dates(parts, text) + pd.to_timedelta(seconds, unit="s")).dt.tz_localize("UTC")


def utc_seconds(column: pd.Series) -> Ints:
    """Seconds since 1970, to the nearest second. A stamp without an offset is UTC."""
    if pd.api.types.is_datetime64_any_dtype(column):
        stamps = pd.to_datetime(column, utc=True)
    else:
        text = column.astype("str").fillna("").str.strip()
        is_iso = text.str.match(r"\d{4}-\d\d-\d\d")
        stamps = pd.to_datetime(text.where(is_iso), format="ISO8601", utc=True, errors="coerce")
        if stamps.isna().any():
            stamps = _spelled(text)
    refuse(column[~stamps.dt.year.between(1900, 2200)], lambda v: f"'{v}' {_UNREADABLE}")
    return stamps.dt.round("s").dt.as_unit("s").astype("int64").to_numpy()


def interval_lengths(start_s: Ints) -> Ints:
    """The lengths of the intervals that sorted, distinct stamps start, where a file does not say.

    An interval lasts an hour at most. The resolution may change along a series, so each hour takes
    the step its own stamps show, or a finer one when both neighbouring hours have that: then the
    stamps it lacks are gaps.
    """
    if len(start_s) < 2 or np.diff(start_s).min() >= HOUR_S:
        return np.full(len(start_s), HOUR_S)
    _, first, count = np.unique(start_s // HOUR_S, return_index=True, return_counts=True)
    own = np.gcd(np.gcd.reduceat(start_s % HOUR_S, first), HOUR_S)
    around = np.pad(own, 1, mode="edge")
    return np.repeat(np.gcd(own, np.maximum(around[:-2], around[2:])), count)
