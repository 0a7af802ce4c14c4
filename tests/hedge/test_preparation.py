import numpy as np
import pandas as pd
import pytest
from scipy.optimize import minimize

from gridworth.errors import InputError
from gridworth.hedge.portfolio import baseload_wind_share, fit_cosine, min_variance_weights
from gridworth.hedge.scales import hourly_scales, monthly_scales, scales_within_years
from support.hedges import HOURS, YEARS, hedge, history

ZONE = "Europe/Brussels"
CLOCK = pd.date_range("2019", "2021", freq="h", tz=ZONE, inclusive="left")
MONTHS = np.arange(1, 13)


def test_scales_follow_the_market_calendar():
    price = pd.Series(history().price * np.where(CLOCK.year == 2019, 1, 3), CLOCK)
    months = price.groupby(CLOCK.month).mean() / price.mean()
    hours = (
        price / price.groupby([CLOCK.year, CLOCK.month]).transform("mean") * months[CLOCK.month].to_numpy()
    )
    years = price / price.groupby(CLOCK.year).transform("mean")
    for scales, expected in ((monthly_scales, months), (hourly_scales, hours), (scales_within_years, years)):
        np.testing.assert_allclose(scales(price.to_numpy(), YEARS, ZONE), expected, rtol=1e-12)


def test_a_month_whose_prices_cancel_is_refused_by_name():
    price = history().price.copy()
    may = (CLOCK.year == 2020) & (CLOCK.month == 5)
    price[may] -= price[may].mean() - 0.5
    with pytest.raises(InputError, match=r"mean price of May 2020 is 0\.50"):
        hourly_scales(price, YEARS, ZONE)


def test_the_fit_recovers_table_4_and_gives_the_shares_of_table_5():
    solar = fit_cosine(0.0833 - 0.0767 * np.cos(MONTHS * np.pi / 6), shifted=False)
    wind = fit_cosine(0.0833 + 0.0079 * np.cos((MONTHS - 0.0359) * np.pi / 6), shifted=True)
    assert (solar.mean, solar.amplitude, solar.phase) == pytest.approx((0.0833, -0.0767, 0))
    assert (wind.mean, wind.amplitude, wind.phase) == pytest.approx((0.0833, 0.0079, -0.0359))
    # Table 4 rounds C4 to two digits; its C of 9.674 is the unrounded ratio.
    assert baseload_wind_share(0.0767 / 9.674, -0.0767, 0.567, 0.163) == pytest.approx(0.735, abs=0.001)


@pytest.mark.parametrize("seed", range(4))
def test_the_fit_is_least_squares(seed):
    yields = np.random.default_rng(seed).dirichlet(np.ones(12))
    basis = np.stack([np.ones(12), np.cos(MONTHS * np.pi / 6), np.sin(MONTHS * np.pi / 6)], axis=1)
    for shifted, columns in ((False, basis[:, :2]), (True, basis)):
        expected = columns @ np.linalg.lstsq(columns, yields)[0]
        assert fit_cosine(yields, shifted=shifted).values == pytest.approx(expected)


@pytest.mark.parametrize("hemisphere", [1, -1])
def test_the_baseload_mix_is_flat_over_the_months(hemisphere):
    winter = hemisphere * np.cos(CLOCK.month.to_numpy() * np.pi / 6)
    past = history(wind=0.4 + 0.05 * winter, solar=0.12 - 0.1 * winter, timezone=ZONE)
    prepared = hedge(past=past, mix="baseload")
    hours = prepared.hours(0)
    assert prepared.strategy.wind_share == pytest.approx(2 / 3, abs=0.002)
    assert hours.wind_output_mw + hours.solar_output_mw == pytest.approx(10, abs=0.02)
    assert hedge(past=past).strategy.wind_share == 0.735


@pytest.mark.parametrize(("wind", "solar", "share"), [(-0.01, -0.07, 1), (0, -0.07, 1), (0.05, 0.01, 0)])
def test_where_the_seasons_cannot_cancel_the_flatter_technology_stands_alone(wind, solar, share):
    assert baseload_wind_share(wind, solar, 0.3, 0.1) == share


def test_site_weights_give_the_least_variance_for_the_mean_output():
    random = np.random.default_rng(1)
    shared = random.random(2000)
    sites = np.array(
        [
            size * (shared + noise * random.random(2000))
            for size, noise in [(0.3, 1), (0.5, 2), (0.1, 1.5), (0.4, 0)]
        ]
    )

    def spread(weights):
        return (weights @ sites).std() / (weights @ sites).mean()

    searched = minimize(spread, np.full(4, 0.25), bounds=[(0, 1)] * 4, method="SLSQP", tol=1e-14).x
    assert min_variance_weights(sites) == pytest.approx(searched / searched.sum(), abs=1e-4)
    assert min_variance_weights(sites)[3] == 0


def test_a_dead_site_gets_no_weight_and_a_twin_does_no_harm():
    wind = history().wind
    past = history(wind=np.stack([wind, np.zeros(HOURS), wind, np.roll(wind, 500)]))
    weights = hedge(past=past).portfolio.sources["wind"].weights
    assert (weights[0] + weights[2], weights[1], weights[3]) == pytest.approx((0.5, 0, 0.5))
    assert hedge(past=past, site_weights="equal").portfolio.sources["wind"].weights.tolist() == [0.25] * 4


def test_wind_alone_needs_no_solar_profile():
    prepared = hedge(past=history(solar=None), wind_share=1)
    assert prepared.capacity_mw == pytest.approx({"wind": 10 / history().wind.mean(), "solar": 0}, rel=0.002)
