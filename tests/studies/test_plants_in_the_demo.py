import numpy as np
import pytest

from gridworth.finance import revalue
from support.workspaces import query


@pytest.fixture(scope="module")
def cases(demo):
    return query(demo, "from mart_plant_case").set_index("case_id", drop=False)


def test_revaluing_with_no_change_gives_every_cases_own_figures(demo, cases):
    curves = query(demo, "from fct_revenue_curve")
    for _, case in cases.iterrows():
        assert revalue(case, curves).npv_eur == pytest.approx(case.npv_eur, abs=1e-3), case.case_id


def test_every_break_even_price_zeroes_the_npv(demo, cases):
    curves = query(demo, "from fct_revenue_curve")
    contracted = cases[cases.break_even_price_eur_per_mwh > 0]
    assert set(contracted.contract) == {"baseload", "monthly_baseload", "pay_as_produced", "floor", "cfd"}
    for _, case in contracted.iterrows():
        value = revalue(case, curves, contract_price_eur_per_mwh=case.break_even_price_eur_per_mwh)
        assert value.npv_eur == pytest.approx(0, abs=1), case.case_id


def test_the_papers_54_cases_are_there(cases):
    paper = cases[cases.case_id.str.fullmatch(r"[a-z]+_(hybrid|wind|solar)_(spot|baseload|pay_as_produced)")]
    assert paper.groupby("site").size().tolist() == [9] * 6


def test_a_farm_on_a_market_case_has_the_prices_and_the_weather_of_each_modelled_hour(demo):
    found = query(
        demo,
        """
        select count(*) as hours, count(distinct plant.year) as years,
            max(abs(plant.price_eur_per_mwh - market.price_eur_per_mwh)) as price_error,
            max(abs(plant.available_mw - 15 * profile.capacity_factor)) as output_error
        from fct_dispatch_hourly as plant
        join fct_model_price_hourly as market using (ts_utc)
        join fct_profile_hourly as profile on profile.ts_utc = market.weather_ts_utc
        where plant.case_id = 'de_wind_b_co2_18_spot' and market.case_id = 'scenario_b[co2_eur_per_t=18]'
            and profile.site = 'de_wind' and profile.technology = 'wind'
        """,
    )
    assert found.iloc[0].tolist() == pytest.approx([22 * 8760 + 6 * 24, 22, 0, 0])


def test_a_floors_lroe_follows_from_the_modelled_prices_in_sql(demo, cases):
    years = query(
        demo,
        """
        select sum(capacity_factor * greatest(price_eur_per_mwh, 45)) as revenue,
            sum(capacity_factor) as energy
        from fct_model_price_hourly as market
        join fct_profile_hourly as profile on profile.ts_utc = market.weather_ts_utc
        where case_id = 'scenario_a[co2_eur_per_t=18]' and site = 'de_wind' and technology = 'wind'
        group by market.year order by market.year
        """,
    )
    weight = (0.9935 * 1.02 / 1.05) ** np.arange(22)
    lroe = cases.lroe_eur_per_mwh["de_wind_a_co2_18_floor[contract_price_eur_per_mwh=45]"]
    assert lroe == pytest.approx((weight @ years.revenue) / (weight @ years.energy))


def test_a_growing_fleet_cannibalises_the_farm(demo):
    rates = query(
        demo, "from mart_plant_year where case_id = 'de_wind_a_co2_18_spot' order by year"
    ).capture_rate
    assert rates.iloc[-1] < rates.iloc[0] < 1
