"""A starting basis for the storage LP, from one pass forward and one back.

Going forward, every segment that could still supply stored energy stands in a merit order. Keeping
the store above empty forces the cheapest ones in, and keeping it below full forces the dearest out.
Going back, the marginal segment is carried along until one of those two cuts replaces it. HiGHS
then has few or no pivots left to make. The basis is only a hint: the answer is always HiGHS's.
"""

import numpy as np
from numba import njit

from gridworth.arrays import Bools, Floats, Ints

LOWER, BASIC, UPPER = 0, 1, 2


@njit(cache=True, nogil=True, inline="always")
def _cheaper(a: int, b: int, tick: Ints, cost: Floats, rank: Ints, decay: Floats) -> bool:
    """Whether segment `a` supplies stored energy more cheaply than `b`, after self-discharge."""
    cost_a = cost[a] * decay[max(tick[a] - tick[b], 0)]
    cost_b = cost[b] * decay[max(tick[b] - tick[a], 0)]
    if cost_a != cost_b:
        return cost_a < cost_b
    return rank[a] < rank[b] if rank[a] != rank[b] else a < b


@njit(cache=True, nogil=True)
def _statuses(
    start: Floats,
    step: Ints,
    tick: Ints,
    length: Floats,
    cost: Floats,
    rank: Ints,
    capacity: float,
    retention: Floats,
    decay: Floats,
) -> tuple[Ints, Ints]:
    """The status of each segment, and of the stored energy at the end of each step.

    `tick`, `cost` and `rank` have one more entry than there are segments, for the energy left over.
    """
    steps, end = len(start), len(step)
    order, left = np.empty(end, np.int64), np.empty(end)
    low_cut, high_cut = np.full(steps, -1), np.full(steps, -1)
    first = last = segment = 0
    low = high = 0.0

    for t in range(steps):
        low, high = low * retention[t] + start[t], high * retention[t] + start[t]
        if retention[t] < 1:
            for i in range(first, last):
                left[i] *= retention[t]
        while segment < end and step[segment] == t:
            i = last
            while i > first and _cheaper(segment, order[i - 1], tick, cost, rank, decay):
                order[i], left[i] = order[i - 1], left[i - 1]
                i -= 1
            order[i], left[i] = segment, length[segment]
            high += length[segment]
            last += 1
            segment += 1
        while low < 0 and first < last:
            low_cut[t] = order[first]
            if left[first] > -low or first == last - 1:
                left[first] += low
                low = 0.0
            else:
                low += left[first]
                first += 1
        while high > capacity and first < last:
            high_cut[t] = order[last - 1]
            if left[last - 1] > high - capacity or first == last - 1:
                left[last - 1] -= high - capacity
                high = capacity
            else:
                high -= left[last - 1]
                last -= 1

    segments, stored = np.empty(end, np.int64), np.full(steps, BASIC)
    marginal, segment = end, end - 1
    for t in range(steps - 1, -1, -1):
        if low_cut[t] >= 0 and _cheaper(marginal, low_cut[t], tick, cost, rank, decay):
            marginal, stored[t] = low_cut[t], LOWER
        elif high_cut[t] >= 0 and _cheaper(high_cut[t], marginal, tick, cost, rank, decay):
            marginal, stored[t] = high_cut[t], UPPER
        while segment >= 0 and step[segment] == t:
            if segment == marginal:
                segments[segment] = BASIC
            else:
                segments[segment] = UPPER if _cheaper(segment, marginal, tick, cost, rank, decay) else LOWER
            segment -= 1
    return segments, stored


def starting_basis(
    start: Floats, step: Ints, length: Floats, cost: Floats, draws: Bools, capacity: float, retention: Floats
) -> Ints:
    """The status of each segment, then of the stored energy at the end of each step.

    Segments are sorted by `step`. Among equal costs the order favours an idle battery.
    """
    # Time is counted in the shortest step, so that one table gives the self-discharge between any two steps.
    kept = retention.max()
    ticks = np.rint(np.log(retention) / np.log(kept)) if kept < 1 else np.ones(len(start))
    clock = np.cumsum(ticks.astype(np.int64))
    tick, decay = np.append(clock[step], clock[-1]), kept ** np.arange(clock[-1], dtype=float)
    rank = np.append(np.where(draws, 0, 2), 1)
    return np.concatenate(
        _statuses(start, step, tick, length, np.append(cost, 0.0), rank, float(capacity), retention, decay)
    )
