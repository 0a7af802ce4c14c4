"""The risk of losing load, hour by hour, and the extra load that a given risk allows."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from gridworth.adequacy.outage_table import OutageTable
from gridworth.adequacy.units import Units
from gridworth.arrays import Floats, Ints
from gridworth.errors import InputError


class UndefinedCredit(InputError):
    """The system has loss-of-load indices, but they cannot measure a capacity credit."""


@dataclass(frozen=True)
class Balance:
    """What the units must serve in each hour, and the outage table that holds in it."""

    net_load_mw: Floats
    states: tuple[tuple[OutageTable, Ints], ...]
    """Each table with its hours. There is one, or one for each level of scheduled hydro."""
    hydro_mw: Floats | None = None
    hydro_gap: float | None = None

    def _hourly(self, measure: Callable[[OutageTable, Floats], Floats]) -> Floats:
        values = np.empty(len(self.net_load_mw))
        for table, hours in self.states:
            values[hours] = measure(table, self.net_load_mw[hours])
        return values

    @cached_property
    def lolp(self) -> Floats:
        return self._hourly(OutageTable.lolp)

    @property
    def unserved_mw(self) -> Floats:
        return self._hourly(OutageTable.unserved_mw)

    def daily_peaks(self, day: Ints) -> Ints:
        """The riskiest hour of each day: with one table, that of the peak. `day` never falls."""
        starts = np.flatnonzero(np.diff(day, prepend=day[0] - 1))
        highest = np.repeat(np.maximum.reduceat(self.lolp, starts), np.diff(starts, append=len(day)))
        candidates = np.flatnonzero(self.lolp == highest)
        return candidates[np.searchsorted(candidates, starts)]

    def table_at(self, hour: int) -> OutageTable:
        return next(table for table, hours in self.states if hour in hours)

    def adding(self, units: Units) -> "Balance":
        return replace(self, states=tuple((table.adding(units), hours) for table, hours in self.states))

    @cached_property
    def _sorted_loads(self) -> list[tuple[OutageTable, Floats]]:
        return [(table, np.sort(self.net_load_mw[hours])) for table, hours in self.states]

    def smooth_loss_h(self, extra_mw: float = 0.0) -> float:
        """Expected hours of lost load with a constant extra load, continuous in that load.

        On the table's stairs, a plant that is small beside the step would get a credit of all or nothing.
        """
        return float(sum(table.smooth_lolp(loads + extra_mw).sum() for table, loads in self._sorted_loads))

    def spare_mw(self, loss_h: float) -> float:
        """The most constant extra load at which `smooth_loss_h` is still no more than `loss_h`."""
        from scipy.optimize import brentq

        def excess(extra_mw: float) -> float:
            # The allowance puts the root at the far end of a stretch over which the risk is level.
            return float(np.log(self.smooth_loss_h(extra_mw) / loss_h + 1e-13)) - 1e-11

        tops = [table.installed_mw + table.step_mw for table, _ in self.states]
        bottoms = [t.installed_mw - len(t.cumulative) * t.step_mw for t, _ in self.states]
        safe, hopeless = min(bottoms) - self.net_load_mw.max(), max(tops) - self.net_load_mw.min()
        return float(brentq(excess, safe, hopeless, xtol=1e-8, maxiter=500))

    @cached_property
    def slack_mw(self) -> float:
        """The extra load that adds no risk, which no resource may take credit for. Mostly it is 0."""
        return self.spare_mw(self.smooth_loss_h())
