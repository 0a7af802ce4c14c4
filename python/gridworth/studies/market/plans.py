"""From a market case and the facts to the plan of each of its years.

The planner is given no power prices, and reads no dispatchable output: a back-test cannot see them.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from duckdb import DuckDBPyRelation

from gridworth.errors import InputError, Problem, Problems
from gridworth.market.fleet import THERMAL, Unit
from gridworth.market.projection import Weather
from gridworth.market.zone import FuelPrices
from gridworth.reference import COMMODITIES, market_timezone
from gridworth.scenarios.tables.market_paths import PRICE_COLUMNS
from gridworth.studies.market.capacities import Capacities
from gridworth.studies.market.commodities import Commodities
from gridworth.studies.market.weather import WeatherYears
from gridworth.studies.market.zones import ZonePlan, plan_zone
from gridworth.studies.series import Period, rows

Row = Mapping[str, Any]


@dataclass(frozen=True)
class YearPlan:
    period: Period
    weather_period: Period
    fuel: FuelPrices
    home: ZonePlan
    neighbours: tuple[tuple[ZonePlan, float, float], ...]
    """Each with the transfer capacity from it and to it, in MW."""
    filled_hours: int
    notes: tuple[str, ...]


@dataclass
class Plan:
    years: list[YearPlan] = field(default_factory=list)
    inputs: dict[str, Weather | Sequence[Unit]] = field(default_factory=dict)
    """What years and cases share, by `weather_input` and `units_input`."""


def weather_input(zone: str, period: Period) -> str:
    return f"weather of {zone} in {period}"


def units_input(zone: str) -> str:
    return f"units of {zone}"


def _named(table: Iterable[Row], column: str, name: str | None) -> list[Row]:
    return [row for row in table if name and row[column].lower() == name.lower()]


class Planner:
    def __init__(
        self,
        paths: DuckDBPyRelation,
        links: DuckDBPyRelation,
        load: DuckDBPyRelation,
        generation: DuckDBPyRelation,
        capacity: DuckDBPyRelation,
        units: DuckDBPyRelation,
        commodities: DuckDBPyRelation,
    ) -> None:
        self._paths, self._links = rows(paths, "zone, year"), rows(links, "zone, from_year nulls first")
        self._weather = WeatherYears(load, generation)
        self._capacities = Capacities(rows(capacity, "zone, year, technology"), rows(units, "zone, unit"))
        self._commodities = Commodities(rows(commodities, "commodity, date"))

    def calibration(self, case: Row) -> Plan:
        """The calibration years as they were, whatever the case assumes for the years that it simulates."""
        past = {**case, "pathway": None, "weather_year": None} | dict.fromkeys(PRICE_COLUMNS.values())
        years = range(case["calibrate_from"], case["calibrate_to"] + 1) if case["calibrate_from"] else ()
        return self._plan(past, years, "calibrate_from")

    def simulation(self, case: Row) -> Plan:
        """The first year also carries the notes of the calibration years."""
        latest = self._weather.latest_year(case["zone"])
        if not case["weather_year"] and latest and latest < case["last_year"]:
            message = (
                f"the {case['zone']} load ends in {latest}. Add the load up to {case['last_year']} to data/, "
                "or give a weather_year to stand in, with a pathway for later capacities and prices."
            )
            raise InputError(Problem(message, column="last_year"))
        plan = self._plan(case, range(case["first_year"], case["last_year"] + 1), "first_year")
        first, behind_fit = (
            plan.years[0],
            [note for year in self.calibration(case).years for note in year.notes],
        )
        plan.years[0] = replace(first, notes=tuple(dict.fromkeys([*first.notes, *behind_fit])))
        return plan

    def _plan(self, case: Row, years: Iterable[int], column: str) -> Plan:
        """The first year that cannot be planned is reported: later ones mostly fail for the same cause."""
        plan, problems = Plan(), Problems()
        with problems.collect(column=column):
            plan.years = [self._year(case, year, plan.inputs) for year in years]
        problems.raise_any()
        return plan

    def _links_in(self, name: str | None, year: int) -> dict[str, tuple[float, float]]:
        """The transfer capacities from and to each neighbour."""
        started = [row for row in _named(self._links, "neighbours", name) if (row["from_year"] or 0) <= year]
        latest = {row["zone"]: (row["import_mw"], row["export_mw"]) for row in started}
        if name and not latest:
            message = f"'{name}' has no link in {year}. Give one of its rows an earlier from_year."
            raise InputError(Problem(message, column="neighbours"))
        return latest

    def _year(self, case: Row, year: int, inputs: dict[str, Any]) -> YearPlan:
        home, weather_year = case["zone"], case["weather_year"] or year
        timezone = market_timezone(home)
        period, weather_period = Period(timezone, year, year), Period(timezone, weather_year, weather_year)
        pathway, links = (
            _named(self._paths, "pathway", case["pathway"]),
            self._links_in(case["neighbours"], year),
        )

        zones, filled, problems = {}, [], Problems()
        for zone in (home, *links):
            with problems.collect(column=None if zone == home else "neighbours"):
                capacity = self._capacities.of(zone, case["fleet"] if zone == home else None)
                measured = self._weather.get(zone, weather_period)
                merchant = case["new_renewables"] == "merchant"
                zones[zone] = plan_zone(capacity, measured.weather, period, weather_year, pathway, merchant)
                inputs[weather_input(zone, weather_period)] = measured.weather
                inputs[units_input(zone)] = capacity.units
                filled.append(measured.filled)

        needed = {"co2", *(name for z in zones.values() for name in THERMAL if z.outlook.capacity_mw[name])}
        needed |= {"gas", "hard_coal"} if case["form"] == "extended" else set()
        with problems.collect():
            names = [name for name in COMMODITIES if name in needed]
            fuel, notes = self._commodities.for_year(names, period, pathway, case)
        problems.raise_any()
        notes += [note for zone in zones.values() for note in zone.notes]
        neighbours = tuple((zones[zone], *mw) for zone, mw in links.items())
        filled_hours = int(np.any(filled, axis=0).sum())
        return YearPlan(period, weather_period, fuel, zones[home], neighbours, filled_hours, tuple(notes))
