"""The years that a plant case is dispatched on, each with its prices and output."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from itertools import product
from typing import Any, TypeVar
from zoneinfo import ZoneInfo

import duckdb
import numpy as np

from gridworth.arrays import Floats, Ints
from gridworth.errors import Problems
from gridworth.market.projection import weather_hours
from gridworth.studies.series import HOUR_S, Filled, HourlyFacts, Period, where

T = TypeVar("T")


@dataclass(frozen=True)
class PlantYear:
    period: Period
    weather_year: int
    series: dict[str, Any]
    """`price` for each step; `wind` and `solar` for each hour; `edges_s`, if some steps are shorter."""
    filled_hours: int


def market_steps(hours: Ints, hourly: Floats, start_s: Ints, end_s: Ints, price: Floats) -> dict[str, Any]:
    """Split the hours whose price changes within them, given the sorted intervals shorter than an hour.

    What the intervals leave out of such an hour has the hour's mean price.
    """
    hour = start_s // HOUR_S
    changes = (hour[1:] == hour[:-1]) & (price[1:] != price[:-1])
    split = np.isin(hour, hour[1:][changes]) & (hour >= hours[0]) & (hour <= hours[-1])
    if not split.any():
        return {"price": hourly}
    start_s, end_s, price = start_s[split], end_s[split], price[split]
    edges = np.unique(np.concatenate([np.append(hours, hours[-1] + 1) * HOUR_S, start_s, end_s]))
    stepwise = hourly[edges[:-1] // HOUR_S - hours[0]]
    stepwise[np.searchsorted(edges, start_s)] = price
    return {"price": stepwise, "edges_s": edges}


def _arrays(relation: duckdb.DuckDBPyRelation) -> list[Any]:
    return [np.asarray(column) for column in relation.fetchnumpy().values()]


def _year_of(hour: int, timezone: str) -> int:
    return datetime.fromtimestamp(hour * HOUR_S, ZoneInfo(timezone)).year


class PlantYears:
    """Cases that share a series get the same array."""

    def __init__(
        self,
        prices: duckdb.DuckDBPyRelation,
        intervals: duckdb.DuckDBPyRelation,
        model_prices: duckdb.DuckDBPyRelation,
        profiles: duckdb.DuckDBPyRelation,
    ) -> None:
        self._prices = HourlyFacts(prices, "price_eur_per_mwh")
        self._profiles = HourlyFacts(profiles, "capacity_factor")
        self._intervals = intervals.filter("duration_min < 60 and price_eur_per_mwh is not null")
        self._model_prices = model_prices
        self._known: dict[tuple[Any, ...], Any] = {}

    def _once(self, make: Callable[..., T], *arguments: Any) -> T:
        if (key := (make.__name__, *arguments)) not in self._known:
            self._known[key] = make(*arguments)
        return self._known[key]

    def _steps(self, zone: str, period: Period) -> dict[str, Any]:
        columns = "epoch(ts_utc)::bigint as start_s, start_s + (60 * duration_min)::bigint, price_eur_per_mwh"
        intervals = _arrays(where(self._intervals, zone=zone).project(columns).order("start_s"))
        return market_steps(period.hours, self._prices.filled(period, zone=zone).values, *intervals)

    def _market(self, market_case: str) -> list[Any]:
        columns = f"year, price_eur_per_mwh, epoch(weather_ts_utc)::bigint // {HOUR_S}"
        return _arrays(where(self._model_prices, case_id=market_case).order("ts_utc").project(columns))

    def _modelled(self, market_case: str, period: Period) -> tuple[Filled, int, Ints]:
        """A year's prices, the weather year behind them, and each hour's place in that year."""
        year, price, weather_hour = self._once(self._market, market_case)
        own = slice(*np.searchsorted(year, [period.first_year, period.first_year + 1]))
        weather_year = _year_of(weather_hour[own][0], period.timezone)
        start = Period(period.timezone, weather_year, weather_year).hours[0]
        return Filled(price[own], np.zeros(len(price[own]), bool)), weather_year, weather_hour[own] - start

    def _profile(
        self, period: Period, weather_year: int, market_case: str | None, site: str, technology: str
    ) -> Filled:
        weather = Period(period.timezone, weather_year, weather_year)
        own = self._profiles.filled(weather, site=site, technology=technology)
        if market_case:
            hours = self._once(self._modelled, market_case, period)[2]
        else:
            hours = weather_hours(len(period.hours), len(weather.hours))
        return Filled(own.values[hours], own.filled[hours])

    def _year(self, case: dict[str, Any], year: int, weather_year: int) -> PlantYear:
        period, market_case = Period(case["market_timezone"], year, year), case["market_case"]
        found, problems = {}, Problems()
        with problems.collect(column="year" if year == case["year"] else "last_year"):
            if market_case:
                found["price"], weather_year, _ = self._once(self._modelled, market_case, period)
            else:
                found["price"] = self._prices.filled(period, zone=case["zone"])
        blamed = next((name for name in ("market_case", "weather_year") if case[name]), None)
        for technology in ("wind", "solar"):
            if case[f"{technology}_mw"] > 0:
                with problems.collect(column=blamed or f"{technology}_mw"):
                    source = weather_year, market_case, case["site"], technology
                    found[technology] = self._once(self._profile, period, *source)
        problems.raise_any()
        series = {name: filled.values for name, filled in found.items()}
        if case["resolution"] == "market" and not market_case:
            series |= self._once(self._steps, case["zone"], period)
        filled_hours = int(np.any([filled.filled for filled in found.values()], axis=0).sum())
        return PlantYear(period, weather_year, series, filled_hours)

    def of(self, case: dict[str, Any]) -> list[PlantYear]:
        """Each price year with its own weather, or with each of the case's weather years."""
        price_years = range(case["year"], case["last_year"] + 1)
        pairs = [(year, year) for year in price_years]
        if case["weather_year"]:
            pairs = list(product(price_years, range(case["weather_year"], case["last_weather_year"] + 1)))
        years, problems = [], Problems()
        for pair in pairs:
            with problems.collect():
                years.append(self._year(case, *pair))
        problems.raise_any()
        return years
