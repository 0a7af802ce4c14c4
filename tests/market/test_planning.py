"""From scenario tables and facts to a year's plan, without dbt."""

import duckdb
import numpy as np
import pandas as pd
import pytest

from gridworth.errors import InputError
from gridworth.scenarios.loading import load_scenarios
from gridworth.studies.market.assembly import assemble
from gridworth.studies.market.plans import Planner
from support.workspaces import market_year, write

HEADER = "case_id,zone,first_year,last_year"
UNIT_COLUMNS = [
    "zone",
    "unit",
    "technology",
    "capacity_mw",
    "efficiency",
    "commissioned_year",
    "retired_year",
]


def hourly(zone, years=(2019, 2020), **columns):
    return pd.concat(
        pd.DataFrame({"ts_utc": market_year(y), "year": y, "zone": zone, **columns}) for y in years
    )


@pytest.fixture
def facts():
    months = pd.date_range("2019", "2020-12", freq="MS").date
    capacity = [
        ("NL", y, name, mw) for y in (2019, 2020, 2021) for name, mw in (("gas", 2000.0), ("solar", 500.0))
    ]
    prices = [(day, name, 10.0 + i) for i, day in enumerate(months) for name in ("gas", "co2")]
    return {
        "load": hourly("NL", load_mw=1000.0),
        "generation": hourly("NL", technology="solar", generation_mw=100.0),
        "capacity": pd.DataFrame(capacity, columns=["zone", "year", "technology", "capacity_mw"]),
        "units": pd.DataFrame([("FI", "a", "gas", 1.0, 0.5, 2000, 2050)], columns=UNIT_COLUMNS),
        "commodities": pd.DataFrame(prices, columns=["date", "commodity", "price"]),
    }


@pytest.fixture
def plan(tmp_path, facts):
    def make(markets=f"{HEADER}\nx,NL,2020,2020", **tables):
        files = {f"{name}.csv": text for name, text in (tables | {"markets": markets}).items()}
        scenarios, database = load_scenarios(write(tmp_path / "scenarios", files)), duckdb.connect()
        paths, links = (
            database.from_arrow(scenarios.arrow(name)) for name in ("market_paths", "market_links")
        )
        planner = Planner(paths, links, **{name: database.from_df(frame) for name, frame in facts.items()})
        return planner.simulation(scenarios.arrow("markets").to_pylist()[0])

    return make


def zones(planned):
    return [assemble(year, planned.inputs, False, 4000)[0] for year in planned.years]


def test_a_fuel_price_starts_at_market_midnight(plan):
    (year,) = plan().years
    assert year.fuel.prices["gas"].tolist() == list(range(22, 34))
    assert year.fuel.first_hour[[1, 3, 10]].tolist() == [31 * 24, 91 * 24 - 1, 305 * 24]
    assert year.notes == ()


@pytest.mark.parametrize(
    ("table", "drop", "message"),
    [
        ("commodities", "commodity == 'gas'", "the gas price is missing for 2020: data/ has none"),
        (
            "commodities",
            "commodity == 'co2' and price > 21",
            "co2 price is missing for 2020: the last is of 2019-12-01",
        ),
        (
            "commodities",
            "commodity == 'gas' and price < 25",
            "gas price is missing for 2020: it starts on 2020-04-01",
        ),
        ("capacity", "year == 2020", "the capacity of NL is missing for 2020. data/ has it for 2019, 2021"),
        ("capacity", "year == 2020 and technology == 'gas'", "the capacity of NL lacks gas in 2020"),
        ("capacity", "technology == 'solar' or technology == 'gas'", "data/ has no capacity of NL"),
        ("generation", "year == 2020", "NL has 500 MW of solar, but data/ has no hourly solar generation"),
        ("load", "year == 2020", "the NL load ends in 2019.*weather_year"),
        ("load", "year == 2020 and 100 <= index < 110", r"the NL load lacks .* \(10 h\)"),
    ],
)
def test_missing_input_is_named(plan, facts, table, drop, message):
    facts[table] = facts[table].query(f"not ({drop})")
    with pytest.raises(InputError, match=message):
        plan()


def test_a_load_of_zero_is_refused(plan, facts):
    facts["load"].iloc[-30, -1] = 0.0
    with pytest.raises(InputError, match="the NL load is 0 MW at 2020-12-30 17:00 UTC"):
        plan()


def test_a_price_that_is_held_unusually_long_is_noted(plan, facts):
    facts["commodities"] = facts["commodities"].query("commodity == 'co2' or price < 25")
    note = "The gas price of 2020-03-01 is held for 306 days of 2020."
    assert plan().years[0].notes == (note,)

    facts["commodities"] = pd.concat(
        [facts["commodities"], facts["commodities"][:1].assign(commodity="hard_coal")]
    )
    assert plan(f"{HEADER},calibrate_from\nx,NL,2019,2019,2020").years[0].notes == (note,)


PATH = """pathway,zone,year,demand_twh,solar_mw,gas_mw,battery_mw,battery_mwh,gas_eur_per_mwh,co2_eur_per_t
p,NL,2025,,1500,,,,40,
p,NL,2030,18.784,,1000,100,400,50,90
"""
OUTLOOK = f"{HEADER},pathway,weather_year,co2_eur_per_t\nx,NL,2023,2030,p,2020,60"


def test_a_pathway_runs_from_the_data_through_its_years(plan):
    planned = zones(plan(OUTLOOK, market_paths=PATH))
    early, last = planned[0], planned[-1]
    assert early.weather_mw["solar"] == pytest.approx(np.full(8760, 200))
    assert early.merchant_mw == pytest.approx(np.full(8760, 100))
    assert early.demand_mw.sum() == pytest.approx(11.784e6)
    assert early.fuel.prices["gas"] == pytest.approx(27.51 + (40 - 27.51) * 3 / 5, abs=0.01)
    assert len(planned[1].demand_mw) == 8784
    assert last.weather_mw["solar"].max() == pytest.approx(300)
    assert last.fleet.thermal["gas"].mw.sum() == pytest.approx(1000)
    assert (last.fleet.other_mw["battery"], last.fleet.battery_mwh) == (100, 400)
    assert {name: price.item() for name, price in last.fuel.prices.items()} == {"gas": 50, "co2": 60}


def test_a_pathway_does_not_invent_a_fuel_price(plan):
    with pytest.raises(InputError, match=r"the gas price is missing for 2023.*gas_eur_per_mwh in a pathway"):
        plan(OUTLOOK, market_paths="pathway,zone,year,solar_mw\np,NL,2030,900")


def test_gigawatts_typed_as_megawatts_are_noted(plan):
    planned = plan(OUTLOOK, market_paths=PATH.replace("1500", "1.5"))
    assert "solar_mw for NL is far from the weather year's" in planned.years[0].notes[0]


def test_units_come_and_go_with_their_years(plan, facts):
    units = [("NL", "old", "gas", 700.0, 0.35, None, 2020), ("NL", "new", "gas", 900.0, None, 2020, None)]
    facts["units"] = pd.DataFrame(units, columns=UNIT_COLUMNS).convert_dtypes()
    before, after = zones(plan(f"{HEADER},fleet\nx,NL,2019,2020,units"))
    assert (before.fleet.thermal["gas"].units, before.fleet.thermal["gas"].best.tolist()) == (
        ("old",),
        [0.35],
    )
    assert (after.fleet.thermal["gas"].units, after.fleet.thermal["gas"].mw.tolist()) == (("new",), [900])


def test_a_neighbouring_country_is_the_sum_of_its_zones_and_its_link_changes_by_year(plan, facts):
    facts["load"] = pd.concat([facts["load"], hourly("DK1", load_mw=30.0), hourly("DK2", load_mw=20.0)])
    facts["capacity"] = pd.concat(
        [facts["capacity"], facts["capacity"].query("technology == 'gas'").assign(zone="DK")]
    )
    links = "neighbours,zone,from_year,import_mw,export_mw\nn,DK,2020,700,\nn,DK,,100,50"
    markets = f"{HEADER},neighbours\nx,NL,2019,2020,n"
    planned = plan(markets, market_links=links)
    assert [year.neighbours[0][1:] for year in planned.years] == [(100, 50), (700, 700)]
    assert planned.inputs["weather of DK in 2019"].demand_mw.mean() == 50

    facts["load"] = facts["load"].query("zone != 'DK2'")
    with pytest.raises(InputError, match="column neighbours: the DK2 load is not in data/"):
        plan(markets, market_links=links)


@pytest.mark.parametrize(
    ("columns", "cells", "message"),
    [
        ("notes", "2021,2020,", "last_year: 2020 is before first_year"),
        ("notes", "2020,2200,", "more than the limit of 100 years"),
        ("calibrate_to", "2020,2020,2019", "calibrate_from: calibrate_to is given"),
        ("calibrate_from,form", "2020,2020,2019,paper", "the paper's form has nothing to calibrate"),
        ("cycling", "2020,2020,0.5", "cycling: the paper's form has no such parameter"),
        ("pathway", "2025,2030,p", "weather_year: a pathway needs the hours of a past year"),
        ("pathway,weather_year", "2025,2035,p,2020", "'p' ends in 2030"),
        ("pathway,weather_year", "2025,2030,q,2020", "market_paths has no 'q'"),
        ("neighbours", "2020,2020,de_tyndp2018", "lists NL itself"),
        ("fleet", "2020,2020,units", "data/ has no units of NL"),
    ],
)
def test_an_impossible_case_is_refused(plan, columns, cells, message):
    with pytest.raises(InputError, match=message):
        plan(f"{HEADER},{columns}\nx,NL,{cells}", market_paths=PATH)
