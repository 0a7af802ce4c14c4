"""Returns of many paths at once, and the summary of their distribution."""

from dataclasses import dataclass

import numpy as np

from gridworth.arrays import Floats
from gridworth.finance.returns import internal_rate

# The logarithm of 1 + rate is searched between minus and plus this, in 60 halvings.
_LOG_RATE_LIMIT = 15.0


def present_values(flows: Floats, factors: Floats) -> Floats:
    """Summed without BLAS, whose rounding depends on the number of rows and threads."""
    return (flows * factors).sum(axis=-1)


def internal_rates(flows: Floats) -> Floats:
    """`internal_rate` of each row, or NaN.

    Outlays followed by returns have exactly one rate (Descartes' rule of signs). Such rows, which are
    nearly all, are bisected together.
    """
    years, outlay, income = np.arange(flows.shape[1]), flows < 0, flows > 0
    both = outlay.any(axis=1) & income.any(axis=1)
    plain = both & ((outlay * years).max(axis=1) < income.argmax(axis=1))
    columns = flows[plain].T[::-1]
    logarithm, step = np.zeros(columns.shape[1]), _LOG_RATE_LIMIT
    for _ in range(60):
        step /= 2
        logarithm += step * np.sign(np.polyval(columns, np.exp(-logarithm)))
    rates = np.full(len(flows), np.nan)
    rates[plain] = np.expm1(logarithm)
    for row in np.flatnonzero(both & ~plain):
        rates[row] = internal_rate(flows[row]).rate
    return rates


def cvar(values: Floats, tail: float) -> float:
    """The mean of the lowest `tail` share of values; the one on the boundary counts in part."""
    weights = np.clip(tail * len(values) - np.arange(len(values)), 0, 1)
    worst = np.count_nonzero(weights)
    return float(np.average(np.sort(values)[:worst], weights=weights[:worst]))


@dataclass(frozen=True)
class Distribution:
    """NaN where a figure does not exist."""

    mean: float
    std: float
    standard_error: float
    """Of the mean, from the number of paths."""
    p5: float
    p50: float
    p95: float
    cvar: float


def distribution(values: Floats, tail: float, ranked: Floats | None = None) -> Distribution:
    """Mean and spread of the values that exist; quantiles and CVaR of `ranked`, if that is given."""
    known, ranked = values[~np.isnan(values)], values if ranked is None else ranked
    mean = known.mean() if len(known) else np.nan
    std = known.std(ddof=1) if len(known) > 1 else np.nan
    with np.errstate(invalid="ignore"):
        quantiles = np.quantile(ranked, [0.05, 0.5, 0.95])
    figures = mean, std, std / np.sqrt(max(len(known), 1)), *quantiles, cvar(ranked, tail)
    return Distribution(*(float(figure) if np.isfinite(figure) else np.nan for figure in figures))


def irr_distribution(irr: Floats, npv: Floats, tail: float) -> Distribution:
    """A path without an IRR loses at every rate or gains at every rate.

    Leaving it out would hide the worst paths, so it ranks as -100 %, or else above all others.
    """
    if np.isnan(irr).all():
        return distribution(irr, tail)
    return distribution(irr, tail, np.where(np.isnan(irr), np.where(npv < 0, -1.0, np.inf), irr))
