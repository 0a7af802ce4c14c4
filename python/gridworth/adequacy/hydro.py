"""Run-of-river states and the reservoir schedule: Agostini et al. (2025), Equations 3 to 9.

Reservoir hydro is either off or at full power, so each hour's share of the objective takes one of two
known values. What is left is to choose the hours, within the water. HiGHS solves that with the choice
relaxed to a fraction, which bounds the optimum and leaves only a few hours fractional. Rounding those
gives a schedule that keeps every limit, and its distance from the bound is the reported gap.
"""

from dataclasses import dataclass, replace

import numpy as np

from gridworth.adequacy.settings import Reservoir
from gridworth.arrays import Bools, Floats, Ints, runs
from gridworth.errors import InputError

_EXCESS_WEIGHT_PER_PEAK = 1e-4
_DEPTH_WEIGHT = 1e-3
# Work is bounded by counts, so that the result never depends on the machine. The clock only ends a run.
_MOST_ROUNDS = 15
_MOST_PIVOTS = 200_000
_TIME_LIMIT_S = 120.0
_SLACK = 1e-6


@dataclass(frozen=True)
class Hydro:
    """Hourly series in MW."""

    run_of_river_mw: Floats
    capacity_mw: Floats
    """Run-of-river and reservoir hydro together."""
    inflow_mw: Floats
    """Into the reservoirs."""
    reservoir: Reservoir

    def during(self, hours: Bools) -> "Hydro":
        series = ("run_of_river_mw", "capacity_mw", "inflow_mw")
        return replace(self, **{name: getattr(self, name)[hours] for name in series})


@dataclass(frozen=True)
class _Year:
    """Choose the hours to run at least cost. Water is counted in hours of the greatest power."""

    cost: Floats
    release: Floats
    inflow: Floats
    start: float
    limits: tuple[float, float]
    end_limits: tuple[float, float]
    spill_cost: float

    def _relaxed(self, checked: Ints) -> tuple[Floats, Floats]:
        """The share of each hour run, and the spill, with the level limited only in the `checked` hours."""
        from scipy import sparse

        from gridworth.highs import load_highs, run_highs

        hours, blocks = len(self.cost), len(checked)
        block = np.searchsorted(checked, np.arange(hours))
        releases = sparse.csc_array((self.release, block, np.arange(hours + 1)), shape=(blocks, hours))
        spills = sparse.eye_array(blocks)
        matrix = sparse.hstack([releases, spills, spills - sparse.eye_array(blocks, k=-1)], format="csc")
        water = np.bincount(block, self.inflow).astype(float)
        water[0] += self.start
        cost = np.concatenate([self.cost, np.full(blocks, self.spill_cost), np.zeros(blocks)])
        lower = np.repeat([0, self.limits[0], self.end_limits[0]], [hours + blocks, blocks - 1, 1])
        upper = np.repeat([1, np.inf, self.limits[1], self.end_limits[1]], [hours, blocks, blocks - 1, 1])

        highs = load_highs(cost, (lower, upper), matrix, (water, water))
        highs.setOptionValue("presolve", "off")
        highs.setOptionValue("simplex_iteration_limit", _MOST_PIVOTS)
        highs.setOptionValue("time_limit", _TIME_LIMIT_S)
        if not run_highs(highs):
            status = highs.modelStatusToString(highs.getModelStatus())
            raise InputError(
                f"HiGHS did not finish a year's hydro schedule ({status}). "
                "Check that the reservoir is in MWh and the seasons are in MW, and build again."
            )
        values = np.clip(highs.getSolution().col_value, lower, upper)
        return values[:hours], (values[hours : hours + blocks] / np.bincount(block))[block]

    def relaxed(self) -> tuple[Floats, float]:
        """The best fractional schedule and its cost. An hour is checked once it has broken a limit."""
        hours = len(self.cost)
        checked = np.array([hours - 1])
        for _ in range(_MOST_ROUNDS):
            run, spill = self._relaxed(checked)
            level = self.start + np.cumsum(self.inflow - self.release * run - spill)
            beyond = np.maximum(self.limits[0] - level, level - self.limits[1])
            broken = runs(beyond > _SLACK)
            if not len(broken):
                break
            checked = np.union1d(checked, [a + np.argmax(beyond[a:b]) for a, b in broken])
        else:
            run, spill = self._relaxed(np.arange(hours))
        return run, float(self.cost @ run + self.spill_cost * spill.sum())

    def _levels(self, on: Bools) -> tuple[Floats, float]:
        """The level after each hour when only what overflows is spilled, and the schedule's cost."""
        unspilled = self.start + np.cumsum(self.inflow - self.release * on)
        ceiling = np.append(np.full(len(on) - 1, self.limits[1]), self.end_limits[1])
        spilled = np.maximum.accumulate((unspilled - ceiling).clip(0))
        return unspilled - spilled, float(self.cost @ on + self.spill_cost * spilled[-1])

    def _above_floor(self, level: Floats) -> Floats:
        return level - np.append(np.full(len(level) - 1, self.limits[0]), self.end_limits[0])

    def rounded(self, run: Floats) -> tuple[Bools, float]:
        """Switch the fractional hours off, which keeps every limit, and spend the water that this leaves.

        The fractional hours get it back where it suffices, and the rest goes to the best idle hours.
        """
        on = run > 1 - 1e-9
        fractional = np.flatnonzero((run > 1e-9) & ~on)
        level, cost = self._levels(on)

        def attempt(hour: int) -> bool:
            nonlocal level, cost
            on[hour] = True
            new_level, new_cost = self._levels(on)
            if self._above_floor(new_level).min() >= -_SLACK and new_cost < cost:
                level, cost = new_level, new_cost
            else:
                on[hour] = False
            return bool(on[hour])

        for hour in fractional[np.argsort(self.cost[fractional], kind="stable")]:
            attempt(hour)
        for _ in fractional:
            spare = np.minimum.accumulate(self._above_floor(level)[::-1])[::-1]
            idle = np.flatnonzero(~on & (self.release > 0) & (self.release <= spare + _SLACK))
            if not (len(idle) and attempt(idle[self.cost[idle].argmin()])):
                break
        return on, cost


def objective(lack_mw: Floats, demand_mw: Floats) -> Floats:
    """Each hour's term of Equation 3, given demand less generation, in units of its small weight.

    A deficit also weighs up to 0.1 % more the deeper it is. Without that, all deficits beyond the
    reservoirs' power would tie, and the solver could leave out the worst hour of the year.
    """
    peak_mw = max(demand_mw.max(), 1e-6)
    deficit, excess = lack_mw.clip(0) / peak_mw, (-lack_mw).clip(0)
    weighted = deficit * (1 + _DEPTH_WEIGHT * deficit) / _EXCESS_WEIGHT_PER_PEAK
    return weighted + excess / demand_mw.clip(0.01 * peak_mw)


def _schedule_year(hydro: Hydro, demand_mw: Floats, residual_mw: Floats) -> tuple[Floats, float, float]:
    """The hydro in each hour, the objective, and a lower bound on it."""
    reservoir, flexible_mw = hydro.reservoir, hydro.capacity_mw - hydro.run_of_river_mw
    off = objective(residual_mw - hydro.run_of_river_mw, demand_mw)
    cost = objective(residual_mw - hydro.capacity_mw, demand_mw) - off
    if (unit := flexible_mw.max()) <= 0:
        return hydro.run_of_river_mw, off.sum(), off.sum()
    full, release = reservoir.reservoir_mwh / unit, flexible_mw / unit
    start, lowest = full * reservoir.reservoir_start, full * reservoir.reservoir_minimum
    drift = start * reservoir.reservoir_end_tolerance
    # Spilling costs more than any use of the water, so it happens only where the paper has no solution.
    spill_cost = 2 * max((cost[release > 0] / release[release > 0]).max(), 1e-3)
    end_limits = max(start - drift, lowest), min(start + drift, full)
    year = _Year(cost, release, hydro.inflow_mw / unit, start, (lowest, full), end_limits, spill_cost)
    run, bound = year.relaxed()
    on, reached = year.rounded(run)
    return np.where(on, hydro.capacity_mw, hydro.run_of_river_mw), off.sum() + reached, off.sum() + bound


def schedule_hydro(hydro: Hydro, demand_mw: Floats, residual_mw: Floats, year: Ints) -> tuple[Floats, float]:
    """All hydro in each hour, in MW, and the proven relative gap to the best schedule.

    `residual_mw` is demand less thermal capacity, wind and solar. Each year is solved alone.
    """
    hydro_mw, reached, bound = np.empty(len(year)), 0.0, 0.0
    for hours in (year == one for one in np.unique(year)):
        hydro_mw[hours], cost, least = _schedule_year(
            hydro.during(hours), demand_mw[hours], residual_mw[hours]
        )
        reached, bound = reached + cost, bound + least
    return hydro_mw, float(max(reached - bound, 0) / max(reached, 1e-9))
