"""Two-state generating units and interconnectors."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gridworth.arrays import Bools, Floats
from gridworth.errors import InputError, suggest

HYDRO = ("hydro_run_of_river", "hydro_reservoir")
IMPORTS = ("interconnector",)

# Forced outage rate and repair time in hours, from Agostini et al. (2025), Table 1.
_HYDRO, _BIOMASS, _COAL, _GAS = (0.075, 24.0), (0.075, 24.0), (0.10, 24.0), (0.05, 24.0)
DEFAULT_OUTAGES = {
    "hydro_run_of_river": _HYDRO,
    "hydro_reservoir": _HYDRO,
    "nuclear": (0.02, 168.0),
    "biomass": _BIOMASS,
    "hard_coal": _COAL,
    "gas": _GAS,
    "interconnector": (0.03, 168.0),
    # The table lacks these. Each takes the row of the technology most like it.
    "pumped_storage": _HYDRO,
    "waste": _BIOMASS,
    "other": _BIOMASS,
    "lignite": _COAL,
    "oil": _GAS,
}


@dataclass(frozen=True)
class Units:
    """Each unit is either wholly available or wholly out, independently of the others."""

    capacity_mw: Floats
    outage_rate: Floats
    repair_h: Floats
    technology: NDArray[np.str_]

    def __post_init__(self) -> None:
        checks = (
            ("forced outage rate", self.outage_rate, 1.0, "a fraction from 0 to 1, such as 0.05"),
            ("capacity", self.capacity_mw, np.inf, "0 MW or more"),
            ("repair time", self.repair_h, np.inf, "0 hours or more"),
        )
        faults = [
            f"unit {i + 1} has a {name} of {values[i]:g}. It must be {allowed}."
            for name, values, highest, allowed in checks
            for i in np.flatnonzero(~(np.isfinite(values) & (values >= 0) & (values <= highest)))
        ]
        if faults:
            raise InputError(*faults)

    @classmethod
    def of(
        cls,
        capacity_mw: ArrayLike,
        outage_rate: ArrayLike = np.nan,
        repair_h: ArrayLike = np.nan,
        technology: str | Sequence[str] = "other",
    ) -> "Units":
        """Single values stand for every unit. A rate or repair time of NaN is the technology's default."""
        capacity = np.atleast_1d(np.asarray(capacity_mw, float))
        rate, repair = (
            np.broadcast_to(np.asarray(v, float), capacity.shape) for v in (outage_rate, repair_h)
        )
        kinds = np.broadcast_to(np.asarray(technology, str), capacity.shape)
        for kind in kinds[np.isnan(rate)]:
            if kind not in DEFAULT_OUTAGES:
                raise InputError(f"'{kind}' has no default outage rate. {suggest(kind, DEFAULT_OUTAGES)}")
        usual = np.reshape(
            [DEFAULT_OUTAGES.get(kind, DEFAULT_OUTAGES["other"]) for kind in kinds], (len(kinds), 2)
        )
        rate, repair = np.where(np.isnan([rate, repair]), usual.T, [rate, repair])
        return cls(capacity, rate, repair, kinds.copy())

    def __len__(self) -> int:
        return len(self.capacity_mw)

    def __getitem__(self, chosen: Bools) -> "Units":
        return Units(*(values[chosen] for values in vars(self).values()))

    @property
    def total_mw(self) -> float:
        return float(self.capacity_mw.sum())

    def are(self, technologies: Sequence[str]) -> Bools:
        return np.isin(self.technology, technologies)

    def scaled(self, factor: float | Floats) -> "Units":
        return replace(self, capacity_mw=self.capacity_mw * factor)
