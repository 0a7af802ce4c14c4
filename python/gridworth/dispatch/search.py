"""A physical schedule within a proven distance of the optimum.

1. The LP on the concave envelopes bounds the optimum from above.
2. Its schedule is physical, but earns what the true curves pay. If that is too little, a second LP
   holds each step to the concave piece that the first one chose.
3. While the two are too far apart, windows around the steps that the envelope flattered are solved
   as MILPs. Their boundaries are priced with the LP's duals, which makes this a Lagrangian
   relaxation: what a window's optimum falls short of its LP value comes off the upper bound.
   Windows widen until the gap closes. The widest is the whole horizon, which is exact.

A limit on cycles ties all steps together. The schedules of step 2 keep it as a row. The bounds of steps 1
and 3 charge its shadow price for each MWh drawn instead, which is Lagrangian too. If that leaves a gap,
the whole horizon is solved as one MILP with the row.
"""

import time
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from gridworth.arrays import Floats
from gridworth.dispatch.curves import Curves, drawn_mwh
from gridworth.dispatch.plant import SolverSettings
from gridworth.dispatch.programs import Schedule, Store, solve_concave, solve_window
from gridworth.errors import InputError, Problem

EXACT_GAP = 1e-9
"""An exact solve stops here, at the precision of the solver."""
_NEGLIGIBLE_EUR = 1e-7
_PRICING_ROUNDS = 4


def _windows(excess: Floats, jump: Floats, reach: int) -> Iterator[slice]:
    """Disjoint stretches around the steps with an `excess`, the largest excess first.

    They end `reach` cuts away. A cut is a moment when the store is firmly full or empty, so that
    the value of its energy makes a `jump` and what happens on one side hardly affects the other.
    """
    cuts = np.unique(np.concatenate([[0, len(excess)], np.flatnonzero(jump > 1e-6) + 1]))
    after = np.searchsorted(cuts, np.flatnonzero(excess), side="right")
    merged: list[slice] = []
    starts, stops = cuts[np.maximum(after - reach, 0)], cuts[np.minimum(after + reach - 1, len(cuts) - 1)]
    for start, stop in zip(starts, stops, strict=True):
        if merged and start < merged[-1].stop:
            start = merged.pop().start
        merged.append(slice(start, stop))
    yield from sorted(merged, key=lambda window: -excess[window].sum())


@dataclass(frozen=True)
class _Relaxation:
    """The LP on the envelopes of `curves`, in which the store's budget has a price and is no limit."""

    curves: Curves
    store: Store
    schedule: Schedule
    revenue: Floats
    excess: Floats
    """By how much the envelope flatters each step."""
    bound_eur: float


def _relax(curves: Curves, store: Store, budget_value: float = 0.0) -> _Relaxation:
    priced, unlimited = curves.with_wear(budget_value), replace(store, budget_mwh=np.inf)
    envelope = priced.envelope()
    schedule = solve_concave(envelope, unlimited)
    revenue = envelope.revenue_at(schedule.change_mwh)
    excess = revenue - priced.revenue_at(schedule.change_mwh)
    excess[excess <= _NEGLIGIBLE_EUR] = 0
    allowance = budget_value * store.budget_mwh if budget_value else 0.0
    return _Relaxation(priced, unlimited, schedule, revenue, excess, schedule.revenue_eur + allowance)


@dataclass
class _Search:
    """The best schedule and the lowest upper bound so far."""

    curves: Curves
    store: Store
    wanted_gap: float
    fixed_revenue_eur: float
    deadline: float
    best: Schedule
    bound_eur: float

    @property
    def scale_eur(self) -> float:
        return max(abs(self.best.revenue_eur + self.fixed_revenue_eur), 1.0)

    @property
    def gap(self) -> float:
        return max(self.bound_eur - self.best.revenue_eur, 0.0) / self.scale_eur

    @property
    def seconds_left(self) -> float:
        return self.deadline - time.monotonic()

    @property
    def goes_on(self) -> bool:
        return self.gap > self.wanted_gap and self.seconds_left > 0

    def follow(self, change_mwh: Floats) -> Schedule:
        """The best schedule on the pieces that hold `change_mwh`, if they fit together; else the best yet."""
        found = _following(self.curves, change_mwh, self.store) or self.best
        self.best = max(self.best, found, key=lambda schedule: schedule.revenue_eur)
        return found

    def price_budget(self, relaxation: _Relaxation) -> _Relaxation:
        """Alternate between schedules and their shadow prices. Returns the tightest relaxation."""
        latest, tried = self.best, {0.0}
        while self.goes_on and latest.budget_value not in tried and len(tried) <= _PRICING_ROUNDS:
            tried.add(latest.budget_value)
            priced = _relax(self.curves, self.store, latest.budget_value)
            if priced.bound_eur < self.bound_eur:
                relaxation, self.bound_eur = priced, priced.bound_eur
            if self.goes_on:
                latest = self.follow(priced.schedule.change_mwh)
        return relaxation

    def solve_windows(self, relaxation: _Relaxation) -> None:
        relaxed, store = relaxation.schedule, relaxation.store
        # Any price between the values on its two sides is an optimal dual for energy crossing a boundary.
        carried = np.append(store.retention[1:] * relaxed.water_value[1:], 0.0)
        jump = np.abs(relaxed.water_value - carried)
        boundary_value = np.concatenate([[0.0], (relaxed.water_value + carried)[:-1] / 2, [0.0]])
        level = np.concatenate([[store.initial_mwh], relaxed.stored_mwh])

        reach, whole = 2, not relaxation.excess.any()
        while self.goes_on and not whole:
            change, bound = self.best.change_mwh.copy(), relaxation.bound_eur
            for window in _windows(relaxation.excess, jump, reach):
                bought, sold = boundary_value[window.start], boundary_value[window.stop]
                opening = (0.0, store.capacity_mwh) if window.start else (level[0], level[0])
                solved, profit = solve_window(
                    relaxation.curves[window], store[window], opening, (bought, sold), self.seconds_left
                )
                trade = sold * level[window.stop] - bought * level[window.start]
                bound -= max(relaxation.revenue[window].sum() + trade - profit, 0.0)
                self.bound_eur = min(self.bound_eur, bound)
                if solved is not None:
                    change[window] = solved
                    whole = len(solved) == len(change)
                if not self.goes_on:
                    break
            if self.gap > self.wanted_gap:
                self.follow(change)
            reach *= 3

    def solve_whole(self) -> None:
        opening, tolerance = (self.store.initial_mwh,) * 2, self.wanted_gap * self.scale_eur / 2
        solved, bound = solve_window(self.curves, self.store, opening, (0, 0), self.seconds_left, tolerance)
        self.bound_eur = min(self.bound_eur, bound)
        if solved is not None:
            self.follow(solved)


def _following(curves: Curves, change_mwh: Floats, store: Store) -> Schedule | None:
    try:
        return solve_concave(curves.piece_around(change_mwh), store)
    except ArithmeticError:
        return None


def best_schedule(
    curves: Curves,
    store: Store,
    settings: SolverSettings,
    fixed_revenue_eur: float = 0.0,
    deadline: float | None = None,
) -> tuple[Schedule, float]:
    """The schedule and its gap, as a share of its revenue including `fixed_revenue_eur`."""
    deadline = deadline or time.monotonic() + settings.solve_time_limit_s
    relaxation = _relax(curves, store)
    relaxed, wanted = relaxation.schedule, max(settings.max_optimality_gap, EXACT_GAP)
    change = relaxed.change_mwh
    if in_budget := drawn_mwh(change) <= store.budget_mwh:
        first = replace(relaxed, revenue_eur=relaxed.revenue_eur - float(relaxation.excess.sum()))
    else:  # The pieces that hold an idle battery keep any budget.
        first = _following(curves, change, store) or solve_concave(curves.piece_around(0 * change), store)
        if not curves.kinks().any():
            return first, 0.0

    search = _Search(curves, store, wanted, fixed_revenue_eur, deadline, first, relaxation.bound_eur)
    if in_budget and search.gap > wanted:
        search.follow(change)
    search.solve_windows(search.price_budget(relaxation))
    if search.goes_on and store.budget_mwh < np.inf:
        search.solve_whole()
    if search.gap > wanted and search.seconds_left <= 0:
        raise InputError(
            Problem(
                f"after {settings.solve_time_limit_s:g} s the proven gap is {search.gap:.1e}. "
                "Raise max_optimality_gap or solve_time_limit_s.",
                column="max_optimality_gap",
            )
        )
    return search.best, search.gap
