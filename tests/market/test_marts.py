"""One synthetic workspace of three linked zones, from the scenario tables to the valued plants."""

import numpy as np
import pandas as pd
import pytest

from gridworth.figures.merit_order import OFFERS
from gridworth.runtime.workspace import Workspace
from gridworth.scenarios.tables.markets import TABLE
from gridworth.scenarios.tables.price_curves import TABLE as CURVES
from gridworth.warehouse.published import connect
from support.workspaces import market_year, query, value, write

HOURS = market_year(2021).append(market_year(2022))
LOCAL = HOURS.tz_convert("Europe/Brussels")
CAPACITY_MW = {
    "BE": {"solar": 5000, "wind_onshore": 4000, "gas": 9000, "nuclear": 3000},
    "FR": {"solar": 6000, "wind_onshore": 6000, "gas": 14_000, "nuclear": 9000},
    "NL": {"solar": 6000, "wind_onshore": 5000, "gas": 14_000},
}
SCENARIOS = {
    "markets": """case_id,zone,first_year,last_year,calibrate_from,neighbours,pathway,weather_year,\
last_weather_year,nuclear_output,form,fleet,fuel_prices
backtest,BE,2021,2022,2021,mesh,,,,,,,
outages,BE,2022,,2021,mesh,,,,measured,,,
outlook,BE,2029,2030,2021,mesh,sunny,2021,2022,,,,
noise,NL,2021,,2021,,,,,,,,
bare,BE,2030,,,,sunny,2021,,,,,
rounding,FI,2021,,,,,,,,paper,units,paper
""",
    "market_links": """neighbours,zone,linked_to,import_mw,export_mw
mesh,FR,,2000,1000
mesh,NL,,1500,
mesh,NL,FR,500,
""",
    "market_paths": """pathway,zone,year,solar_mw,wind_onshore_mw,gas_mw,\
gas_eur_per_mwh,hard_coal_eur_per_mwh,co2_eur_per_t
sunny,BE,2030,15000,9000,20000,30,10,60
""",
    "sites": "site,zone\nfarm,BE",
    "plants": """case_id,site,wind_mw,market_case,price_curve,start_year,year
lived,farm,10,outlook,,,
laid,farm,10,,Outlook,2029,2022
untested,farm,10,bare,,,
""",
}


def synthetic_hours():
    random, hour = np.random.default_rng(0), np.arange(len(HOURS))
    day = np.sin(2 * np.pi * (LOCAL.hour.to_numpy() - 6) / 24)
    wind = np.interp(hour, hour[::30], random.beta(1.2, 2.5, len(hour[::30])))
    reactors = np.where((LOCAL.year == 2022) & (LOCAL.month > 6), 0.3, 0.8)
    factors = {"solar": 0.7 * day.clip(0) ** 2, "wind_onshore": wind, "nuclear": reactors}
    demand = 9000 + 1200 * day
    residual = demand - sum(CAPACITY_MW["BE"][name] * factor for name, factor in factors.items())
    price = np.minimum(residual / 30 - 25, 50 + residual / 200) + random.normal(0, 3, len(hour))
    return pd.DataFrame(
        {"demand": demand, "price": price, "noise": random.uniform(0, 90, len(hour)), **factors}
    )


TRUTH = synthetic_hours()


def hourly(zone, **columns):
    return pd.DataFrame({"ts_utc": HOURS, "zone": zone, **columns})


@pytest.fixture(scope="module")
def study(tmp_path_factory, quick_build):
    loads = {"BE": TRUTH.demand, "FR": 1.6 * TRUTH.demand, "NL": 1.2 * TRUTH.demand}
    loads["FI"] = np.where(np.arange(len(HOURS)) == 100, 900, 300.8)
    plants = [(zone, name, mw) for zone, own in CAPACITY_MW.items() for name, mw in own.items()]
    files = {
        "data/load.parquet": pd.concat(hourly(zone, load_mw=mw) for zone, mw in loads.items()),
        "data/generation.parquet": pd.concat(
            hourly(zone, technology=name, generation_mw=mw * TRUTH[name])
            for zone, name, mw in plants
            if name != "gas"
        ),
        "data/prices.parquet": pd.concat(
            [hourly("BE", price_eur_per_mwh=TRUTH.price), hourly("NL", price_eur_per_mwh=TRUTH.noise)]
        ),
        "data/profiles.parquet": pd.DataFrame(
            {"ts_utc": HOURS, "site": "farm", "technology": "wind", "capacity_factor": TRUTH.wind_onshore}
        ),
        "data/capacity.csv": "zone,technology,capacity_mw,year\n"
        + "".join(f"{zone},{name},{mw},{year}\n" for zone, name, mw in plants for year in (2021, 2022)),
        "data/units.csv": "zone,unit,technology,capacity_mw,efficiency\n"
        "FI,a,lignite,100.1,0.4\nFI,b,hard_coal,200.7,0.4\nFI,c,oil,500,0.3\n",
        "data/fuels.csv": "date,commodity,price\n"
        "2021-01-01,gas,25\n2021-01-01,hard_coal,10\n2021-01-01,co2,40\n",
    } | {f"scenarios/{name}.csv": text for name, text in SCENARIOS.items()}
    return quick_build(write(tmp_path_factory.mktemp("markets"), files))


def hours_of(study, case_id, year):
    return query(
        study, "from fct_model_price_hourly where case_id = ? and year = ? order by ts_utc", case_id, year
    )


def figures(price, year):
    price, own = np.asarray(price), LOCAL.year == year
    days = pd.Series(price).groupby(LOCAL[own].date)
    return {
        "wind_capture_rate": np.average(price, weights=TRUTH.wind_onshore[own]) / price.mean(),
        "solar_capture_rate": np.average(price, weights=TRUTH.solar[own]) / price.mean(),
        "daily_spread_eur_per_mwh": (days.max() - days.min()).mean(),
        "negative_hours": (price < 0).sum(),
    }


def said(study, table, row):
    rows = "from mart_data_quality where finding = 'market' and severity = 'warning'"
    return " ".join(
        query(study, f"{rows} and file = ? and file_row = ?", f"scenarios/{table}.csv", row).message
    )


def test_the_back_test_has_each_figure_modelled_observed_and_naive(study):
    fitted, blind = (
        row for _, row in query(study, "from mart_market_backtest where case_id = 'backtest'").iterrows()
    )
    before, after = np.split(TRUTH.price.to_numpy(), 2)
    modelled = hours_of(study, "backtest", 2022).price_eur_per_mwh
    for prefix, price, year in (("", modelled, 2022), ("observed_", after, 2022), ("naive_", before, 2021)):
        expected = figures(price, year)
        assert {name: blind[prefix + name] for name in expected} == pytest.approx(expected, rel=1e-6)
    assert blind.naive_mae_eur_per_mwh == pytest.approx(np.abs(before[24:] - after[:-24]).mean())
    assert blind.naive_year == 2021
    assert pd.isna(fitted.naive_mae_eur_per_mwh)


def test_the_marts_carry_every_parameter(study):
    for mart in ("mart_market_year", "mart_market_backtest"):
        assert TABLE.stored_parameters.keys() <= set(query(study, f"from {mart} limit 0"))


def test_a_back_test_sees_the_reactors_outages_only_if_asked(study):
    zones = query(study, "from mart_market_zone where year = 2022 and zone = 'FR'").set_index("case_id")
    assert zones.mean_nuclear_mw["backtest"] == pytest.approx(0.8 * 9000, rel=0.001)
    # The week of 27 June still reaches the higher output.
    assert zones.mean_nuclear_mw["outages"] == pytest.approx(9000 * (0.8 * 184 + 0.3 * 181) / 365, rel=0.001)
    error = query(study, "from mart_market_backtest where year = 2022").set_index("case_id").mae_eur_per_mwh
    assert error["outages"] < error["backtest"]


def test_trade_keeps_to_the_links_and_sums_to_nothing(study):
    hours = hours_of(study, "backtest", 2022)
    assert -2500 <= hours.net_import_mw.min() < 0 < hours.net_import_mw.max() <= 3500
    zones = query(study, "from mart_market_zone where case_id = 'backtest' and year = 2022").set_index("zone")
    assert zones.net_import_mwh.sum() == pytest.approx(0, abs=1)
    assert zones.net_flow_mwh.sum() == pytest.approx(hours.net_import_mw.astype(float).sum(), rel=1e-5)


def test_capacity_that_a_pathway_adds_never_bids_below_its_cost(study):
    offered = """
        select sum(offered_mw) from mart_merit_order
        where case_id = ? and year = ? and technology = 'gas' and bid in ('must_run', 'minimum_load')
    """
    then, now = (
        value(study, offered, "backtest", 2022),
        value(study, offered, "outlook[weather_year=2022]", 2030),
    )
    assert now == pytest.approx(then)
    assert then > 0


def test_a_technologys_capture_price_is_over_its_available_energy(study):
    case_id = "outlook[weather_year=2021]"
    plants = query(study, "from mart_market_technology where case_id = ? and year = 2030", case_id)
    solar = plants.set_index("technology").loc["solar"]
    assert solar.curtailed_mwh > 0.05 * solar.generation_mwh
    available_mwh = 15_000 * TRUTH.solar[LOCAL.year == 2021].sum()
    assert solar.capture_price_eur_per_mwh == pytest.approx(solar.revenue_eur / available_mwh)
    assert solar.delivered_price_eur_per_mwh == pytest.approx(solar.revenue_eur / solar.generation_mwh)


def test_rounding_does_not_set_the_price_and_a_shortage_is_left_out_of_the_merit_order(study):
    hours = hours_of(study, "rounding", 2021)
    assert hours.price_eur_per_mwh.drop(100).round(2).unique().tolist() == [39.23]
    assert hours.price_setter.drop(100).unique().tolist() == ["hard_coal"]
    with connect(Workspace.open(study)) as connection:
        offers = connection.execute(OFFERS, {"case_id": "rounding", "hour": HOURS[100]}).df()
    assert offers.to_meet_mw[0] == pytest.approx(800.8, abs=0.01) == offers.offered_mw.sum()


def test_weather_years_give_a_range_and_a_curve_that_a_plant_is_valued_on(study):
    each = [
        figures(price, year) | {"mean": price.mean()}
        for year in (2021, 2022)
        for price in [hours_of(study, f"outlook[weather_year={year}]", 2030).price_eur_per_mwh]
    ]
    each = pd.DataFrame(each)
    spread = query(study, "from mart_market_range where outlook_id = 'outlook' and year = 2030").iloc[0]
    assert spread.weather_years == 2
    assert [spread.lowest_mean_price_eur_per_mwh, spread.highest_mean_price_eur_per_mwh] == pytest.approx(
        sorted(each["mean"])
    )
    curves = query(study, "from mart_market_price_curve where price_curve = 'outlook' and year = 2030")
    assert list(curves) == list(CURVES.parameters)
    rate = np.average(each.wind_capture_rate, weights=each["mean"])
    assert curves.wind_capture_rate[0] == pytest.approx(rate, abs=1e-5)
    laid = query(study, "from mart_plant_curve_year where case_id = 'laid' and calendar_year = 2030").iloc[0]
    assert laid.wind_capture_rate == pytest.approx(rate, abs=1e-4)
    assert laid.mean_price_eur_per_mwh == pytest.approx(each["mean"].mean(), rel=1e-4)


def test_a_plant_is_warned_of_its_market_cases_bias(study):
    score = query(study, "from mart_market_backtest where case_id = 'backtest' and year = 2022").iloc[0]
    points = 100 * (score.solar_capture_rate - score.observed_solar_capture_rate)
    for row in (2, 3):
        assert "In 2022, a year that it had not seen" in said(study, "plants", row)
        assert f"solar's capture rate by {points:+.1f} points" in said(study, "plants", row)
    assert "never been compared with observed" in said(study, "plants", 4)


def test_a_calibration_that_misses_the_prices_says_so(study):
    assert "did not converge on the prices of 2021" in said(study, "markets", 5)
    assert "converge" not in said(study, "markets", 2)
