"""A physical schedule within a proven distance of the optimum.

1. The LP on the concave envelopes bounds the optimum from above.
2. Holding each step to the concave piece that this LP chose gives a physical schedule.
3. While the two are too far apart, windows around the steps that the envelope flattered are solved
   as MILPs. Their boundaries are priced with the LP's duals, which makes this a Lagrangian
   relaxation: what a window's optimum falls short of its LP value comes off the upper bound.
   Windows widen until the gap closes. The widest is the whole horizon, which is exact.
"""

import time
from collections.abc import Iterator

import numpy as np

from gridworth.arrays import Floats
from gridworth.dispatch.curves import Curves
from gridworth.dispatch.plant import SolverSettings
from gridworth.dispatch.programs import Schedule, Store, solve_concave, solve_window
from gridworth.errors import InputError, Problem

EXACT_GAP = 1e-9
"""An exact solve stops here, at the precision of the solver."""
_NEGLIGIBLE_EUR = 1e-7


def _windows(excess: Floats, jump: Floats, reach: int) -> Iterator[slice]:
    """Disjoint stretches around the steps with an `excess`, the largest excess first.

    They end `reach` cuts away. A cut is a moment when the store is firmly full or empty, so that
    the value of its energy makes a `jump` and what happens on one side hardly affects the other.
    """
    cuts = np.unique(np.concatenate([[0, len(excess)], np.flatnonzero(jump > 1e-6) + 1]))
    after = np.searchsorted(cuts, np.flatnonzero(excess > _NEGLIGIBLE_EUR), side="right")
    merged: list[slice] = []
    starts, stops = cuts[np.maximum(after - reach, 0)], cuts[np.minimum(after + reach - 1, len(cuts) - 1)]
    for start, stop in zip(starts, stops, strict=True):
        if merged and start < merged[-1].stop:
            start = merged.pop().start
        merged.append(slice(start, stop))
    yield from sorted(merged, key=lambda window: -excess[window].sum())


def best_schedule(
    curves: Curves, store: Store, settings: SolverSettings, fixed_revenue_eur: float = 0.0
) -> tuple[Schedule, float]:
    """The schedule and its gap, as a share of its revenue including `fixed_revenue_eur`."""
    deadline = time.monotonic() + settings.solve_time_limit_s
    envelope = curves.envelope()
    relaxed = solve_concave(envelope, store)
    relaxed_revenue = envelope.revenue_at(relaxed.change_mwh)
    excess = relaxed_revenue - curves.revenue_at(relaxed.change_mwh)
    if excess.max() <= _NEGLIGIBLE_EUR:
        return relaxed, 0.0

    best = solve_concave(curves.piece_around(relaxed.change_mwh), store)
    bound = relaxed.revenue_eur
    wanted = max(settings.max_optimality_gap, EXACT_GAP)

    def gap(upper: float) -> float:
        return max(upper - best.revenue_eur, 0.0) / max(abs(best.revenue_eur + fixed_revenue_eur), 1.0)

    # Any price between the values on its two sides is an optimal dual for the energy crossing a boundary.
    carried = store.retention * np.append(relaxed.water_value[1:], 0.0)
    jump = np.abs(relaxed.water_value - carried)
    boundary_value = np.concatenate([[0.0], (relaxed.water_value + carried)[:-1] / 2, [0.0]])
    level = np.concatenate([[store.initial_mwh], relaxed.stored_mwh])

    reach = 2
    while gap(bound) > wanted:
        change, round_bound, whole = best.change_mwh.copy(), relaxed.revenue_eur, False
        for window in _windows(excess, jump, reach):
            if time.monotonic() > deadline:
                break
            bought, sold = boundary_value[window.start], boundary_value[window.stop]
            opening = (0.0, store.capacity_mwh) if window.start else (store.initial_mwh, store.initial_mwh)
            solved, profit = solve_window(
                curves[window], store, opening, (bought, sold), deadline - time.monotonic()
            )
            trade = sold * level[window.stop] - bought * level[window.start]
            round_bound -= max(relaxed_revenue[window].sum() + trade - profit, 0.0)
            if solved is not None:
                change[window] = solved
                whole = len(solved) == len(change)
            if gap(round_bound) <= wanted:
                break
        bound = min(bound, round_bound)
        if gap(bound) > wanted:
            best = max(best, _following(curves, change, store) or best, key=lambda s: s.revenue_eur)
        if gap(bound) > wanted and time.monotonic() > deadline:
            raise InputError(
                Problem(
                    f"after {settings.solve_time_limit_s:g} s the proven gap is {gap(bound):.1e}. "
                    "Raise max_optimality_gap or solve_time_limit_s.",
                    column="max_optimality_gap",
                )
            )
        if whole:
            break
        reach *= 3
    return best, gap(bound)


def _following(curves: Curves, change_mwh: Floats, store: Store) -> Schedule | None:
    """The best schedule on the pieces that the windows chose, unless these do not fit together."""
    try:
        return solve_concave(curves.piece_around(change_mwh), store)
    except ArithmeticError:
        return None
