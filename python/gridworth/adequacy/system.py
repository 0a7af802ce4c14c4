"""A power system over a run of hours."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from gridworth.adequacy.hydro import Hydro, schedule_hydro
from gridworth.adequacy.outage_table import OutageTable, grid_step_mw
from gridworth.adequacy.risk import Balance
from gridworth.adequacy.units import HYDRO, IMPORTS, Units
from gridworth.arrays import Bools, Floats, Ints
from gridworth.errors import InputError, Problem

_MOST_IMPORTS_PER_PEAK = 3


@dataclass(frozen=True)
class System:
    units: Units
    load_mw: Floats
    """Hourly, in order. An hour that has no value is simply left out."""
    year: Ints
    """The year of each hour."""
    day: Ints
    """A rising number for the day of each hour."""
    hydro: Hydro | None = None
    """Limits the hydro units by their water. Without it they are units like any other."""
    step_mw: float = 0.0
    """The outage table's step; 0 chooses it from the units."""
    _tables: dict[float, OutageTable] = field(default_factory=dict, init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        if not len(self.load_mw) or not np.isfinite(self.load_mw).all():
            raise InputError("the load must have at least one hour, and a number in each.")
        object.__setattr__(self, "step_mw", self.step_mw or grid_step_mw(self.units))
        rated_mw = self.units[self.scheduled].total_mw
        if self.hydro and (not rated_mw or self.hydro.capacity_mw.max() > 1.001 * rated_mw):
            message = (
                f"the seasons reach {self.hydro.capacity_mw.max():,.0f} MW of hydro, but the hydro units add "
                f"up to {rated_mw:,.0f} MW. Add the units, or give seasons that suit them."
            )
            raise InputError(Problem(message, column="hydro"))

    @classmethod
    def of(cls, units: Units, load_mw: Floats, years: int = 1, hydro: Hydro | None = None) -> "System":
        """For hours that start at midnight and make up `years` years of equal length."""
        hour = np.arange(len(load_mw))
        return cls(units, np.asarray(load_mw, float), hour * years // max(len(hour), 1), hour // 24, hydro)

    @cached_property
    def years(self) -> int:
        return int(np.count_nonzero(np.diff(self.year))) + 1

    @cached_property
    def scheduled(self) -> Bools:
        """The units whose capacity follows the hydro schedule."""
        return self.units.are(HYDRO if self.hydro else ())

    def during(self, hours: Bools) -> "System":
        if hours.all():
            return self
        hydro = self.hydro.during(hours) if self.hydro else None
        return replace(
            self, load_mw=self.load_mw[hours], year=self.year[hours], day=self.day[hours], hydro=hydro
        )

    def _table(self, hydro_mw: float) -> OutageTable:
        if hydro_mw not in self._tables:
            if hydro_mw:
                hydro = self.units[self.scheduled]
                self._tables[hydro_mw] = self._table(0.0).adding(hydro.scaled(hydro_mw / hydro.total_mw))
            else:
                self._tables[hydro_mw] = OutageTable(self.step_mw).adding(self.units[~self.scheduled])
        return self._tables[hydro_mw]

    def balance(self, output_mw: Floats | float = 0.0, extra_mw: float = 0.0) -> Balance:
        """The system with a resource's output taken off its load and a constant load added."""
        load_mw = self.load_mw + extra_mw
        net_mw = load_mw - output_mw
        if self.hydro is None:
            return Balance(net_mw, ((self._table(0.0), np.arange(len(net_mw))),))
        thermal_mw = self.units[~self.units.are(HYDRO + IMPORTS)].total_mw
        hydro_mw, gap = schedule_hydro(self.hydro, load_mw, net_mw - thermal_mw, self.year)
        states = tuple((self._table(mw), np.flatnonzero(hydro_mw == mw)) for mw in np.unique(hydro_mw))
        return Balance(net_mw, states, hydro_mw, gap)

    @cached_property
    def base(self) -> Balance:
        """The balance without a resource."""
        return self.balance()

    @property
    def lole_h_per_year(self) -> float:
        return float(self.base.lolp.sum()) / self.years

    @property
    def lole_d_per_year(self) -> float:
        """On each day's peak."""
        return float(self.base.lolp[self.base.daily_peaks(self.day)].sum()) / self.years

    @property
    def eens_mwh_per_year(self) -> float:
        return float(self.base.unserved_mw.sum()) / self.years

    def with_imports(self, scale: float) -> "System":
        """Every interconnector's capacity times `scale`."""
        return replace(self, units=self.units.scaled(np.where(self.units.are(IMPORTS), scale, 1.0)))

    def import_scale_for(self, lole_h_per_year: float) -> float:
        """The least scale of the interconnectors that keeps the LOLE within a target, to 0.001 MW."""
        imports, alone = self.units[self.units.are(IMPORTS)], self.with_imports(0).base

        def lole(scale: float) -> float:
            return float(alone.adding(imports.scaled(scale)).lolp.sum()) / self.years

        if not imports.total_mw:
            raise InputError(
                "the target is met by scaling the interconnectors, and there are none. "
                "Add a unit of technology `interconnector`, or empty the target."
            )
        if lole(0) <= lole_h_per_year:
            return 0.0
        low, high = 0.0, _MOST_IMPORTS_PER_PEAK * self.load_mw.max() / imports.total_mw
        if (least := lole(high)) > lole_h_per_year:
            raise InputError(
                f"even interconnectors of {_MOST_IMPORTS_PER_PEAK} times the peak load leave a LOLE of "
                f"{least:.3g} h a year, since they fail too. Raise the target, or add units."
            )
        while (high - low) * imports.total_mw > 1e-3:
            middle = (low + high) / 2
            low, high = (low, middle) if lole(middle) <= lole_h_per_year else (middle, high)
        return float(high)
