"""A hydrogen store coupled to wind or solar: Agostini et al. (2025), Section II-E.

The paper describes its rule loosely. Here, with net load as load less the resource's output:

- While net load is below the mean load, the resource charges the store, up to that mean.
- While net load is above a level, the store brings it down to that level.
- The level is the lowest, from the mean load up, that the store can hold without running dry.
- The period is a cycle: the store starts with no more than it ends with.
"""

from dataclasses import dataclass

import numpy as np

from gridworth.adequacy.settings import Hydrogen
from gridworth.arrays import Floats


@dataclass(frozen=True)
class Store:
    """Energy counts as the electricity that the store can give back, so losses fall on charging."""

    size_mwh: float
    level_mw: float
    charge_mw: Floats
    discharge_mw: Floats
    stored_mwh: Floats
    """At the end of each hour. The last is also what the first hour starts with."""


def _drawdown_mwh(gain_mwh: Floats) -> Floats:
    """How far below full a bottomless store stands before the first hour and after each, once it cycles."""
    total = np.cumsum(np.concatenate([[0], gain_mwh]))
    carried = total.max() - total[-1]
    return np.maximum(np.maximum.accumulate(total), carried) - total


def operate_store(hydrogen: Hydrogen, load_mw: Floats, output_mw: Floats) -> Store:
    net_mw, mean_mw = load_mw - output_mw, float(load_mw.mean())
    offered_mwh = hydrogen.hydrogen_efficiency * np.minimum(output_mw, mean_mw - net_mw).clip(0)

    def size_mwh(level_mw: float) -> float:
        gain_mwh = offered_mwh - (net_mw - level_mw).clip(0)
        return float(_drawdown_mwh(gain_mwh).max()) if gain_mwh.sum() >= 0 else np.inf

    def lowest_level_mw(most_mwh: float) -> float:
        low, high = mean_mw, max(mean_mw, float(net_mw.max()))
        if size_mwh(low) <= most_mwh:
            return low
        while high - low > 1e-4:
            middle = (low + high) / 2
            low, high = (low, middle) if size_mwh(middle) <= most_mwh else (middle, high)
        return high

    size = hydrogen.hydrogen_mwh
    if size is None:
        size = (hydrogen.hydrogen_share or 0.0) * size_mwh(lowest_level_mw(np.finfo(float).max))
    level_mw = lowest_level_mw(size)
    discharge_mw = (net_mw - level_mw).clip(0)
    stored_mwh = size - _drawdown_mwh(offered_mwh - discharge_mw)
    charge_mw = (np.diff(stored_mwh) + discharge_mw).clip(0, offered_mwh) / hydrogen.hydrogen_efficiency
    return Store(size, level_mw, charge_mw, discharge_mw, stored_mwh[1:])
