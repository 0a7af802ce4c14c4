"""Each step's revenue as a piecewise-linear function of the energy put into the battery.

Given the battery's net flow, the best curtailment has a closed form. So the paper's two binary
variables and four flows reduce to one number a step, the change in stored energy, and no solution
can charge and discharge at once. What is left of the integer problem is that the function is not
concave in some steps, mostly those with negative prices.
"""

from dataclasses import dataclass, replace

import numpy as np

from gridworth.arrays import Bools, Floats, Ints
from gridworth.dispatch.plant import Plant

_SLOPE_TOLERANCE = 1e-9
_SHORTEST_MWH = 1e-10


@dataclass(frozen=True)
class Connection:
    """What the battery shares the grid connection with, step by step."""

    plant: Plant
    price: Floats
    available_mw: Floats
    generation_value: Floats
    """EUR for one more MWh of delivered generation."""
    lowest_curtailing_export_mw: Floats
    """The plant may curtail only while net export is at least this."""

    def generation_mw(self, battery_mw: Floats) -> Floats:
        """The best generation beside a net discharge of `battery_mw`, whose last axis is time."""
        export = np.where(self.generation_value >= 0, self.plant.grid_mw, self.lowest_curtailing_export_mw)
        return np.clip(export - battery_mw, 0, self.available_mw)


@dataclass(frozen=True)
class Curves:
    """Revenue falls from `revenue` at a change of `start` MWh, along segments with a cost per MWh.

    `length` and `cost` have one row a step and one column a segment. Segments may be empty.
    """

    start: Floats
    revenue: Floats
    length: Floats
    cost: Floats

    def __getitem__(self, steps: slice) -> "Curves":
        return Curves(self.start[steps], self.revenue[steps], self.length[steps], self.cost[steps])

    @property
    def segment_start(self) -> Floats:
        return self.start[:, None] + np.cumsum(self.length, axis=1) - self.length

    @property
    def draws(self) -> Bools:
        """Marks the segments along which the battery discharges."""
        return self.segment_start + self.length / 2 < 0

    def with_wear(self, eur_per_mwh: float) -> "Curves":
        """The same, less a cost for each MWh drawn from the store."""
        if not eur_per_mwh:
            return self
        revenue = self.revenue + eur_per_mwh * np.minimum(self.start, 0)
        return replace(self, revenue=revenue, cost=self.cost - eur_per_mwh * self.draws)

    def revenue_at(self, change_mwh: Floats) -> Floats:
        used = np.clip(change_mwh[:, None] - self.segment_start, 0, self.length)
        return self.revenue - (used * self.cost).sum(axis=1)

    def kinks(self) -> Bools:
        """Marks each segment that is cheaper than the one before it: a break in concavity."""
        kinks = np.zeros(self.length.shape, dtype=bool)
        previous = np.full(len(self.start), -np.inf)
        for k, (length, cost) in enumerate(zip(self.length.T, self.cost.T, strict=True)):
            kinks[:, k] = (length > 0) & (cost < previous - _SLOPE_TOLERANCE)
            previous = np.where(length > 0, cost, previous)
        return kinks

    def envelope(self) -> "Curves":
        """The least concave curves on or above these: the tightest relaxation of each step."""
        steps = np.flatnonzero(self.kinks().any(axis=1))
        if not len(steps):
            return self
        length, outlay = self.length[steps], self.length[steps] * self.cost[steps]
        count = length.shape[1]

        def mean_cost(first: int, last: int) -> Floats:
            total = length[:, first : last + 1].sum(axis=1)
            return outlay[:, first : last + 1].sum(axis=1) / np.where(total > 0, total, 1)

        cost = self.cost.copy()
        for k in range(count):  # isotonic regression of the costs, by the max-min formula
            lows = [np.min([mean_cost(i, j) for j in range(k, count)], axis=0) for i in range(k + 1)]
            cost[steps, k] = np.max(lows, axis=0)
        return replace(self, cost=cost)

    def piece_around(self, change_mwh: Floats) -> "Curves":
        """Each curve cut down to the concave piece that holds `change_mwh`."""
        kinks = self.kinks()
        piece: Ints = np.cumsum(kinks, axis=1)
        chosen = (kinks & (self.segment_start < change_mwh[:, None])).sum(axis=1, keepdims=True)
        passed = np.where(piece < chosen, self.length, 0)
        return Curves(
            self.start + passed.sum(axis=1),
            self.revenue - (passed * self.cost).sum(axis=1),
            np.where(piece == chosen, self.length, 0),
            self.cost,
        )


def drawn_mwh(change_mwh: Floats) -> float:
    return float(np.maximum(-change_mwh, 0).sum())


def stored_change_mwh(plant: Plant, battery_mw: Floats, step_h: Floats) -> Floats:
    return (
        -step_h
        * battery_mw
        * np.where(battery_mw > 0, 1 / plant.discharge_efficiency, plant.charge_efficiency)
    )


def net_discharge_mw(plant: Plant, change_mwh: Floats, step_h: Floats) -> Floats:
    return (
        -change_mwh
        / step_h
        * np.where(change_mwh < 0, plant.discharge_efficiency, 1 / plant.charge_efficiency)
    )


def revenue_curves(site: Connection, step_h: Floats) -> Curves:
    """Equations 3, 4 and 9 to 13, solved for everything but the battery, and less its wear."""
    plant, available = site.plant, site.available_mw
    # A step cannot move more than the battery holds. Saying so tightens the envelope.
    most = np.minimum(
        min(plant.battery_mw, plant.grid_mw), plant.battery_mwh * plant.discharge_efficiency / step_h
    )
    fastest = np.minimum(plant.battery_mw, plant.battery_mwh / plant.charge_efficiency / step_h)
    least = -np.minimum(fastest, plant.grid_mw + available)
    target = np.where(site.generation_value >= 0, plant.grid_mw, site.lowest_curtailing_export_mw)
    corners = np.stack([most, target, target - available, np.zeros_like(least), least])
    battery = -np.sort(-np.clip(corners, least, most), axis=0)

    change = stored_change_mwh(plant, battery, step_h)
    length = np.diff(change, axis=0)
    length[length < _SHORTEST_MWH] = 0
    middle = (battery[1:] + battery[:-1]) / 2
    displaces = (middle > target - available) & (middle < target)
    value_of_discharge = site.price - np.where(displaces, site.generation_value, 0)
    cost = value_of_discharge * np.where(middle > 0, plant.discharge_efficiency, 1 / plant.charge_efficiency)
    revenue = step_h * (site.price * battery[0] + site.generation_value * site.generation_mw(battery[0]))
    curves = Curves(change[0], revenue, np.ascontiguousarray(length.T), np.ascontiguousarray(cost.T))
    return curves.with_wear(plant.battery_wear_eur_per_mwh * plant.discharge_efficiency)
