"""Fuel and CO2 prices for a year, from `data/`, a pathway or a case."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from itertools import groupby
from typing import Any

import numpy as np
import pandas as pd

from gridworth.arrays import Floats, Ints
from gridworth.errors import InputError, Problems
from gridworth.market.fleet import PAPER_PRICES
from gridworth.market.projection import on_path
from gridworth.market.zone import FuelPrices
from gridworth.scenarios.tables.market_paths import PRICE_COLUMNS
from gridworth.studies.market.capacities import path_of
from gridworth.studies.series import HOUR_S, Period

Row = Mapping[str, Any]

UNTRADED = ("lignite", "nuclear")
"""Fuels without a market price. Theirs never goes stale, and where `data/` has none the paper's stands in."""
_FIRST_TRADING_DAYS = 7


def _days(year: int) -> Ints:
    return np.arange(f"{year}-01-01", f"{year + 1}-01-01", dtype="datetime64[D]").astype(np.int64)


def _date(day: int) -> str:
    return str(np.datetime64(int(day), "D"))


class Commodities:
    def __init__(self, prices: Iterable[Row]) -> None:
        """`prices` are the rows of `fct_commodity_price`, by commodity and date."""
        self._series: dict[str, tuple[Ints, Floats]] = {}
        for name, group in groupby(prices, lambda row: row["commodity"]):
            dates, values = zip(*((row["date"], row["price"]) for row in group), strict=True)
            self._series[name] = np.array(dates, "datetime64[D]").astype(np.int64), np.array(values, float)

    def _daily(self, name: str, year: int) -> tuple[Floats, list[str]]:
        """A price holds until the next. One that outlasts the series' own rhythm is noted, and is an error
        in a year without any."""
        days = _days(year)
        if name in UNTRADED and name not in self._series:
            return np.full(len(days), PAPER_PRICES[name]), []
        cure = f"Add it to the commodities in data/, or give {PRICE_COLUMNS[name]} in a pathway."
        if name not in self._series:
            raise InputError(f"the {name} price is missing for {year}: data/ has none. {cure}")
        dated, prices = self._series[name]
        if dated[0] > days[_FIRST_TRADING_DAYS]:
            raise InputError(
                f"the {name} price is missing for {year}: it starts on {_date(dated[0])}. {cure}"
            )
        latest = (np.searchsorted(dated, days, side="right") - 1).clip(0)
        if len(dated) == 1 or name in UNTRADED:
            return prices[latest], []
        usual = np.median(np.diff(dated)[max(latest[0] - 12, 0) : latest[-1] + 12])
        if not len(stale := latest[days - dated[latest] > 1.5 * usual + 31]):
            return prices[latest], []
        if dated[latest[-1]] < days[0]:
            raise InputError(
                f"the {name} price is missing for {year}: the last is of {_date(dated[stale[0]])}. {cure}"
            )
        held = np.count_nonzero(latest == stale[0])
        return prices[latest], [
            f"The {name} price of {_date(dated[stale[0]])} is held for {held} days of {year}."
        ]

    def _on_pathway(self, name: str, year: int, anchors: dict[int, float], source: str) -> float:
        """Before its first year, a pathway runs from the yearly means of the data."""
        if year < min(anchors) and source == "data" and name in self._series:
            first, last = (int(_date(day)[:4]) for day in self._series[name][0][[0, -1]])
            for known in range(first, min(last + 1, *anchors)):
                with suppress(InputError):
                    anchors = anchors | {known: float(self._daily(name, known)[0].mean())}
        return on_path(anchors, year)

    def for_year(
        self, names: Iterable[str], period: Period, pathway: Sequence[Row], case: Row
    ) -> tuple[FuelPrices, list[str]]:
        """The prices, and notes on them. The case's own wins over the pathway's, and that over the source."""
        year, source = period.first_year, case["fuel_prices"]
        days, daily, notes, problems = _days(year), {}, [], Problems()
        for name in names:
            if (fixed := case[PRICE_COLUMNS[name]]) is not None:
                daily[name] = np.full(len(days), fixed)
            elif anchors := path_of(pathway, PRICE_COLUMNS[name]):
                daily[name] = np.full(len(days), self._on_pathway(name, year, anchors, source))
            elif source == "paper":
                daily[name] = np.full(len(days), PAPER_PRICES[name])
            else:
                with problems.collect():
                    daily[name], held = self._daily(name, year)
                    notes += held
        problems.raise_any()
        changes = np.flatnonzero(np.diff(list(daily.values()), prepend=np.inf).any(axis=0))
        first_hour = np.zeros(1, np.int64)
        if len(changes) > 1:
            midnights = pd.to_datetime(days[changes], unit="D").tz_localize(period.timezone)
            first_hour = midnights.as_unit("s").asi8 // HOUR_S - period.hours[0]
        return FuelPrices(first_hour, {name: prices[changes] for name, prices in daily.items()}), notes
