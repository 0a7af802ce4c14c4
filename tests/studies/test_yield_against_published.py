import pandas as pd
import pytest

from support.workspaces import query, shared, value, write


def test_the_six_swedish_parks(demo):
    found = query(demo, "from mart_project_lcoe where case_id like 'swedish_park_%' order by case_id")
    published = [49.39, 27.37, 39.95, 47.65, 32.93, 47.43]
    assert found.lcoe_eur_per_mwh.tolist() == pytest.approx(published, abs=0.02)
    assert found.margin_eur_per_mwh.notna().all()


def test_the_demo_shows_cannibalisation_and_a_plant_on_modelled_profiles(demo):
    monthly = (
        "from mart_market_value where zone = 'SE4' and technology = 'wind_onshore' and month is not null"
    )
    assert value(demo, f"select corr(market_share, market_value_eur_per_mwh) {monthly}") < -0.3
    plant = query(demo, "from mart_plant_case where case_id = 'visby_from_weather'").iloc[0]
    years = query(demo, "from mart_site_yield_year where site = 'visby' and year = 2023").set_index(
        "technology"
    )
    assert set(years.source) == {"modelled"}
    assert plant.wind_mwh == pytest.approx(plant.wind_mw * years.yield_mwh_per_mw["wind"])


def test_market_values_match_the_published_ones(real):
    expected = pd.read_csv(shared("real/expected/market_values.csv"), dtype={"month": "Int32"})
    found = query(real, "from mart_market_value").astype({"month": "Int32"})
    both = expected.merge(found, on=["zone", "technology", "year", "month"], suffixes=("_published", ""))
    assert len(both) == len(expected) == 36
    error = (both.market_value_eur_per_mwh - both.market_value_eur_per_mwh_published).abs()
    assert (error <= both.tolerance).all()


@pytest.mark.parametrize("site", ["turku", "kalmar", "linkoping"])
def test_nordic_weather_becomes_profiles(real, site):
    hours = query(real, "from fct_profile_hourly where site = ?", site)
    assert set(hours.source) == {"modelled"}
    assert hours.capacity_factor.between(0, 1).all()
    by_technology = hours.groupby("technology").capacity_factor
    assert by_technology.size().to_dict() == {"solar": 8759, "wind": 8759}
    # Swedish parks report 910 to 1036 MWh/MW with row shading (Lindahl et al. 2022, section 3.1.2).
    assert 900 < by_technology.sum()["solar"] < 1200
    assert 0.3 < by_technology.mean()["wind"] < 0.5
    by_month = query(real, "from mart_site_correlation where site = ? and resolution = 'month'", site)
    assert by_month.correlation[0] < -0.3


def test_kelmarsh_calibrated_on_odd_months_and_judged_on_even_ones(tmp_path, quick_build):
    measured = pd.read_csv(shared("real/expected/kelmarsh_measured.csv"), parse_dates=["ts_utc"])
    measured.columns = ["ts_utc", "capacity_factor"]
    files = {
        "data/weather.parquet": pd.read_parquet(shared("real/data/weather.parquet")).query(
            "site == 'kelmarsh'"
        ),
        "data/measured.csv": measured.assign(site="scada", technology="wind"),
        "scenarios/sites.csv": "site,zone,turbine,hub_height_m,measured_site,calibration_months\n"
        "kelmarsh,GB,MM92/2050,75,scada,odd\n",
    }
    quick_build(write(tmp_path, files))

    even = query(tmp_path, "from fct_profile_hourly where site = 'kelmarsh' and month % 2 = 0")
    both = even.merge(measured.dropna(), on="ts_utc", suffixes=("", "_measured"))
    error = both.capacity_factor - both.capacity_factor_measured
    assert len(error) > 4000
    assert abs(error.mean()) < 0.01
    assert (error**2).mean() ** 0.5 < 0.11
    judged = query(tmp_path, "from mart_site_calibration where months = 'held_out'").iloc[0]
    error = both.capacity_factor - both.capacity_factor_measured.clip(lower=0)  # as the warehouse holds it
    assert (judged.bias, judged.rmse) == pytest.approx((error.mean(), (error**2).mean() ** 0.5))
