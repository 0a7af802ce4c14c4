"""Fuel and CO2 prices for a year, from `data/`, a pathway or a case."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd

from gridworth.arrays import Floats, Ints
from gridworth.errors import InputError, Problems
from gridworth.market.fleet import PAPER_PRICES
from gridworth.market.projection import on_path
from gridworth.market.zone import FuelPrices
from gridworth.scenarios.tables.market_paths import PRICE_COLUMNS
from gridworth.studies.series import HOUR_S, Period

UNTRADED = ("lignite", "nuclear")
"""Fuels without a market price. Where `data/` has none, the paper's stands in."""


def _days(year: int) -> Ints:
    return np.arange(f"{year}-01-01", f"{year + 1}-01-01", dtype="datetime64[D]").astype(np.int64)


def _date(day: int) -> str:
    return str(np.datetime64(int(day), "D"))


class Commodities:
    def __init__(self, prices: Iterable[Mapping[str, Any]]) -> None:
        """`prices` are the rows of `fct_commodity_price`, by date."""
        self._series: dict[str, tuple[Ints, Floats]] = {}
        for name, rows in pd.DataFrame(prices, columns=["commodity", "date", "price"]).groupby("commodity"):
            days = np.array(rows["date"].tolist(), "datetime64[D]").astype(np.int64)
            self._series[name] = days, rows["price"].to_numpy(float)

    def stands_in(self, name: str) -> bool:
        return name in UNTRADED and name not in self._series

    def _daily(self, name: str, year: int) -> Floats:
        """A price holds until the next, unless the series' own rhythm shows that some are missing."""
        days = _days(year)
        if self.stands_in(name):
            return np.full(len(days), PAPER_PRICES[name])
        if name not in self._series:
            raise InputError(
                f"data/ has no {name} price. Add a commodities table, or set fuel_prices to paper."
            )
        dated, prices = self._series[name]
        if days[0] < dated[0] - 7:  # trading starts a few days into January
            raise InputError(
                f"the {name} price starts on {_date(dated[0])}, so it is missing for {year}. Add it to data/."
            )
        latest = (np.searchsorted(dated, days, side="right") - 1).clip(0)
        if len(dated) > 1 and name not in UNTRADED:
            spacing = np.diff(dated)
            usual = np.median(spacing[max(latest[0] - 12, 0) : latest[-1] + 12])
            if len(stale := np.flatnonzero(days - dated[latest] > 1.5 * usual + 31)):
                raise InputError(
                    f"the {name} price is missing for {year}: on {_date(days[stale[0]])} the latest is from "
                    f"{_date(dated[latest[stale[0]]])}. Add prices to data/, or repeat that one."
                )
        return prices[latest]

    def _on_pathway(self, name: str, year: int, anchors: dict[int, float], source: str) -> float:
        """Before its first year, a pathway runs from the yearly means of the data."""
        first = min(anchors)
        if year < first and source == "data" and name in self._series:
            since = int(_date(self._series[name][0][0])[:4])
            for known in range(since, first):
                with suppress(InputError):
                    anchors = anchors | {known: float(self._daily(name, known).mean())}
        return on_path(anchors, year)

    def for_year(
        self,
        names: Iterable[str],
        period: Period,
        source: str,
        pathway: Iterable[Mapping[str, Any]] = (),
        case: Mapping[str, Any] | None = None,
    ) -> FuelPrices:
        """A price of the `case` wins over the `pathway`, and that over the `source`, `data` or `paper`."""
        year, daily, problems = period.first_year, {}, Problems()
        count = len(_days(year))
        for name in names:
            column = PRICE_COLUMNS[name]
            if case and case[column] is not None:
                daily[name] = np.full(count, case[column])
            elif anchors := {row["year"]: row[column] for row in pathway if row[column] is not None}:
                daily[name] = np.full(count, self._on_pathway(name, year, anchors, source))
            elif source == "paper":
                daily[name] = np.full(count, PAPER_PRICES[name])
            else:
                with problems.collect():
                    daily[name] = self._daily(name, year)
        problems.raise_any()
        changes = np.flatnonzero(np.diff(list(daily.values()), prepend=np.inf).any(axis=0))
        first_hour = np.zeros(1, np.int64)
        if len(changes) > 1:
            midnights = pd.to_datetime(_days(year)[changes], unit="D").tz_localize(period.timezone)
            first_hour = midnights.as_unit("s").asi8 // HOUR_S - period.hours[0]
        return FuelPrices(first_hour, {name: prices[changes] for name, prices in daily.items()})
