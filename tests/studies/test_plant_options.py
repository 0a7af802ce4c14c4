"""The options of a plant case through a whole build, on one small workspace, and the faults in its rows."""

import shutil

import numpy as np
import pandas as pd
import pytest

from gridworth.dispatch import Contract, Plant, dispatch
from gridworth.errors import InputError
from gridworth.finance import revalue
from gridworth.scenarios.loading import load_scenarios
from gridworth.studies.plants.runs import planned_runs
from gridworth.studies.plants.years import PlantYear, market_steps
from gridworth.studies.series import Period
from support.workspaces import build, market_year, query, value, write

SITES = "site,zone\nhill,FI\n"
BATTERY = {"battery_mwh": 8, "battery_mw": 4, "battery_wear_eur_per_mwh": 5}
FLOOR = {"contract": "floor", "contract_price_eur_per_mwh": 45}
PLANTS = {
    "quarters": {"year": 2025, **BATTERY},
    "hourly": {"year": 2025, **BATTERY, "resolution": "hourly"},
    "each": {"year": "2023|2024|2025", "resolution": "hourly"},
    "all": {"year": 2023, "last_year": 2025, "resolution": "hourly"},
    "crossed": {"year": 2023, "last_year": 2024, "weather_year": 2023, "last_weather_year": 2024},
    "tenor": {**FLOOR, "contract_years": 10, "contract_indexation": 0},
    "price": {**FLOOR, "contract_price_eur_per_mwh": "45|56.25", "finance": "loan"},
    "fading": {**BATTERY, "wind_mw": 0, "battery_fade": 0.03},
    "best_grid": {"optimise": "grid", "finance": "dear_grid"},
    "grid": {"grid_mw": "5|6|7|8|9|10", "finance": "dear_grid", "keep_hours": False},
}
FINANCE = "finance,gearing,grid_capex_eur_per_mw,escalation,lifetime_years\nloan,50 %,,,\ndear_grid,,4e5,,\n"


def series():
    rng = np.random.default_rng(4)
    hours = market_year(2023).append([market_year(2024), market_year(2025)])
    wind = pd.Series(rng.beta(1, 2, len(hours)), hours).round(3)
    hourly = (70 - 60 * wind + rng.normal(0, 15, len(hours))).round(2)
    quarters = market_year(2025, "15min")[-4 * 24 * 92 :]
    short = hourly.reindex(quarters, method="ffill") + rng.normal(0, 10, len(quarters)).round(2)
    return hourly[hourly.index < quarters[0]], short, wind


@pytest.fixture(scope="module")
def study(tmp_path_factory, quick_build):
    hourly, short, wind = series()

    def tidy(values, name, **keys):
        return values.rename(name).rename_axis("ts_utc").reset_index().assign(**keys)

    plants = [{"case_id": name, "site": "hill", "wind_mw": 10, **row} for name, row in PLANTS.items()]
    files = {
        "data/hours.parquet": tidy(hourly, "price_eur_per_mwh", zone="FI"),
        "data/quarters.parquet": tidy(short, "price_eur_per_mwh", zone="FI"),
        "data/wind.parquet": tidy(wind, "capacity_factor", site="hill", technology="wind"),
        "scenarios/sites.csv": SITES,
        "scenarios/finance.csv": FINANCE,
        "scenarios/plants.csv": pd.DataFrame(plants, dtype=object),
    }
    return quick_build(write(tmp_path_factory.mktemp("plants"), files))


@pytest.fixture(scope="module")
def cases(study):
    return query(study, "from mart_plant_case").set_index("case_id", drop=False)


def cash_revenue(study, case_id):
    return query(study, "from mart_cash_flow where case_id = ? order by project_year", case_id).revenue_eur


def test_a_year_is_dispatched_on_quarter_hours_where_it_has_them(study, cases):
    hourly, short, wind = series()
    price = pd.concat([hourly[hourly.index >= market_year(2025)[0]], short])
    step_h = np.where(price.index >= short.index[0], 0.25, 1)
    direct = dispatch(
        Plant(wind_mw=10, **BATTERY), price, wind.reindex(price.index, method="ffill"), step_h=step_h
    )
    assert cases.revenue_eur["quarters"] == pytest.approx(direct.revenue_eur, rel=1e-9)
    assert cases.revenue_eur["quarters"] > cases.revenue_eur["hourly"]
    assert cases.split_hours[["quarters", "hourly"]].tolist() == [len(short) / 4, 0]
    assert value(study, "select count(*) from fct_dispatch_interval") == len(short)


def test_equal_quarters_are_one_hour_and_a_missing_quarter_has_the_hours_mean():
    start = 900 * np.array([0, 1, 2, 3, 4, 6, 7])
    steps = market_steps(
        np.arange(3), np.array([5.0, 20, 9]), start, start + 900, np.array([5, 5, 5, 5, 10, 15, 35.0])
    )
    assert steps["price"].tolist() == [5, 10, 20, 15, 35, 9]
    assert (steps["edges_s"] / 900).tolist() == [0, 4, 5, 6, 7, 8, 12]


def test_several_years_give_the_percentiles_of_the_single_years(study, cases):
    single, together = cases[cases.base_case_id == "each"], cases.loc["all"]
    assert together.revenue_eur == pytest.approx(single.revenue_eur.mean())
    assert together.npv_eur == pytest.approx(single.npv_eur.mean())
    for figure in ("revenue", "npv"):
        expected = np.quantile(single[f"{figure}_eur"], [0.5, 0.1])
        assert [together[f"{figure}_p50_eur"], together[f"{figure}_p90_eur"]] == pytest.approx(expected)
    assert single.npv_p90_eur.isna().all()
    assert value(study, "select count(*) from fct_dispatch_hourly where case_id = 'all'") == 2 * 8760 + 8784


def test_weather_years_meet_price_years_on_the_same_date(study, cases):
    assert cases.dispatched_years["crossed"] == 4
    hours = query(study, "from fct_dispatch_hourly where case_id = 'crossed'")
    output, wind = hours.set_index(["weather_year", "ts_utc"]).available_mw, series()[2]
    for day, weather in (
        ("2024-02-29", "2023-02-28"),
        ("2024-07-01", "2023-07-01"),
        ("2023-03-01", "2024-03-01"),
    ):
        noon = pd.Timestamp(f"{day} 12:00Z")
        assert output[int(weather[:4]), noon] == pytest.approx(10 * wind[f"{weather} 12:00Z"])


def test_an_unindexed_floor_sinks_against_spot_and_then_ends(study, cases):
    hourly, _, wind = series()
    price, output, found = hourly[:8760], wind[:8760], cash_revenue(study, "tenor")
    for year in (1, 10):
        floor = Contract(contract="floor", contract_price_eur_per_mwh=45)
        nominal = dispatch(Plant(wind_mw=10), price * 1.02**year, output, contract=floor).revenue_eur
        assert found[year] == pytest.approx(nominal * 0.9935 ** (year - 1), rel=1e-4)
    assert found[11] == pytest.approx(cases.revenue_eur["each[year=2023]"] * 1.02**11 * 0.9935**10)


def test_a_faded_battery_earns_what_a_smaller_one_does(study):
    smaller = Plant(**BATTERY | {"battery_mwh": 8 * 0.97**8})
    expected = dispatch(smaller, series()[0][:8760]).revenue_eur * 1.02**9
    assert cash_revenue(study, "fading")[9] == pytest.approx(expected, rel=5e-3)


def test_sensitivity_and_revalue_agree_with_a_case_at_the_other_contract_price(study, cases):
    low, high = (cases.loc[f"price[contract_price_eur_per_mwh={price}]"] for price in (45, 56.25))
    rows = (
        "from mart_sensitivity where case_id = ? and parameter = 'contract_price_eur_per_mwh' and change > 0"
    )
    revalued = revalue(low, query(study, "from fct_revenue_curve"), contract_price_eur_per_mwh=56.25)
    tolerance = 1e-4 * high.investment_eur
    assert query(study, rows, low.case_id).npv_eur.tolist() == pytest.approx([high.npv_eur], abs=tolerance)
    assert revalued.npv_eur == pytest.approx(high.npv_eur, abs=tolerance)


def test_revalue_moves_the_wacc_and_capex_as_the_sensitivity_does(study, cases):
    case, curve = cases.loc["tenor"], query(study, "from fct_revenue_curve")
    raised = query(study, "from mart_sensitivity where case_id = 'tenor' and change > 0").set_index(
        "parameter"
    )
    assert revalue(case, curve, wacc=1.25 * case.wacc).npv_eur == pytest.approx(raised.npv_eur["wacc"])
    assert revalue(case, curve, capex_factor=1.25).npv_eur == pytest.approx(
        raised.npv_eur["wind_capex_eur_per_mw"]
    )


def test_the_best_grid_beats_the_sweep_and_lies_beside_its_peak(cases):
    sweep, best = cases[cases.base_case_id == "grid"], cases.loc["best_grid"]
    assert best.npv_eur >= sweep.npv_eur.max()
    assert 5 < best.grid_mw < 10
    assert abs(best.grid_mw - sweep.grid_mw[sweep.npv_eur.idxmax()]) < 1


def test_a_change_of_finance_solves_no_dispatch(study, cases, tmp_path):
    copy = shutil.copytree(study, tmp_path / "copy")
    write(
        copy,
        {"scenarios/finance.csv": FINANCE + "FI,,,0,30\n"},
    )
    build(copy)
    assert value(copy, "select solved from mart_build_step where step = 'eng_dispatch'") == 0
    assert (
        value(copy, "select npv_eur from mart_plant_case where case_id = 'tenor'") != cases.npv_eur["tenor"]
    )


@pytest.mark.parametrize(
    ("tenor", "expected"),
    [
        (None, [(2030, True), (2031, True), (2032, True)]),
        (2, [(2030, True), (2031, True), (2032, False)]),
        (3, [(2030, True), (2031, True), (2032, True), (2032, False)]),
    ],
)
def test_a_market_case_is_dispatched_at_spot_only_in_the_years_after_the_contract(tenor, expected):
    case = FLOOR | {
        "market_case": "m",
        "year": 2030,
        "last_year": 2032,
        "contract_years": tenor,
        "keep_hours": True,
    }
    years = [PlantYear(Period("UTC", year, year), 2020, {}, 0) for year in (2030, 2031, 2032)]
    assert [
        (labels["year"], labels["under_contract"]) for labels, *_ in planned_runs(case, years)
    ] == expected


MARKETS = "case_id,zone,first_year,last_year\nhome,FI,2030,2035\nabroad,SE3,2030,2035\n"


def scenarios(folder, columns, cells, finance=FINANCE):
    plants = f"case_id,site,wind_mw,{columns}\na,hill,10,{cells}\n"
    files = {"sites.csv": SITES, "markets.csv": MARKETS, "finance.csv": finance, "plants.csv": plants}
    return load_scenarios(write(folder, files))


@pytest.mark.parametrize(
    ("columns", "cells", "message"),
    [
        ("year,last_year", "2023,2020", "column last_year: it lies before year"),
        ("last_weather_year", "2020", "column weather_year: .* give the first"),
        ("year,last_year,weather_year,last_weather_year", "1950,2020,1950,2020", "5,041 years"),
        ("optimise", "battery", "column optimise: give the largest battery"),
        ("market_case", "abroad", "models SE3, and hill sells in FI"),
        ("market_case", "hom", "Did you mean 'home'"),
        ("market_case,year", "home,2023", "column year: 'home' models 2030 to 2035, not 2023"),
        ("market_case,weather_year", "home,2023", "brings its own weather"),
    ],
)
def test_a_faulty_row_is_named(tmp_path, columns, cells, message):
    with pytest.raises(InputError, match=f"plants.csv, row 2.*{message}"):
        scenarios(tmp_path, columns, cells)


def test_a_loan_that_outlasts_the_plant_is_named_in_its_own_table(tmp_path):
    with pytest.raises(InputError, match=r"finance\.csv, row 2, column debt_years: .*outlasts"):
        scenarios(tmp_path, "finance", "long", "finance,gearing,debt_years\nlong,0.5,30\n")


def test_options_without_effect_get_a_warning(tmp_path):
    found = scenarios(tmp_path, "contract_years,optimise", "10,grid")
    assert [warning.column for warning in found.warnings] == ["contract_years", "optimise"]
