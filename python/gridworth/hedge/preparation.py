"""From history and terms to a hedge whose paths can be drawn."""

from dataclasses import dataclass, replace

import numpy as np

from gridworth.arrays import Floats
from gridworth.errors import InputError
from gridworth.hedge import sampling, scales
from gridworth.hedge.cash_flows import discounting, futures_prices
from gridworth.hedge.history import DAY_H, History, year_days
from gridworth.hedge.inputs import Draws, Rule
from gridworth.hedge.portfolio import Portfolio, build_portfolio
from gridworth.hedge.terms import ForwardCurve, Simulation, Strategy, refuse_too_many_paths

# A spot price this near to a threshold, in EUR/MWh, is at it, however its scale was rounded.
_TIE = 1e-9


@dataclass(frozen=True)
class Hours:
    """Every hour of one path."""

    price_eur_per_mwh: Floats
    futures_price_eur_per_mwh: Floats
    wind_output_mw: Floats
    solar_output_mw: Floats
    surplus_mw: Floats
    support_a_mw: Floats
    support_b_mw: Floats
    charge_mw: Floats
    discharge_mw: Floats
    stored_mwh: Floats


@dataclass(frozen=True)
class Hedge:
    """A strategy that is ready to simulate."""

    strategy: Strategy
    """With the wind share that is used."""
    simulation: Simulation
    curve: ForwardCurve
    portfolio: Portfolio
    capacity_mw: dict[str, float]
    """Contracted `wind` and `solar`."""
    ppa_price_eur_per_mwh: float
    """The expected mean price of the energy bought."""
    monthly_price_scales: Floats
    draws: Draws
    rule: Rule

    def hours(self, path: int) -> Hours:
        """Draw one path again, hour by hour. Paths count from 0."""
        from gridworth.hedge import kernel

        if not 0 <= path < self.simulation.paths:
            raise InputError(f"there is no path {path}: they run from 0 to {self.simulation.paths - 1}.")
        years, stored, buffer = [], self.rule.battery_mwh, kernel.empty_year()
        year_hours = DAY_H * year_days(self.curve.years)
        for year, count in enumerate(year_hours):
            kernel.draw_days(self.draws, path, year, 0, count // DAY_H, buffer)
            stored = kernel.run_battery(self.rule, year, buffer, count, stored)
            years.append([column[:count].copy() for column in buffer])
        hours = kernel.Year(*map(np.concatenate, zip(*years, strict=True)))
        gap, discharge = self.rule.futures_mw - (hours.wind + hours.solar), np.maximum(-hours.flow, 0)
        bought, dear = np.maximum(gap - discharge, 0), hours.spot > self.rule.threshold.repeat(year_hours)
        return Hours(
            price_eur_per_mwh=hours.spot,
            futures_price_eur_per_mwh=futures_prices(self.strategy, self.curve).repeat(year_hours),
            wind_output_mw=hours.wind,
            solar_output_mw=hours.solar,
            surplus_mw=np.maximum(-gap, 0),
            support_a_mw=np.where(dear, 0, bought),
            support_b_mw=np.where(dear, bought, 0),
            charge_mw=np.maximum(hours.flow, 0),
            discharge_mw=discharge,
            stored_mwh=hours.stored,
        )


def _sampler(
    simulation: Simulation, history: History, horizon: range
) -> tuple[Floats, sampling.Pools, sampling.Pools]:
    """The hourly price scales, and the pools of price days and of output days."""
    prices = history.price, history.price_years, history.timezone
    if simulation.sampling == "independent":
        price_pools = sampling.same_month(history.price_years, horizon)
        return (
            scales.hourly_scales(*prices),
            price_pools,
            sampling.same_month(history.production_years, horizon),
        )
    if history.price_years != history.production_years:
        raise InputError("joint sampling needs prices and production of the same years.")
    pools = sampling.same_season(history.price_years, horizon, simulation.season_days)
    return scales.scales_within_years(*prices), pools, pools


def prepare(strategy: Strategy, simulation: Simulation, curve: ForwardCurve, history: History) -> Hedge:
    """Scale the history so that, in expectation, spot meets the curve and output meets `mean_output_mw`."""
    horizon, days = curve.years, year_days(curve.years)
    refuse_too_many_paths(simulation.paths, len(horizon))
    price_scale, price_pools, output_pools = _sampler(simulation, history, horizon)
    level = curve.spot / sampling.expected_by_year(price_scale, price_pools, horizon)

    portfolio = build_portfolio(strategy, history)
    strategy = replace(strategy, wind_share=portfolio.wind_share)
    shares = np.array([strategy.wind_share, 1 - strategy.wind_share])
    factors = np.zeros((2, DAY_H * year_days(history.production_years).sum()))
    for row, technology in zip(factors, ("wind", "solar"), strict=True):
        if technology in portfolio.sources:
            row[:] = portfolio.sources[technology].capacity_factor
    expected = [
        np.average(sampling.expected_by_year(f, output_pools, horizon), weights=days) for f in factors
    ]
    wind_mw, solar_mw = shares * strategy.mean_output_mw / (shares * expected).sum()

    joint = simulation.sampling == "joint"
    draws = Draws(
        seed=simulation.seed,
        first_year=curve.first_year,
        year_start=np.append(0, days.cumsum()),
        joint=joint,
        block_days=simulation.block_days if joint else 1,
        price_pools=price_pools,
        output_pools=output_pools,
        price_scale=price_scale,
        output_mw=np.stack([wind_mw * factors[0], solar_mw * factors[1]], axis=1),
        level=level * sampling.price_level_factors(simulation, horizon),
    )
    futures_price = futures_prices(strategy, curve)
    ppa_price = float(np.average(strategy.ppa_prices, weights=shares * expected))
    rule = Rule(
        futures_mw=float(strategy.futures_mw),
        battery_mwh=float(strategy.battery_mwh),
        battery_mw=float(strategy.battery_mw),
        charge_efficiency=float(strategy.charge_efficiency),
        discharge_efficiency=float(strategy.discharge_efficiency),
        ppa_price=ppa_price - _TIE,
        futures_price=futures_price + _TIE,
        threshold=futures_price + strategy.opportunity_cost_eur_per_mwh + _TIE,
        discount=discounting(strategy, len(horizon))[1:],
    )
    capacity_mw = {"wind": float(wind_mw), "solar": float(solar_mw)}
    by_month = scales.monthly_scales(price_scale, history.price_years, history.timezone)
    return Hedge(strategy, simulation, curve, portfolio, capacity_mw, ppa_price, by_month, draws, rule)
