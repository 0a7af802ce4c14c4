"""The hourly history that paths are drawn from, and its calendar.

A day is 24 hours of standard time, so no hour is dropped or repeated when the clocks change.
"""

import calendar
from dataclasses import dataclass
from datetime import datetime
from zoneinfo import ZoneInfo

import numpy as np

from gridworth.arrays import Floats, Ints
from gridworth.errors import InputError

DAY_H = 24


def year_days(years: range) -> Ints:
    return np.array([365 + calendar.isleap(year) for year in years])


def month_of_day(years: range) -> Ints:
    """0 for January."""
    days = [calendar.monthrange(year, month)[1] for year in years for month in range(1, 13)]
    return np.repeat(np.arange(len(days)) % 12, days)


def month_of_hour(years: range, timezone: str) -> Ints:
    """Months of the market calendar, counted on from 0 through all the years."""
    firsts = [(year, month) for year in years for month in range(1, 13)] + [(years.stop, 1)]
    starts = [int(datetime(*first, 1, tzinfo=ZoneInfo(timezone)).timestamp()) // 3600 for first in firsts]
    return np.repeat(np.arange(12 * len(years)), np.diff(starts))


def mean_by(group: Ints, values: Floats) -> Floats:
    return np.bincount(group, values) / np.bincount(group)


@dataclass(frozen=True, kw_only=True)
class History:
    """Whole years without gaps, each from midnight on 1 January in `timezone`."""

    price: Floats
    """EUR/MWh."""
    price_years: range
    wind: Floats | None = None
    """Capacity factors: one site's hours, or a row of hours for each site."""
    solar: Floats | None = None
    production_years: range
    timezone: str = "UTC"

    def __post_init__(self) -> None:
        for name, series, years in (
            ("price", self.price, self.price_years),
            ("wind", self.wind, self.production_years),
            ("solar", self.solar, self.production_years),
        ):
            if series is None:
                continue
            hours = DAY_H * int(year_days(years).sum())
            if not years or np.shape(series)[-1] != hours or not np.isfinite(series).all():
                raise InputError(
                    f"the {name} history must be one or more whole years without gaps. It has "
                    f"{np.isfinite(np.atleast_2d(series)).all(axis=0).sum():,} hours with values, "
                    f"and its years have {hours:,}."
                )
