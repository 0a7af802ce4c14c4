"""The two HiGHS models of a battery: an LP over the horizon, and a MILP over a window of it.

Both have one column for each non-empty segment, then one for the energy stored after each step,
and one balance row a step (Equations 5 to 8). A limit on cycles is one more row.
"""

from dataclasses import dataclass, replace

import highspy
import numpy as np
from scipy import sparse

from gridworth.arrays import Floats, Ints
from gridworth.dispatch.basis import BASIC, LOWER, starting_basis
from gridworth.dispatch.curves import Curves, drawn_mwh
from gridworth.highs import load_highs, run_highs

_STATUS = np.array([highspy.HighsBasisStatus(code) for code in range(3)], dtype=object)
_MILP_HEURISTICS = ("feasibility_jump", "rins", "rens", "root_reduced_cost")


@dataclass(frozen=True)
class Store:
    capacity_mwh: float
    retention: Floats
    """Share of the stored energy that survives each step."""
    initial_mwh: float = 0.0
    budget_mwh: float = np.inf
    """The most that may be drawn from it in all."""

    def __getitem__(self, steps: slice) -> "Store":
        return replace(self, retention=self.retention[steps])


@dataclass(frozen=True)
class Schedule:
    change_mwh: Floats
    stored_mwh: Floats
    water_value: Floats
    """EUR for one more MWh put into the store during each step: the balance rows' duals."""
    revenue_eur: float
    budget_value: float = 0.0
    """EUR for one more MWh of the store's budget."""


def _balance_rows(step: Ints, steps: int, retention: Floats) -> sparse.csc_array:
    """stored[t] - retention * stored[t - 1] - segments of t."""
    count = len(step)
    starts = np.concatenate([np.arange(count), count + 2 * np.arange(steps), [count + 2 * steps - 1]])
    rows = np.concatenate([step, np.arange(1, 2 * steps) // 2])
    values = np.concatenate([np.full(count, -1.0), np.ones(2 * steps - 1)])
    values[count + 1 :: 2] = -retention[1:]
    return sparse.csc_array((values, rows, starts), shape=(steps, count + steps))


def _limit_cycles(highs: highspy.Highs, curves: Curves, budget_mwh: float) -> None:
    """Each step starts from its deepest discharge, and the segments that draw take that back."""
    columns = np.flatnonzero(curves.draws[curves.length > 0]).astype(np.int32)
    highs.addRow(drawn_mwh(curves.start) - budget_mwh, np.inf, len(columns), columns, np.ones(len(columns)))


def solve_concave(curves: Curves, store: Store) -> Schedule:
    """The best schedule for concave curves."""
    used = curves.length > 0
    step, length, cost = np.nonzero(used)[0], curves.length[used], curves.cost[used]
    steps, inflow = len(curves.start), curves.start.copy()
    inflow[0] += store.retention[0] * store.initial_mwh
    upper = np.concatenate([length, np.full(steps, store.capacity_mwh)])
    highs = load_highs(
        np.concatenate([cost, np.zeros(steps)]),
        (np.zeros_like(upper), upper),
        _balance_rows(step, steps, store.retention),
        (inflow, inflow),
    )
    highs.setOptionValue("presolve", "off")
    highs.setOptionValue("simplex_scale_strategy", 0)
    highs.setOptionValue("simplex_dual_edge_weight_strategy", 0)

    hint = starting_basis(inflow, step, length, cost, curves.draws[used], store.capacity_mwh, store.retention)
    basis = highspy.HighsBasis()
    basis.col_status, basis.row_status = _STATUS[hint].tolist(), [_STATUS[LOWER]] * steps
    basis.alien = bool((hint == BASIC).sum() != steps)
    highs.setBasis(basis)
    if store.budget_mwh < np.inf:
        _limit_cycles(highs, curves, store.budget_mwh)
    if not run_highs(highs):
        highs.clearSolver()
        highs.setOptionValue("presolve", "on")
        if not run_highs(highs):
            raise ArithmeticError(f"HiGHS did not solve the dispatch LP: {highs.getModelStatus()}")

    solution = highs.getSolution()
    values = np.asarray(solution.col_value).clip(0, upper)
    taken, duals = values[: len(step)], np.asarray(solution.row_dual)
    return Schedule(
        curves.start + np.bincount(step, taken, steps),
        values[len(step) :],
        -duals[:steps],
        float(curves.revenue.sum() - (taken * cost).sum()),
        max(float(duals[steps:].sum()), 0.0),
    )


def solve_window(
    curves: Curves,
    store: Store,
    opening: tuple[float, float],
    boundary_values: tuple[float, float],
    time_limit_s: float,
    tolerance_eur: float = 1e-6,
) -> tuple[Floats | None, float]:
    """Solve a stretch of true curves, buying its opening energy and selling its closing energy.

    `opening` bounds the energy stored before it. Returns the changes in stored energy (None when
    time ran out before there were any) and a proven upper bound on the window's profit.
    """
    used = curves.length > 0
    step, length = np.nonzero(used)[0], curves.length[used]
    steps, count = len(curves.start), len(step)
    kink_step, kink_segment = np.nonzero(curves.kinks())
    binaries = len(kink_step)

    # A kink's binary is 1 when the step passes it: all segments before it are full, or none after it is used.
    kink, segment = np.nonzero(used[kink_step])
    column = (np.cumsum(used) - 1).reshape(used.shape)[kink_step[kink], segment]
    before, links = segment < kink_segment[kink], np.arange(len(kink))
    first_binary = count + steps + 1
    balance = _balance_rows(step, steps, store.retention).tocoo()
    rows = np.concatenate([balance.row, [0], steps + links, steps + links])
    columns = np.concatenate([balance.col, [count + steps], column, first_binary + kink])
    values = np.concatenate([balance.data, [-store.retention[0]], np.ones(len(links)), -length[column]])
    matrix = sparse.csc_array((values, (rows, columns)), shape=(steps + len(links), first_binary + binaries))

    cost, lower = np.zeros((2, first_binary + binaries))
    cost[:count] = curves.cost[used]
    cost[count + steps], cost[count + steps - 1] = boundary_values[0], -boundary_values[1]
    lower[count + steps] = opening[0]
    upper = np.concatenate([length, np.full(steps, store.capacity_mwh), [opening[1]], np.ones(binaries)])
    row_lower = np.concatenate([curves.start, np.where(before, 0, -np.inf)])
    row_upper = np.concatenate([curves.start, np.where(before, np.inf, 0)])

    highs = load_highs(cost, (lower, upper), matrix, (row_lower, row_upper), binaries)
    if store.budget_mwh < np.inf:
        _limit_cycles(highs, curves, store.budget_mwh)
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.setOptionValue("mip_abs_gap", tolerance_eur)
    highs.setOptionValue("mip_allow_restart", False)
    highs.setOptionValue("time_limit", max(time_limit_s, 1e-3))
    for heuristic in _MILP_HEURISTICS:
        highs.setOptionValue(f"mip_heuristic_run_{heuristic}", False)
    run_highs(highs)
    solution = highs.getSolution()
    if not solution.value_valid:
        return None, np.inf
    change = curves.start + np.bincount(step, np.asarray(solution.col_value)[:count], steps)
    return change, float(curves.revenue.sum() - highs.getInfo().mip_dual_bound)
