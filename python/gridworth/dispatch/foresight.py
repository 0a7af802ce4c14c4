"""Day-by-day dispatch: plan as far as prices are known, keep the first day, and carry the store over."""

import time
from dataclasses import replace

import numpy as np

from gridworth.arrays import Floats, Ints
from gridworth.dispatch.curves import Curves, drawn_mwh
from gridworth.dispatch.plant import SolverSettings
from gridworth.dispatch.programs import Store
from gridworth.dispatch.search import best_schedule


def daily_schedule(
    curves: Curves, store: Store, settings: SolverSettings, step_h: Floats, day: Ints, look_ahead_h: float
) -> tuple[Floats, Floats, float]:
    """The change in stored energy, the stored energy, and the sum of the plans' proven gaps in EUR.

    Each plan covers one `day` and `look_ahead_h` more, is solved exactly, and gives no value to the energy
    left at its end. A budget of cycles accrues evenly in time, and what a day leaves unused is kept.
    """
    deadline = time.monotonic() + settings.solve_time_limit_s
    exact = replace(settings, max_optimality_gap=0.0)
    end_h = np.cumsum(step_h)
    edges = np.concatenate([[0], np.flatnonzero(day[1:] != day[:-1]) + 1, [len(day)]])
    horizons = np.searchsorted(end_h, end_h[edges[1:] - 1] + look_ahead_h + 1e-6)

    change, stored = np.zeros((2, len(day)))
    level, used, gap_eur = store.initial_mwh, 0.0, 0.0
    for start, stop, horizon in zip(edges[:-1], edges[1:], horizons, strict=True):
        budget = max(store.budget_mwh * end_h[horizon - 1] / end_h[-1] - used, 0.0)
        ahead = replace(store[start:horizon], initial_mwh=level, budget_mwh=budget)
        plan, gap = best_schedule(curves[start:horizon], ahead, exact, deadline=deadline)
        change[start:stop], stored[start:stop] = (
            plan.change_mwh[: stop - start],
            plan.stored_mwh[: stop - start],
        )
        level, used = stored[stop - 1], used + drawn_mwh(change[start:stop])
        gap_eur += gap * max(abs(plan.revenue_eur), 1.0)
    return change, stored, gap_eur
