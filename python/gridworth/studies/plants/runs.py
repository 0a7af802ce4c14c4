"""The dispatches that a plant case needs: one a year, and more for a merchant tail or a fading battery.

The list depends on no finance term, so that a change to those never solves a dispatch again.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from gridworth.dispatch import Contract, Plant, SolverSettings
from gridworth.studies.plants.years import PlantYear
from gridworth.studies.series import Period

BATTERY_HEALTHS = (1.0, 0.85, 0.7, 0.5, 0.25, 0.0)


@dataclass(frozen=True)
class DispatchCase:
    plant: Plant
    contract: Contract
    settings: SolverSettings
    period: Period
    keep_hours: bool


def faded(plant: Plant, health: float) -> Plant:
    return plant if health == 1 else replace(plant, battery_mwh=health * plant.battery_mwh)


def _contract_states(case: dict[str, Any], year: int) -> tuple[bool, ...]:
    """Whether the year is needed under the contract, at spot or both. The first is the one shown."""
    if case["contract"] == "spot":
        return (False,)
    if case["contract_years"] is None:
        return (True,)
    if case["market_case"] is None:
        return (True, False)
    if year - case["year"] >= case["contract_years"]:
        return (False,)
    return (True, False) if year == case["last_year"] else (True,)  # the last year repeats


def planned_runs(
    case: dict[str, Any], years: list[PlantYear]
) -> Iterator[tuple[dict[str, Any], DispatchCase, PlantYear]]:
    """Each run's labels, parameters and year. A year's main run is the one that the marts show."""
    plant, contract, settings = Plant.from_row(case), Contract.from_row(case), SolverSettings.from_row(case)
    healths = BATTERY_HEALTHS if plant.has_battery and case["battery_fade"] else (1.0,)
    for year in years:
        states = _contract_states(case, year.period.first_year)
        for under_contract in states:
            for health in healths:
                is_main = under_contract == states[0] and health == 1
                labels = {
                    "year": year.period.first_year,
                    "weather_year": year.weather_year,
                    "under_contract": under_contract,
                    "battery_health": health,
                    "is_main": is_main,
                }
                sold = contract if under_contract else Contract()
                keep_hours = is_main and case["keep_hours"]
                yield (
                    labels,
                    DispatchCase(faded(plant, health), sold, settings, year.period, keep_hours),
                    year,
                )
