"""The hourly rule and the money, against plain Python and by hand."""

import numpy as np
import pytest

from gridworth.finance import present_value
from gridworth.hedge import ForwardCurve, kernel, simulate
from support.hedges import HOURS, hedge, history
from support.literal_hedge import literal_path

CASES = {
    "defaults": {},
    "thesis": {"sampling": "independent", "convention": "thesis"},
    "losses": {"charge_efficiency": 0.9, "discharge_efficiency": 0.8, "battery_mwh": 30, "battery_mw": 4},
    "no_battery": {"battery_mwh": 0, "wind_share": 1, "futures_mw": 7},
    "everything": {
        "risk_premium": 0.05,
        "price_level_volatility": 0.3,
        "opportunity_cost_eur_per_mwh": -5,
        "mean_output_mw": 12,
        "mix": "baseload",
        "discount_rate": 0.12,
        "battery_residual_share": 0.3,
    },
}


@pytest.mark.parametrize("case", CASES)
def test_the_fast_rule_agrees_with_plain_python(case):
    prepared, path = hedge(**CASES[case]), 5
    outcome, fast = simulate(prepared), prepared.hours(path)
    drawn = [
        series.tolist() for series in (fast.price_eur_per_mwh, fast.wind_output_mw, fast.solar_output_mw)
    ]
    hours, flows, npv, metrics = literal_path(
        prepared.strategy, prepared.curve, *drawn, prepared.ppa_price_eur_per_mwh
    )
    assert min(drawn[0]) < 0
    for name in hours[0]:
        found = fast.stored_mwh if name == "stored" else getattr(fast, f"{name}_mw")
        np.testing.assert_allclose(found, [hour[name] for hour in hours], atol=1e-9, err_msg=name)
    assert outcome.cash_flows.net_eur[path] == pytest.approx(flows, abs=1e-3)
    assert outcome.npv_eur[path] == pytest.approx(npv, abs=1e-3)
    assert {name: values[path] for name, values in vars(outcome.metrics).items()} == pytest.approx(
        metrics, rel=1e-9, nan_ok=True
    )


def test_six_hours_by_hand():
    """Futures at 72 plus 10 make the threshold 82. The battery holds 6 MWh and moves 4 MW."""
    rule, hours = hedge(battery_mwh=6, battery_mw=4, futures_mw=10).rule, kernel.empty_year()
    hours.spot[:6] = 100, 100, 100, 82, 82.01, -5
    hours.wind[:6] = 3, 12, 0, 2, 9, 15
    hours.solar[:6] = 0
    assert kernel.run_battery(rule, 0, hours, 6, 6.0) == 6
    assert hours.flow[:6].tolist() == [-4, 0, -2, 4, -1, 3]
    assert hours.stored[:6].tolist() == [2, 2, 0, 4, 3, 6]


@pytest.mark.parametrize("sampling", ["joint", "independent"])
def test_flat_prices_and_output_give_the_annuity(sampling):
    flat = history(price=np.full(HOURS, 33.3), wind=np.full(HOURS, 0.4), solar=np.full(HOURS, 0.2))
    terms = {"wind_share": 0.5, "wind_price_eur_per_mwh": 45, "solar_price_eur_per_mwh": 60}
    prepared = hedge(ForwardCurve.of(2025, [60] * 3, 10), flat, sampling=sampling, battery_mwh=0, **terms)
    outcome = simulate(prepared)
    margin, profit = 87_600 * (0.2804 * 60 + 1.2993 * 10), 87_600 * (70 - 50)
    flows = [-margin, profit, profit, profit + margin]
    assert prepared.capacity_mw == pytest.approx({"wind": 50 / 3, "solar": 50 / 3})
    assert prepared.ppa_price_eur_per_mwh == pytest.approx(50)
    assert outcome.npv_eur == pytest.approx(present_value(flows, 0.09))
    assert outcome.irr == pytest.approx(profit / margin)
    assert outcome.metrics.share_hours_above_futures.max() == 0
    assert np.isnan(outcome.metrics.share_deficit_battery).all()


def test_a_risk_premium_leaves_spot_alone():
    plain, premium = hedge().hours(0), hedge(risk_premium=0.05).hours(0)
    assert (premium.price_eur_per_mwh == plain.price_eur_per_mwh).all()
    assert premium.futures_price_eur_per_mwh == pytest.approx(1.05 * plain.futures_price_eur_per_mwh)


@pytest.mark.parametrize("convention", ["standard", "thesis"])
def test_the_npv_is_zero_at_the_break_even_price(convention):
    def at(price):
        prices = {"wind_price_eur_per_mwh": price, "solar_price_eur_per_mwh": price}
        return simulate(hedge(convention=convention, **prices)).npv_eur

    outcome = simulate(hedge(convention=convention))
    assert at(outcome.expected_break_even_eur_per_mwh).mean() == pytest.approx(0, abs=0.01)
    assert at(outcome.break_even_ppa_price_eur_per_mwh[3])[3] == pytest.approx(0, abs=0.01)
