"""Fit a zone's behaviour to the prices of chosen years."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from gridworth.arrays import Floats
from gridworth.market.behaviour import Behaviour, parameters_in_use
from gridworth.market.settlement import mean_output_mw
from gridworth.market.simulation import simulate
from gridworth.market.zone import Neighbour, ZoneYear
from gridworth.parameters import parameters_of

PRIOR_SPREADS = {
    "availability": 0.1,
    "nuclear_availability": 0.1,
    "inflexible_share": 0.15,
    "maintenance": 0.5,
    "cost_factor": 0.1,
    "must_run": 0.15,
    "negative_bid_eur_per_mwh": 30.0,
    "cycling": 0.3,
    "scarcity_eur_per_mwh": 150.0,
    "water_value_factor": 0.3,
    "pumped_share": 0.2,
    "trade_share": 0.1,
    "link_share": 0.2,
    "foreign_price_factor": 0.2,
    "foreign_gas_share": 0.2,
    "trade_spread": 0.3,
    "foreign_demand_effect": 0.5,
    "foreign_wind_effect": 0.3,
    "foreign_solar_effect": 0.3,
}
"""How far each parameter plausibly lies from its typical value: a standard deviation."""
PRICE_ERROR = 0.15
"""An ordinary error in a price, as a share of the year's mean absolute price."""
OUTPUT_ERROR = 0.01
"""An ordinary error in a technology's yearly output, as a share of demand."""
_MAX_STEPS, _PROBE, _ENOUGH = 15, 0.02, 1e-3


@dataclass(frozen=True)
class ObservedYear:
    zone: ZoneYear
    price_eur_per_mwh: Floats
    neighbours: Sequence[Neighbour] = ()
    mean_output_mw: Mapping[str, float] = field(default_factory=dict)
    """Of the dispatchable technologies for which it is known."""


def _softened(errors: Floats) -> Floats:
    """Values whose squares are those of small errors, and grow only in proportion to large ones."""
    return errors * np.sqrt(2 / (np.sqrt(1 + errors**2) + 1))


def _errors(year: ObservedYear, behaviour: Behaviour, price_cap: float) -> Floats:
    clearing = simulate(year.zone, behaviour, year.neighbours, price_cap)
    ordinary = PRICE_ERROR * max(np.abs(year.price_eur_per_mwh).mean(), 1.0)
    errors = _softened((clearing.price_eur_per_mwh - year.price_eur_per_mwh) / ordinary) / np.sqrt(24)
    if not year.mean_output_mw:
        return errors
    modelled = mean_output_mw(clearing)
    missed_mw = np.array([modelled.get(name, 0.0) - mw for name, mw in year.mean_output_mw.items()])
    return np.r_[errors, _softened(missed_mw / (OUTPUT_ERROR * year.zone.demand_mw.mean()))]


def _least_squares(residuals: Callable[[Floats], Floats], low: Floats, high: Floats) -> Floats:
    """Gauss-Newton within bounds, from zero.

    Its long sums avoid BLAS, whose last digits depend on the thread count and would steer the search.
    """
    point = np.zeros(len(low))
    errors = residuals(point)
    for _ in range(_MAX_STEPS):
        probes = np.diag(np.where(point + _PROBE > high, -_PROBE, _PROBE))
        slopes = np.array([(residuals(point + probe) - errors) / probe.sum() for probe in probes])
        downhill = -np.einsum("it,t->i", slopes, errors)
        free = ~(((point <= low) & (downhill < 0)) | ((point >= high) & (downhill > 0)))
        step = np.zeros(len(point))
        step[free] = np.linalg.solve(np.einsum("it,jt->ij", slopes[free], slopes[free]), downhill[free])
        loss = np.square(errors).sum()
        for length in (1, 0.5, 0.2, 0.05):
            trial = (point + length * step).clip(low, high)
            if np.square(trial_errors := residuals(trial)).sum() < loss:
                point, errors = trial, trial_errors
                break
        if np.square(errors).sum() > (1 - _ENOUGH) * loss:
            break
    return point


def calibrate(
    years: Sequence[ObservedYear], given: Mapping[str, float] | None = None, price_cap: float = 4000.0
) -> Behaviour:
    """The most probable behaviour, with the `given` parameters held. The same input gives the same result.

    The loss is a soft absolute error, in which each day's prices and each technology's yearly output count
    as one observation, plus a normal prior about the typical values. The prior keeps what the years say
    little about, such as scarcity, plausible.
    """
    given = given or {}
    names = [name for name in parameters_in_use(bool(years[0].neighbours)) if name not in given]
    declared = {p.name: p for p in parameters_of(Behaviour)}
    typical, lowest, highest = (
        np.array([getattr(declared[name], part) for name in names], dtype=float)
        for part in ("default", "minimum", "maximum")
    )
    spread = np.array([PRIOR_SPREADS[name] for name in names])

    def behaviour(point: Floats) -> Behaviour:
        values = (typical + spread * point).round(6).clip(lowest, highest)
        return Behaviour(**given, **dict(zip(names, values.tolist(), strict=True)))

    def residuals(point: Floats) -> Floats:
        return np.concatenate([*(_errors(year, behaviour(point), price_cap) for year in years), point])

    if not names:
        return Behaviour(**given)
    return behaviour(_least_squares(residuals, (lowest - typical) / spread, (highest - typical) / spread))
