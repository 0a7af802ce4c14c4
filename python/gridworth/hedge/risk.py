"""Returns of many paths at once, and the summary of their distribution."""

from dataclasses import dataclass, fields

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

    All rows are bisected together. A rate at which the running present value stays negative until the last
    year is the only one (Soper's condition). The few rows that fail it are solved one by one.
    """
    logarithm, step = np.zeros(len(flows)), _LOG_RATE_LIMIT
    with np.errstate(over="ignore", invalid="ignore"):
        for _ in range(60):
            step /= 2
            logarithm += step * np.sign(np.polyval(flows.T[::-1], np.exp(-logarithm)))
        running = (flows * np.exp(-np.outer(logarithm, np.arange(flows.shape[1])))).cumsum(axis=1)
        is_root = np.abs(running[:, -1]) < 1e-9 * np.abs(running).max(axis=1)
    only = is_root & (running[:, :-1] < 0).all(axis=1)
    rates = np.where(only, np.expm1(logarithm), np.nan)
    for row in np.flatnonzero(~only & (flows < 0).any(axis=1) & (flows > 0).any(axis=1)):
        rates[row] = internal_rate(flows[row]).rate
    return rates


def cvar(values: Floats, tail: float) -> float:
    """The mean of the lowest `tail` share of values; the one on the boundary counts in part."""
    weights = np.clip(tail * len(values) - np.arange(len(values)), 0, 1)
    worst = np.count_nonzero(weights)
    return float((np.sort(values)[:worst] * (weights[:worst] / weights.sum())).sum())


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


def distribution(values: Floats, tail: float) -> Distribution:
    """Of the values that are not NaN."""
    known = values[~np.isnan(values)]
    if not len(known):
        return Distribution(*[np.nan] * len(fields(Distribution)))
    with np.errstate(invalid="ignore"):
        std = known.std(ddof=1) if len(known) > 1 else np.nan
        quantiles = np.quantile(known, [0.05, 0.5, 0.95])
    figures = known.mean(), std, std / np.sqrt(len(known)), *quantiles, cvar(known, tail)
    return Distribution(*(float(figure) if np.isfinite(figure) else np.nan for figure in figures))


def irr_of_all_paths(irr: Floats, npv: Floats) -> Floats:
    """A path without an IRR loses at every rate or gains at every rate.

    Leaving it out would flatter the rest, so it counts as -100 % or as infinite, unless no path has a rate.
    """
    return irr if np.isnan(irr).all() else np.where(np.isnan(irr), np.where(npv < 0, -1.0, np.inf), irr)
