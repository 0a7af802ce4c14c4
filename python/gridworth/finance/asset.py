"""A plant as the valuation sees it: its sizes, and the totals of the dispatches that stand for its life."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from gridworth.arrays import Floats
from gridworth.parameters import FRACTION, Declared, parameter


@dataclass(frozen=True, kw_only=True)
class Outlook(Declared):
    """How a plant's later years differ from its first."""

    contract_years: int | None = parameter(
        None,
        "years",
        "The contract's tenor. Afterwards the plant sells at spot.",
        minimum=1,
        maximum=100,
        otherwise="the whole lifetime",
    )
    contract_indexation: float | None = parameter(
        None,
        FRACTION,
        "Yearly growth of the contract price from year 0. 0 fixes it in nominal money.",
        minimum=-0.2,
        maximum=0.5,
        otherwise="the `escalation` of all revenue",
    )
    battery_fade: float = parameter(
        0.0,
        FRACTION,
        "Yearly loss of battery capacity, until the cells are replaced.",
        minimum=0,
        maximum=0.2,
    )


@dataclass(frozen=True, kw_only=True)
class Run:
    """One dispatched year, in year-0 money."""

    revenue_eur: float
    wind_mwh: float = 0.0
    solar_mwh: float = 0.0
    discharged_mwh: float = 0.0
    contract_mwh: float = 0.0
    year: int = 0
    weather_year: int = 0
    under_contract: bool = False
    battery_health: float = 1.0
    """The battery's capacity over that of a new one."""
    contract_prices: Floats = field(default_factory=lambda: np.zeros(1))
    contract_gains_eur: Floats = field(default_factory=lambda: np.zeros(1))
    """What the same hours would earn more at each of `contract_prices`, which rise from 0."""

    def revenue_at(self, contract_price: Floats) -> Floats:
        beyond = np.maximum(contract_price - self.contract_prices[-1], 0)
        gain = np.interp(contract_price, self.contract_prices, self.contract_gains_eur)
        return self.revenue_eur + gain + beyond * self.contract_mwh


@dataclass(frozen=True, kw_only=True)
class Asset:
    runs: tuple[Run, ...]
    wind_mw: float = 0.0
    solar_mw: float = 0.0
    battery_mwh: float = 0.0
    grid_mw: float = 0.0
    contract_price_eur_per_mwh: float | None = None
    """None for a plant that sells at spot."""
    outlook: Outlook = field(default_factory=Outlook)
    consecutive: bool = False
    """Whether the runs' years follow each other, the last repeating. Else each project year is their mean."""

    def by_year(self) -> dict[tuple[int, int], "Asset"]:
        """For each price year and weather year, the plant as it would be if all years were like that one."""
        runs: dict[tuple[int, int], list[Run]] = {}
        for run in self.runs:
            runs.setdefault((run.year, run.weather_year), []).append(run)
        return {year: replace(self, runs=tuple(own)) for year, own in runs.items()}

    def weighted_runs(self, project_year: Floats, battery_age: Floats) -> Iterator[tuple[Run, Floats]]:
        """Each run with its weight in each project year. A year's weights add up to 1.

        Between two states of the battery that were dispatched, the weights interpolate.
        """
        years = {(run.year, run.weather_year) for run in self.runs}
        calendar = np.minimum(min(years)[0] + project_year - 1, max(years)[0])
        levels = np.unique([run.battery_health for run in self.runs])
        health = (1 - self.outlook.battery_fade) ** battery_age
        in_tenor = project_year <= (self.outlook.contract_years or np.inf)
        contracted = in_tenor & (self.contract_price_eur_per_mwh is not None)
        for run in self.runs:
            share = calendar == run.year if self.consecutive else 1 / len(years)
            nearness = np.interp(health, levels, levels == run.battery_health)
            yield run, share * (contracted == run.under_contract) * nearness
