"""From a market case and the facts to the plan of each of its years.

The planner is given no power prices, and reads no dispatchable output: a back-test cannot see them.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from duckdb import DuckDBPyRelation

from gridworth.arrays import Bools
from gridworth.errors import InputError, Problem, Problems
from gridworth.market.fleet import THERMAL, WEATHER_DRIVEN, Unit
from gridworth.market.projection import Outlook, Weather, on_path
from gridworth.market.zone import FuelPrices
from gridworth.reference import COMMODITIES, seed
from gridworth.scenarios.tables.market_paths import PRICE_COLUMNS
from gridworth.studies.market.capacities import Capacities, ZoneCapacity, path_of
from gridworth.studies.market.commodities import Commodities
from gridworth.studies.market.weather import WeatherYears
from gridworth.studies.series import Period, rows

Row = Mapping[str, Any]

NEGLIGIBLE_SHARE = 0.02
"""Wind or solar capacity below this share of mean demand may lack an hourly series."""
RIVER_LOAD_FACTOR = 0.5
BATTERY_HOURS = 2.0


@dataclass(frozen=True)
class ZonePlan:
    zone: str
    weather: str
    """The name of its `Weather` among the task's inputs."""
    outlook: Outlook
    registered: tuple[str, ...]
    """The technologies that consist of the zone's units."""
    import_mw: float = 0.0
    export_mw: float = 0.0


@dataclass(frozen=True)
class YearPlan:
    period: Period
    weather_period: Period
    fuel: FuelPrices
    home: ZonePlan
    neighbours: tuple[ZonePlan, ...]
    filled_hours: int
    notes: tuple[str, ...]


@dataclass
class Plan:
    years: list[YearPlan] = field(default_factory=list)
    inputs: dict[str, Weather | Sequence[Unit]] = field(default_factory=dict)


def units_input(zone: str) -> str:
    return f"units of {zone}"


def market_timezone(zone: str) -> str:
    return seed("zones").get(zone, {}).get("market_timezone", "UTC")


def _scale_weather(
    zone: str, year: int, weather: Weather, then_mw: Mapping[str, float], now_mw: Mapping[str, float]
) -> tuple[dict[str, float], dict[str, float], list[str]]:
    """The `growth` and `steady_mw` of an `Outlook`, and what was assumed."""
    growth, steady, notes = {}, {}, []
    for name in WEATHER_DRIVEN:
        if name in weather.output_mw:
            if now_mw[name] and not then_mw[name]:
                raise InputError(f"the {name} capacity of {zone} is missing for {year}. Add it to data/.")
            growth[name] = now_mw[name] / then_mw[name] if then_mw[name] else 1.0
        elif name == "hydro_run_of_river" and now_mw[name]:
            steady[name] = RIVER_LOAD_FACTOR * now_mw[name]
            notes.append(f"{zone} has no {name} series, so it runs at {RIVER_LOAD_FACTOR:.0%} of capacity.")
        elif now_mw[name] > NEGLIGIBLE_SHARE * weather.demand_mw.mean():
            raise InputError(
                f"{zone} has {now_mw[name]:,.0f} MW of {name}, but data/ has no hourly {name} generation "
                f"of it in {year}. Add that, or choose another year."
            )
        elif now_mw[name]:
            notes.append(f"{zone} has no {name} series, so its {now_mw[name]:,.0f} MW are left out.")
    return growth, steady, notes


def _links_in(links: Iterable[Row], year: int) -> list[Row]:
    current = sorted(
        (link for link in links if (link["from_year"] or 0) <= year), key=lambda r: r["from_year"] or 0
    )
    latest = {link["zone"]: link for link in current}
    return [link for _, link in sorted(latest.items()) if link["import_mw"] or link["export_mw"]]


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
        self._paths, self._links = rows(paths, "zone, year"), rows(links, "zone")
        self._weather = WeatherYears(load, generation)
        self._capacities = Capacities(rows(capacity, "zone, year, technology"), rows(units, "zone, unit"))
        self._commodities = Commodities(rows(commodities, "commodity, date"))

    def calibration(self, case: Row) -> Plan:
        """The calibration years as they were, whatever the case assumes for the years that it simulates."""
        past = {**case, "pathway": None, "weather_year": None} | dict.fromkeys(PRICE_COLUMNS.values())
        years = range(case["calibrate_from"], case["calibrate_to"] + 1) if case["calibrate_from"] else ()
        return self._plan(past, years, "calibrate_from")

    def simulation(self, case: Row) -> Plan:
        return self._plan(case, range(case["first_year"], case["last_year"] + 1), "first_year")

    def _plan(self, case: Row, years: Iterable[int], column: str) -> Plan:
        """The first year that cannot be planned is reported: later ones mostly fail for the same cause."""
        plan = Plan()
        for year in years:
            problems = Problems()
            with problems.collect(column=column):
                plan.years.append(self._year(case, year, plan.inputs))
            problems.raise_any()
        return plan

    def _year(self, case: Row, year: int, inputs: dict[str, Any]) -> YearPlan:
        timezone, weather_year = market_timezone(case["zone"]), case["weather_year"] or year
        period, weather_period = Period(timezone, year, year), Period(timezone, weather_year, weather_year)
        pathway = _named(self._paths, "pathway", case["pathway"])
        links = _links_in(_named(self._links, "neighbours", case["neighbours"]), year)
        if case["neighbours"] and not links:
            message = (
                f"'{case['neighbours']}' has no link in {year}. Give one of its rows an earlier from_year."
            )
            raise InputError(Problem(message, column="neighbours"))

        zones, filled, notes, problems = [], [], [], Problems()
        for link in ({"zone": case["zone"], "import_mw": 0.0, "export_mw": 0.0}, *links):
            at_home = link["zone"] == case["zone"]
            with problems.collect(**{} if at_home else {"column": "neighbours"}):
                capacity = self._capacities.of(link["zone"], case["fleet"] if at_home else None)
                zone, gaps, assumed = self._zone(link, capacity, period, weather_period, pathway, inputs)
                zones.append(zone)
                filled.append(gaps)
                notes += assumed

        needed = {"co2", *(name for z in zones for name in THERMAL if z.outlook.capacity_mw[name])}
        needed |= {"gas", "hard_coal"} if case["form"] == "extended" else set()
        with problems.collect():
            names = [name for name in COMMODITIES if name in needed]
            fuel = self._commodities.for_year(names, period, case["fuel_prices"], pathway, case)
        problems.raise_any()
        filled_hours = int(np.any(filled, axis=0).sum())
        return YearPlan(period, weather_period, fuel, zones[0], tuple(zones[1:]), filled_hours, tuple(notes))

    def _zone(
        self,
        link: Row,
        capacity: ZoneCapacity,
        period: Period,
        weather_period: Period,
        pathway: Sequence[Row],
        inputs: dict[str, Any],
    ) -> tuple[ZonePlan, Bools, list[str]]:
        zone, year, weather_year = capacity.zone, period.first_year, weather_period.first_year
        path, problems = [row for row in pathway if row["zone"] == zone], Problems()
        with problems.collect():
            measured = self._weather.get(zone, weather_period)
        with problems.collect():
            then_mw = capacity.measured(weather_year)
            now_mw = capacity.planned(year, path, weather_year) if pathway else capacity.measured(year)
        problems.raise_any()
        growth, steady, notes = _scale_weather(zone, weather_year, measured.weather, then_mw, now_mw)
        if pathway and not path:
            notes.append(
                f"The pathway has no rows for {zone}, which keeps its demand and its latest capacity."
            )

        demand_twh = None
        if anchors := path_of(path, "demand_twh"):
            start = (
                {weather_year: measured.weather.demand_mw.sum() / 1e6} if weather_year < min(anchors) else {}
            )
            demand_twh = on_path(start | anchors, year)
        lengths = {
            r["year"]: r["battery_mwh"] / r["battery_mw"]
            for r in path
            if r["battery_mwh"] and r["battery_mw"]
        }
        battery_mwh = now_mw["battery"] * (on_path(lengths, year) if lengths else BATTERY_HOURS)
        earlier_mw = {name: then_mw[name] for name in THERMAL} if pathway else None
        outlook = Outlook(len(period.hours), now_mw, demand_twh, growth, steady, earlier_mw, battery_mwh)

        listed = {unit.technology for unit in capacity.units}
        registered = tuple(name for name in THERMAL if name in listed and not path_of(path, f"{name}_mw"))
        name = f"{zone} in {weather_year}"
        inputs[name], inputs[units_input(zone)] = measured.weather, capacity.units
        return (
            ZonePlan(zone, name, outlook, registered, link["import_mw"], link["export_mw"]),
            measured.filled,
            notes,
        )
