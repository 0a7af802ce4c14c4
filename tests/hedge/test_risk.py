import numpy as np
import pytest

from gridworth.finance import internal_rate
from gridworth.hedge import simulate
from gridworth.hedge.risk import cvar, distribution, internal_rates, irr_of_all_paths
from support.hedges import HOURS, hedge, history


def test_the_rates_of_many_rows_are_those_of_each_row_alone():
    random = np.random.default_rng(0)
    flows = random.normal(0.3, 1, (600, 8)) * (random.random((600, 8)) > 0.15)
    flows[:300, 0] = -random.exponential(3, 300)
    flows[:4] = np.outer([1, -1, 0, 1], np.ones(8))
    flows[3, 0] = -1e-9
    expected = np.array([internal_rate(row).rate for row in flows], dtype=float)
    assert 50 < np.isnan(expected).sum() < 300
    np.testing.assert_allclose(internal_rates(flows), expected, rtol=1e-7, atol=1e-9)


@pytest.mark.parametrize(("tail", "expected"), [(0.2, 1.5), (0.25, (1 + 2 + 1.5) / 2.5), (0.01, 1)])
def test_cvar_is_the_mean_of_the_worst_share(tail, expected):
    assert cvar(np.arange(10.0, 0, -1), tail) == pytest.approx(expected)


def test_the_distribution_of_a_hundred_and_one_numbers():
    found, std = distribution(np.arange(101.0), 0.05), np.sqrt(101 * 102 / 12)
    assert (found.mean, found.p5, found.p50, found.p95) == (50, 5, 50, 95)
    assert (found.std, found.standard_error) == pytest.approx((std, std / np.sqrt(101)))


def test_one_path_has_no_spread():
    found = distribution(np.array([3.0]), 0.05)
    assert (found.mean, found.p5, found.cvar) == (3, 3, 3)
    assert np.isnan([found.std, found.standard_error]).all()


def test_paths_without_a_rate_are_not_left_out():
    irr, npv = np.array([np.nan] * 10 + [0.1] * 80 + [np.nan] * 10), np.arange(100.0) - 50
    found = distribution(irr_of_all_paths(irr, npv), 0.05)
    assert (found.p5, found.p50, found.cvar) == pytest.approx((-1, 0.1, -1))
    assert np.isnan([found.mean, found.p95]).all()
    assert distribution(irr_of_all_paths(irr[:20], npv[:20]), 0.05).mean == pytest.approx(-0.45)
    assert np.isnan(distribution(irr_of_all_paths(irr[:10], npv[:10]), 0.05).mean)


@pytest.mark.parametrize(
    "terms",
    [
        {"convention": "thesis", "sampling": "independent", "risk_premium": 0.03},
        {"charge_efficiency": 0.9, "discharge_efficiency": 0.85, "price_level_volatility": 0.2},
        {"battery_mwh": 0, "futures_mw": 0},
    ],
)
def test_each_frontier_point_is_the_case_simulated_at_that_volume(terms):
    frontier = simulate(hedge(paths=40, frontier_points=4, frontier_max_mw=18, **terms)).frontier
    assert {point.futures_mw for point in frontier} == {0, 6, 12, 18, terms.get("futures_mw", 10)}
    for point in frontier:
        npv = simulate(hedge(paths=40, **terms | {"futures_mw": point.futures_mw})).npv_eur
        assert vars(point.npv_eur) == pytest.approx(vars(distribution(npv, 0.05)), abs=0.01)
        assert point.loss_probability == (npv < 0).mean()


def test_firm_output_is_best_hedged_in_full_and_a_gambler_pays_no_margin():
    firm = history(wind=np.full(HOURS, 0.5))
    terms = {"wind_share": 1, "battery_mwh": 0, "price_level_volatility": 0.2, "futures_mw": 3, "paths": 400}
    careful, neutral = (
        simulate(hedge(past=firm, frontier_points=16, risk_aversion=aversion, **terms)).frontier
        for aversion in (1, 0)
    )
    (best,) = (point for point in careful if point.is_best)
    assert (best.futures_mw, best.npv_eur.std) == pytest.approx((10, 0), abs=1e-3)
    assert [point.futures_mw for point in careful if point.is_efficient] == list(range(11))
    assert [point.futures_mw for point in neutral if point.is_best] == [0]
