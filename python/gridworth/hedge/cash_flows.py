"""Yearly cash flows by item: the thesis's section 5.2.6 and Table 9."""

from dataclasses import dataclass

import numpy as np

from gridworth.arrays import Floats
from gridworth.finance.returns import discount_factors
from gridworth.hedge.history import DAY_H, year_days
from gridworth.hedge.inputs import Totals
from gridworth.hedge.terms import ForwardCurve, Strategy


@dataclass(frozen=True)
class CashFlows:
    """EUR by path and year, from year 0; an item that no path changes has one row. Costs are positive."""

    futures_revenue_eur: Floats
    """The futures volume at the futures price: its sale at spot plus the settlement."""
    surplus_revenue_eur: Floats
    margin_returned_eur: Floats
    residual_value_eur: Floats
    ppa_cost_eur: Floats
    support_a_cost_eur: Floats
    support_b_cost_eur: Floats
    charging_cost_eur: Floats
    margin_posted_eur: Floats
    investment_eur: Floats

    @property
    def net_eur(self) -> Floats:
        revenue = self.futures_revenue_eur + self.surplus_revenue_eur + self.residual_value_eur
        purchases = self.support_a_cost_eur + self.support_b_cost_eur + self.charging_cost_eur
        margin = self.margin_returned_eur - self.margin_posted_eur
        return revenue + margin - self.ppa_cost_eur - purchases - self.investment_eur


def discounting(strategy: Strategy, years: int) -> Floats:
    """The factors of years 0 to `years`. Excel's NPV, and so the thesis, discounts year 0 as well."""
    factors = discount_factors(strategy.discount_rate, years + 2)
    return factors[1:] if strategy.convention == "thesis" else factors[:-1]


def futures_prices(strategy: Strategy, curve: ForwardCurve) -> Floats:
    return (1 + strategy.risk_premium) * (curve.future + curve.epad)


def margins(strategy: Strategy, curve: ForwardCurve, futures_mw: float) -> Floats:
    """The initial margin on each year's contracts. It is posted the year before and returned at expiry."""
    per_mwh = strategy.future_margin * np.abs(curve.future) + strategy.epad_margin * np.abs(curve.epad)
    volume = min(futures_mw, 1.0) if strategy.convention == "thesis" else futures_mw
    return volume * DAY_H * year_days(curve.years) * (1 + strategy.risk_premium) * per_mwh


def _after_year_0(yearly: Floats) -> Floats:
    return np.pad(np.atleast_2d(yearly), ((0, 0), (1, 0)))


def cash_flows(strategy: Strategy, curve: ForwardCurve, totals: Totals) -> CashFlows:
    wind_price, solar_price = strategy.ppa_prices
    futures_mwh = strategy.futures_mw * DAY_H * year_days(curve.years)
    margin = _after_year_0(margins(strategy, curve, strategy.futures_mw))
    investment, residual = np.zeros_like(margin), np.zeros_like(margin)
    investment[0, 0] = strategy.battery_mwh * strategy.battery_cost_eur_per_mwh
    residual[0, -1] = strategy.battery_residual_share * investment[0, 0]
    return CashFlows(
        futures_revenue_eur=_after_year_0(futures_mwh * futures_prices(strategy, curve)),
        surplus_revenue_eur=_after_year_0(totals.surplus_eur),
        margin_returned_eur=margin,
        residual_value_eur=residual,
        ppa_cost_eur=_after_year_0(wind_price * totals.wind_mwh + solar_price * totals.solar_mwh),
        support_a_cost_eur=_after_year_0(totals.support_a_eur),
        support_b_cost_eur=_after_year_0(totals.support_b_eur),
        charging_cost_eur=_after_year_0(totals.charged_eur),
        margin_posted_eur=np.roll(margin, -1, axis=1),
        investment_eur=investment,
    )
