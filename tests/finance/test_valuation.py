import numpy as np
import pytest

from gridworth.finance import (
    Asset,
    FinanceTerms,
    Run,
    internal_rate,
    payback_years,
    present_value,
    value_plant,
)
from gridworth.finance.tax import depreciation, income_tax


def test_wacc_is_that_of_the_papers_table_7():
    assert FinanceTerms().nominal_wacc == pytest.approx(0.071424)
    assert FinanceTerms.for_country("SE").nominal_wacc == pytest.approx(0.065789, abs=1e-6)
    assert FinanceTerms().real_wacc == pytest.approx(0.050, abs=5e-4)
    assert FinanceTerms(unlevered_beta=0.53).cost_of_equity == pytest.approx(0.0282 + 1.52 * 0.062, abs=1e-4)


def test_a_two_year_plant_by_hand():
    terms = FinanceTerms(
        lifetime_years=2,
        wacc=0.1,
        inflation=0.1,
        escalation=0,
        tax_rate=0.25,
        max_depreciation_rate=1,
        wind_capex_eur_per_mw=1000,
        wind_fixed_om_eur_per_mw=100,
        wind_variable_om_eur_per_mwh=0,
        wind_degradation=0.1,
    )
    value = value_plant(Asset(runs=(Run(revenue_eur=1000, wind_mwh=10),), wind_mw=1), terms)
    first, second = 890 - 0.25 * 390, 779 - 0.25 * 279
    np.testing.assert_allclose(value.cash_flows.free_cash_flow_eur, [-1000, first, second])
    assert value.npv_eur == pytest.approx(-1000 + first / 1.1 + second / 1.21)
    assert value.lcoe_eur_per_mwh == pytest.approx(1200 / 19)
    assert value.lroe_eur_per_mwh == pytest.approx((1000 / 1.1 + 900 / 1.21) / 19)
    assert value.payback_years == pytest.approx(1 + (1000 - first) / second)


def test_a_battery_alone_keeps_its_revenue_and_has_no_lcoe():
    value = value_plant(
        Asset(runs=(Run(revenue_eur=100),), battery_mwh=1), FinanceTerms(escalation=0, inflation=0)
    )
    assert value.cash_flows.revenue_eur.tolist() == [0] + [100] * 25
    assert value.cash_flows.investment_eur[[0, 16]].tolist() == [296_000, 206_000]
    assert value.lcoe_eur_per_mwh is None


def test_a_late_investment_depreciates_at_the_capped_rate():
    assert depreciation(np.array([0, 0, 100.0, 0, 0]), 0.2, 4).tolist() == [0, 0, 0, 20, 20]


@pytest.mark.parametrize(
    ("carry_years", "tax"),
    [
        (None, [0, -50, -20, 15, 25, -5, 100]),
        (np.inf, [0, 0, 0, 0, 0, 0, 65]),
        (2, [0, 0, 0, 0, 5, 0, 95]),
        (0, [0, 0, 0, 15, 25, 0, 100]),
    ],
)
def test_losses_are_credited_or_carried_until_they_expire(carry_years, tax):
    assert income_tax(np.array([0, -100, -40, 30, 50, -10, 200.0]), 0.5, carry_years).tolist() == tax


def test_several_internal_rates_are_flagged():
    irr = internal_rate([-50, -100, 600, 300, -100])
    assert irr.status == "multiple"
    assert irr.roots == pytest.approx((-0.7689, 1.8544), abs=1e-4)
    assert irr.rate == irr.roots[1]
    assert "-76.89%" in irr.note


@pytest.mark.parametrize(
    ("flows", "reason"),
    [
        ([-1, -1], "positive cash flow"),
        ([0, 5], "negative cash flow"),
        ([-10, 5, -10], "every discount rate"),
    ],
)
def test_no_internal_rate_has_a_reason(flows, reason):
    irr = internal_rate(flows)
    assert (irr.rate, irr.status) == (None, "none")
    assert reason in irr.note


@pytest.mark.parametrize("seed", range(20))
def test_the_internal_rate_zeroes_the_present_value(seed):
    flows = np.append(-1e8, np.random.default_rng(seed).uniform(0, 4e6 * (seed + 1), 40))
    irr = internal_rate(flows)
    assert irr.status == "unique"
    assert present_value(flows, irr.rate) == pytest.approx(0, abs=0.1)


def test_payback_waits_for_a_reinvestment_to_be_repaid():
    assert payback_years([-10, 12, -6, 8]) == 2.5
    assert payback_years([-10, 3]) is None
