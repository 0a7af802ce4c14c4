"""The years that a plant case is dispatched on, each with its prices and output."""

from calendar import isleap
from dataclasses import dataclass
from itertools import product
from typing import Any

import duckdb
import numpy as np

from gridworth.arrays import Floats, Ints
from gridworth.errors import Problems
from gridworth.studies.series import HOUR_S, Filled, HourlyFacts, Period

_LEAP_DAY_H = 59 * 24


@dataclass(frozen=True)
class PlantYear:
    period: Period
    weather_year: int
    series: dict[str, Any]
    """`price` for each step; `wind` and `solar` for each hour; `edges_s`, if some steps are shorter."""
    filled_hours: int


def same_dates(year: int, weather_year: int) -> Ints:
    """For each hour of `year`, its hour of `weather_year`. 29 February is left out, or repeats the 28th."""
    hour = np.arange(24 * (365 + isleap(year)))
    return hour + 24 * (isleap(weather_year) - isleap(year)) * (hour >= _LEAP_DAY_H)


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


class PlantYears:
    """Cases that share a series get the same array."""

    def __init__(
        self,
        prices: duckdb.DuckDBPyRelation,
        intervals: duckdb.DuckDBPyRelation,
        profiles: duckdb.DuckDBPyRelation,
    ) -> None:
        self._prices = HourlyFacts(prices, "price_eur_per_mwh", "the {zone} price")
        self._profiles = HourlyFacts(profiles, "capacity_factor", "the {technology} profile of {site}")
        self._intervals = intervals
        self._steps: dict[tuple[str, Period], dict[str, Any]] = {}
        self._moved: dict[tuple[Any, ...], Filled] = {}

    def _market_steps(self, zone: str, period: Period, hourly: Floats) -> dict[str, Any]:
        if (zone, period) not in self._steps:
            short = self._intervals.filter("duration_min < 60 and price_eur_per_mwh is not null")
            own = short.filter(duckdb.ColumnExpression("zone") == duckdb.ConstantExpression(zone))
            columns = (
                "epoch(ts_utc)::bigint as start_s, start_s + (60 * duration_min)::bigint, price_eur_per_mwh"
            )
            found = own.project(columns).order("start_s").fetchnumpy()
            self._steps[zone, period] = market_steps(period.hours, hourly, *map(np.asarray, found.values()))
        return self._steps[zone, period]

    def _profile(self, period: Period, weather_year: int, site: str, technology: str) -> Filled:
        weather = Period(period.timezone, weather_year, weather_year)
        own = self._profiles.filled(weather, site=site, technology=technology)
        if weather == period:
            return own
        if (key := (period, weather_year, site, technology)) not in self._moved:
            hours = same_dates(period.first_year, weather_year)
            self._moved[key] = Filled(own.values[hours], own.filled[hours])
        return self._moved[key]

    def _year(self, case: dict[str, Any], year: int, weather_year: int) -> PlantYear:
        period, found, problems = Period(case["market_timezone"], year, year), {}, Problems()
        with problems.collect(column="year" if year == case["year"] else "last_year"):
            found["price"] = self._prices.filled(period, zone=case["zone"])
        for technology in ("wind", "solar"):
            if case[f"{technology}_mw"] > 0:
                with problems.collect(column="weather_year" if case["weather_year"] else f"{technology}_mw"):
                    found[technology] = self._profile(period, weather_year, case["site"], technology)
        problems.raise_any()
        series = {name: filled.values for name, filled in found.items()}
        if case["resolution"] == "market":
            series |= self._market_steps(case["zone"], period, series["price"])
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
