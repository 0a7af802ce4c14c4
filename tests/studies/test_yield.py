"""From weather to profiles and their marts, and market values, on one small workspace of known answers."""

import duckdb
import numpy as np
import pandas as pd
import pytest

from gridworth.demo import climate
from gridworth.errors import InputError
from gridworth.generation.turbines import generic_curve
from gridworth.generation.wind import WindFarm, wind_capacity_factor
from gridworth.runtime.workspace import Workspace
from gridworth.studies.generation.profiles import model_profiles
from gridworth.studies.projects import cost_projects
from gridworth.studies.series import HourlyFacts, Period, with_reasons
from support.weather import windy
from support.workspaces import market_year, query, value, write

SITES = """\
site,zone,latitude,longitude,turbine,hub_height_m,wind_smoothing,wind_losses,measured_site,calibration_months
steady,SE4,,,ramp,100,0,0,,
o'hare {{ x }},SE4,57,15,generic,100,,,,
nowhere,SE4,,,generic,100,,,,
given,SE4,57,15,,,,,,
extended,SE4,,,generic,100,,,Extended,even
kelvin,SE4,57,15,,,,,,
bare,SE4,,,,,,,,
lossy,SE4,,,MM92/2050,,,0.15,,
"""
PROJECTS = """\
case_id,technology,zone,site,price_from,market_value_eur_per_mwh,certificate_eur_per_mwh,certificate_years
fleet,wind,SE4,,,,,
late,wind,SE4,,2021,,5,50
own,wind,,steady,,,,
told,solar,SE4,,,44,,
unpriced,solar,SE4,,,,,
"""
CURVES = "turbine,wind_speed_m_per_s,power_kw\nramp,3,0\nramp,13,50\nramp,25,50\n"
MOUNTAIN = """\
latitude,longitude,elevation,utc_offset_seconds,timezone,timezone_abbreviation
41.5,-3.0,2000.0,0,GMT,GMT

time,wind_speed_100m (m/s)
2021-06-01T00:00,7
2021-06-01T01:00,7
"""
BOTH = "o'hare {{ x }}"
STEADY_SPEEDS = {2019: 6, 2020: 7, 2021: 11}
YEAR = climate.clock().year == 2021
STAMPS, SPEED = climate.clock()[YEAR], climate.wind_speed(57, 15)[YEAR]
SUN = {"ghi_w_per_m2": climate.ghi_w_per_m2(57, 15)[YEAR], "temperature_c": 10.0}


def table(stamps, **columns):
    return pd.DataFrame({"ts_utc": stamps} | columns)


def weather():
    years = STEADY_SPEEDS.items()
    steady = [table(market_year(year), site="steady", wind_speed_100m_m_per_s=v) for year, v in years]
    steady.append(table(market_year(2022)[:4000], site="steady", wind_speed_100m_m_per_s=20))
    varied = table(STAMPS, wind_speed_100m_m_per_s=SPEED)
    with_gap = varied.assign(site=BOTH, **SUN).drop(range(100, 110))
    with_gap.loc[200:204, "wind_speed_100m_m_per_s"] = np.nan
    return pd.concat(
        [
            *steady,
            with_gap,
            varied.assign(site="extended"),
            varied.assign(site="unlisted"),
            *(varied.assign(site=site, **SUN) for site in ("nowhere", "given")),
            varied.assign(site="kelvin", **SUN | {"temperature_c": 283.0}),
        ]
    )


def profiles():
    farm = WindFarm(hub_height_m=100, wind_speed_scale=0.9, wind_losses=0.2)
    measured = wind_capacity_factor(farm, generic_curve(379), windy({100: SPEED}))
    measured[STAMPS.tz_convert("Europe/Brussels").month == 3] /= 2
    given = table(STAMPS[:48], site="given", capacity_factor=0.5)
    extended = table(STAMPS, site="extended", capacity_factor=measured)[:4000]
    return pd.concat([given, given.assign(site="lossy"), extended]).assign(technology="wind")


def market():
    """Even hours cost 60, or in 2021 100, with 100 MW of wind. Odd ones cost -20, with 300 MW."""
    stamps = market_year(2020).append(market_year(2021)).append(market_year(2022)[:240])
    odd, later = np.arange(len(stamps)) % 2, np.arange(len(stamps)) >= 8784
    hours = table(stamps, zone="SE4")
    return {
        "data/prices.parquet": hours.assign(price_eur_per_mwh=np.where(odd, -20, np.where(later, 100, 60))),
        "data/wind.parquet": hours.assign(technology="wind_onshore", generation_mw=100 + 200 * odd),
        "data/idle.parquet": hours.assign(technology="oil", generation_mw=0.0)[:48],
        "data/load.parquet": hours.assign(load_mw=1000.0)[~later],
    }


@pytest.fixture(scope="module")
def built(tmp_path_factory, quick_build):
    files = market() | {
        "data/weather.parquet": weather(),
        "data/profiles.parquet": profiles(),
        "data/mountain.csv": MOUNTAIN,
        "sources.csv": "pattern,site\nmountain.csv,mountain\n",
        "scenarios/sites.csv": SITES,
        "scenarios/projects.csv": PROJECTS,
        "scenarios/turbine_curves.csv": CURVES,
    }
    folder = write(tmp_path_factory.mktemp("yield"), files)
    return quick_build(folder)


@pytest.fixture
def working(built):
    with duckdb.connect(Workspace.open(built).working_database) as connection:
        yield connection


def test_each_site_gets_the_profiles_that_its_weather_allows(built):
    found = query(built, "select site, technology, source, count(*) from fct_profile_hourly group by all")
    assert set(found[found.source != "fleet"].itertuples(index=False, name=None)) == {
        ("steady", "wind", "modelled", 8760 + 8784 + 8760 + 4000),
        (BOTH, "wind", "modelled", 8760 - 15),
        (BOTH, "solar", "modelled", 8760 - 10),
        ("nowhere", "wind", "modelled", 8760),
        ("unlisted", "wind", "modelled", 8760),
        ("mountain", "wind", "modelled", 2),
        ("given", "wind", "given", 48),
        ("lossy", "wind", "given", 48),
        ("given", "solar", "modelled", 8760),
        ("extended", "wind", "given", 4000),
        ("extended", "wind", "modelled", 4760),
    }


@pytest.mark.parametrize(
    ("site", "technology", "reason"),
    [
        ("steady", "solar", "has no irradiance"),
        ("nowhere", "solar", "needs the site's latitude and longitude"),
        ("kelvin", "wind", "temperature_c is outside -90 to 60"),
        ("bare", "wind", "has no weather"),
        ("given", "wind", "wins over the site's weather"),
    ],
)
def test_a_case_that_needs_a_missing_profile_is_told_why(working, site, technology, reason):
    profiles = with_reasons(working.table("fct_profile_hourly"), working.table("eng_profiles"))
    facts = HourlyFacts(profiles, "capacity_factor")
    with pytest.raises(InputError, match=reason):
        facts.filled(Period("Europe/Brussels", 2020, 2020), site=site, technology=technology)


def test_an_unknown_measured_site_and_a_project_without_a_yield_are_errors(working):
    sites = working.sql("select * replace ('extendd' as measured_site) from dim_site where site = 'bare'")
    others = map(working.table, ("raw_turbine_curves", "fct_weather_hourly", "int_given_profile_hourly"))
    with pytest.raises(InputError, match=r"row 8, column measured_site: .* Did you mean 'extended'"):
        model_profiles(sites, *others)
    project = working.sql("select * replace ('solar' as technology) from raw_projects where case_id = 'own'")
    with pytest.raises(
        InputError, match=r"row 4, column site: steady has no whole year of solar .* irradiance"
    ):
        cost_projects(project, working.table("mart_site_yield"))


def test_doubts_become_warnings(built):
    found = query(built, "from mart_data_quality where finding = 'yield' and severity = 'warning'")
    assert sorted(zip(found.site, found.technology, strict=True)) == [
        ("kelvin", "solar"),
        ("kelvin", "wind"),
        ("lossy", "wind"),
    ]
    assert "turbine has no effect" in found[found.site == "lossy"].message.item()


def test_the_air_is_as_thin_as_at_the_height_that_the_weather_file_states(built):
    thin, dense = (
        wind_capacity_factor(WindFarm(elevation_m=height), generic_curve(379), windy({100: [7]}))[0]
        for height in (2000, 0)
    )
    found = value(built, "select max(capacity_factor) from fct_profile_hourly where site = 'mountain'")
    assert found == pytest.approx(thin)
    assert found < 0.9 * dense


def test_a_given_profile_takes_only_the_losses_that_the_user_sets(built):
    found = query(built, "select site, avg(capacity_factor) from fct_profile_hourly group by all")
    means = dict(found.to_numpy())
    assert means["lossy"] == pytest.approx(0.5 * 0.85)
    sql = "select max(capacity_factor) from fct_profile_hourly where site = 'given' and technology = 'wind'"
    assert value(built, sql) == 0.5


def test_p50_and_p90_come_from_whole_years_only(built):
    years = query(built, "from mart_site_yield_year where site = 'steady' order by year")
    assert years.capacity_factor.tolist() == pytest.approx([0.3, 0.4, 0.8, 1], abs=1e-4)
    assert years.coverage.tolist() == pytest.approx([1, 1, 1, 4000 / 8760])
    found = query(built, "from mart_site_yield where technology = 'wind'").set_index("site")
    figures = ["years", "mean_capacity_factor", "p50_capacity_factor", "p90_capacity_factor"]
    assert found.loc["steady", figures].tolist() == pytest.approx([3, 0.5, 0.4, 0.32], abs=1e-4)
    assert np.isnan(found.p90_capacity_factor["nowhere"])


def test_correlations_match_pandas(built):
    hours = query(built, "from fct_profile_hourly where site = ?", BOTH)
    pairs = (
        hours.pivot_table("capacity_factor", "ts_utc", "technology").dropna().tz_convert("Europe/Brussels")
    )
    found = query(built, "from mart_site_correlation where site = ?", BOTH).set_index("resolution")
    for resolution, rule, least in (("hour", "h", 1), ("day", "D", 23), ("month", "MS", 600)):
        means = pairs.resample(rule).mean()[pairs.wind.resample(rule).count() >= least]
        assert found.periods[resolution] == len(means)
        assert found.correlation[resolution] == pytest.approx(means.wind.corr(means.solar))


def test_held_out_months_are_judged_and_never_fitted(built):
    fit = query(built, "from mart_site_yield where is_calibrated").iloc[0]
    assert [fit.wind_speed_scale, fit.wind_smoothing, fit.losses] == pytest.approx([0.9, 0.1, 0.2], abs=0.002)
    found = query(built, "from mart_site_calibration").set_index("months")
    assert found.rmse["fitted"] < 0.001 < 0.01 < found.bias["held_out"]
    assert found.hours.sum() == 4000


def test_market_values_by_hand(built):
    found = query(
        built, "from mart_market_value where technology = 'wind_onshore' and month is null order by year"
    )
    expected = {
        "market_value_eur_per_mwh": [0, 10, 10],
        "value_factor": [0, 0.25, 0.25],
        "negative_price_hours": [4392, 4380, 120],
        "negative_price_share": [0.75] * 3,
        "market_share": [0.2, np.nan, np.nan],
        "coverage": [1, 1, 240 / 8760],
        "is_complete": [True, True, False],
    }
    pd.testing.assert_frame_equal(found[list(expected)], pd.DataFrame(expected), check_dtype=False)
    months = query(
        built, "from mart_market_value where technology = 'wind_onshore' and year = 2020 and month > 0"
    )
    assert months.coverage.tolist() == [1] * 12
    assert (
        value(built, "select count(market_value_eur_per_mwh) from mart_market_value where technology = 'oil'")
        == 0
    )


def test_a_flat_profile_earns_the_mean_price(built):
    found = query(
        built, "from mart_site_market_value where site = 'steady' and year = 2020 and month is null"
    )
    figures = found.loc[0, ["market_value_eur_per_mwh", "value_factor", "market_share", "revenue_eur_per_mw"]]
    assert figures.tolist() == pytest.approx([20, 1, 0.2, 20 * 0.4 * 8784], rel=1e-4)


def test_projects_are_held_against_the_market_that_they_name(built):
    found = query(built, "from mart_project_lcoe").set_index("case_id")
    income = (found.margin_eur_per_mwh + found.lcoe_eur_per_mwh).to_dict()
    assert income == pytest.approx(
        {"fleet": 5, "late": 15, "own": 30, "told": 44, "unpriced": np.nan}, nan_ok=True
    )
    assert found.yield_mwh_per_mw["own"] == pytest.approx(0.4 * 8760, rel=1e-4)
    assert "no whole year of both SE4 prices and solar output" in found.market_value_basis["unpriced"]
