"""What each simulated day may be drawn from, and the yearly price levels.

Both samplers are tables of candidate days. The draws themselves are made in `kernel`.
"""

from typing import NamedTuple

import numpy as np

from gridworth.arrays import Floats, Ints
from gridworth.hedge.history import DAY_H, mean_by, month_of_day, year_days
from gridworth.hedge.terms import Simulation


class Pools(NamedTuple):
    """Simulated day `d` is one of the historical days `days[first[d] : first[d] + size[d]]`."""

    days: Ints
    first: Ints
    size: Ints


def same_month(history: range, horizon: range) -> Pools:
    """Any day of the same calendar month (sections 5.2.2 and 5.2.3)."""
    months, wanted = month_of_day(history), month_of_day(horizon)
    counts = np.bincount(months)
    return Pools(np.argsort(months, kind="stable"), (counts.cumsum() - counts)[wanted], counts[wanted])


def same_season(history: range, horizon: range, season_days: int) -> Pools:
    """Any day within `season_days` of the same date, with the history's end joined to its start.

    A day's nth candidate is followed in history by the next day's nth, so keeping n draws a block.
    """
    lengths = year_days(history)
    starts = (lengths.cumsum() - lengths)[:, None] + np.arange(-season_days, season_days + 1)
    table = (np.arange(366)[:, None] + starts.ravel()) % lengths.sum()
    day_of_year = np.concatenate([np.arange(days) for days in year_days(horizon)])
    return Pools(table.ravel(), day_of_year * starts.size, np.full(len(day_of_year), starts.size))


def expected_by_year(hourly: Floats, pools: Pools, horizon: range) -> Floats:
    """The exact expected mean of a historical series in each simulated year."""
    running = np.append(0, hourly.reshape(-1, DAY_H).mean(axis=1)[pools.days].cumsum())
    daily = (running[pools.first + pools.size] - running[pools.first]) / pools.size
    return mean_by(np.repeat(np.arange(len(horizon)), year_days(horizon)), daily)


def price_level_factors(simulation: Simulation, horizon: range) -> Floats:
    """Lognormal factors with an expected value of 1, by path and year; their logarithm is an AR(1)."""
    volatility, persistence = simulation.price_level_volatility, simulation.price_level_persistence
    factors, logarithm, variance = [], np.zeros(simulation.paths), 0.0
    for year in horizon:
        shock = np.random.default_rng([simulation.seed, year]).standard_normal(simulation.paths)
        logarithm = persistence * logarithm + volatility * shock
        variance = persistence**2 * variance + volatility**2
        factors.append(np.exp(logarithm - variance / 2))
    return np.stack(factors, axis=1)
