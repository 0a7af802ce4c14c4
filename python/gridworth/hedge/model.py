"""From history and terms to simulated paths and what they are worth."""

import os
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from functools import cache, partial

import numpy as np

from gridworth.arrays import Floats
from gridworth.errors import InputError
from gridworth.hedge import risk, sampling, scales
from gridworth.hedge.cash_flows import CashFlows, cash_flows, discounting, futures_prices
from gridworth.hedge.frontier import FrontierPoint, frontier, npv_changes, other_volumes
from gridworth.hedge.history import DAY_H, History, year_days
from gridworth.hedge.inputs import Draws, Rule, Totals
from gridworth.hedge.metrics import Metrics, path_metrics
from gridworth.hedge.portfolio import Portfolio, build_portfolio
from gridworth.hedge.terms import ForwardCurve, Simulation, Strategy, refuse_too_many_paths

_PATHS_PER_BATCH = 25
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


@dataclass(frozen=True)
class Outcome:
    """Arrays have one value for each path."""

    npv_eur: Floats
    irr: Floats
    discounted_output_mwh: Floats
    break_even_ppa_price_eur_per_mwh: Floats
    """The one price for wind and solar at which the path's NPV is zero."""
    metrics: Metrics
    cash_flows: CashFlows
    frontier: list[FrontierPoint]

    @property
    def by_path(self) -> dict[str, Floats]:
        names = ("npv_eur", "irr", "break_even_ppa_price_eur_per_mwh")
        return {name: getattr(self, name) for name in names} | vars(self.metrics)

    def summary(self, tail: float = Simulation.cvar_tail) -> dict[str, risk.Distribution]:
        """The distribution of each figure in `by_path`."""
        figures = self.by_path | {"irr": risk.irr_of_all_paths(self.irr, self.npv_eur)}
        return {name: risk.distribution(values, tail) for name, values in figures.items()}

    @property
    def expected_break_even_eur_per_mwh(self) -> float:
        """The PPA price at which the mean NPV is zero."""
        return float(np.average(self.break_even_ppa_price_eur_per_mwh, weights=self.discounted_output_mwh))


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


@cache
def _pool(threads: int) -> ThreadPoolExecutor:
    """Shared by the hedges that run at one time, so that together they keep to `threads`."""
    return ThreadPoolExecutor(threads, thread_name_prefix="paths")


def _run_paths(hedge: Hedge, volumes: Floats, threads: int) -> tuple[Totals, Floats]:
    from gridworth.hedge import kernel

    paths = hedge.simulation.paths
    batches = np.array_split(np.arange(paths), -(-paths // _PATHS_PER_BATCH))
    results = _pool(threads).map(partial(kernel.run_paths, hedge.draws, hedge.rule, volumes), batches)
    totals, battery_value = map(np.concatenate, zip(*results, strict=True))
    return Totals(*np.moveaxis(totals, 2, 0)), battery_value


def simulate(hedge: Hedge, threads: int | None = None) -> Outcome:
    """Run every path, on all cores unless `threads` is given. The result does not depend on it."""
    strategy, curve = hedge.strategy, hedge.curve
    volumes = other_volumes(strategy, hedge.simulation)
    totals, battery_value = _run_paths(hedge, volumes, threads or os.cpu_count() or 1)

    flows, factors = cash_flows(strategy, curve, totals), discounting(strategy, len(curve.years))
    net = flows.net_eur
    npv = risk.present_values(net, factors)
    output_mwh = risk.present_values(totals.wind_mwh + totals.solar_mwh, factors[1:])
    changes = npv_changes(strategy, curve, totals, volumes, battery_value)
    npv_by_volume = {strategy.futures_mw: npv} | {volume: npv + change for volume, change in changes.items()}
    return Outcome(
        npv_eur=npv,
        irr=risk.internal_rates(net),
        discounted_output_mwh=output_mwh,
        # The hourly rule never looks at the PPA price, so the NPV is linear in it.
        break_even_ppa_price_eur_per_mwh=(npv + risk.present_values(flows.ppa_cost_eur, factors))
        / output_mwh,
        metrics=path_metrics(totals, DAY_H * int(year_days(curve.years).sum())),
        cash_flows=flows,
        frontier=frontier(npv_by_volume, hedge.simulation) if changes else [],
    )
