"""A zone's capacity in a year, from the yearly table, the unit registry and a pathway."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

from gridworth.errors import InputError, suggest
from gridworth.market.fleet import INFLEXIBLE, THERMAL, WEATHER_DRIVEN, Unit
from gridworth.market.projection import on_path
from gridworth.reference import country_of

TECHNOLOGIES = (*WEATHER_DRIVEN, *THERMAL, *INFLEXIBLE, "hydro_reservoir", "pumped_storage", "battery")


def path_of(rows: Iterable[Mapping[str, Any]], column: str) -> dict[int, float]:
    return {row["year"]: row[column] for row in rows if row[column] is not None}


@dataclass(frozen=True)
class ZoneCapacity:
    zone: str
    yearly: Mapping[int, Mapping[str, float]]
    units: Sequence[Unit]
    """They replace the yearly capacity of their technologies."""

    def measured(self, year: int) -> dict[str, float]:
        if self._unlisted and year not in self.yearly:
            raise InputError(
                f"the capacity of {self.zone} is missing for {year}. data/ has it for "
                f"{', '.join(map(str, self.yearly))}. Add the year, or name a pathway."
            )
        if lost := [name for name in self.dropped(year) if self.yearly.get(year + 1, {}).get(name)]:
            raise InputError(
                f"the capacity of {self.zone} lacks {', '.join(lost)} in {year}, but not in the years before "
                "and after. Add it to data/, as 0 if there was none."
            )
        return {name: self._known(name, year) for name in TECHNOLOGIES}

    def dropped(self, year: int) -> list[str]:
        """The technologies that had capacity the year before, and now have no row."""
        before, now = self.yearly.get(year - 1, {}), self.yearly.get(year, {})
        return [name for name in self._unlisted if before.get(name) and name not in now]

    @cached_property
    def _unlisted(self) -> list[str]:
        """The technologies that only the yearly table has."""
        listed = {unit.technology for unit in self.units}
        return sorted({name for mw in self.yearly.values() for name in mw} - listed)

    def _known(self, technology: str, year: int) -> float:
        """Between and beyond the years of the table, as `on_path`."""
        if listed := [unit for unit in self.units if unit.technology == technology]:
            return sum(unit.capacity_mw for unit in listed if unit.runs_in(year))
        return (
            on_path({y: mw.get(technology, 0.0) for y, mw in self.yearly.items()}, year)
            if self.yearly
            else 0.0
        )

    def planned(self, year: int, pathway: Sequence[Mapping[str, Any]], weather_year: int) -> dict[str, float]:
        capacity = {}
        for name in TECHNOLOGIES:
            if anchors := path_of(pathway, f"{name}_mw"):
                known = [y for y in (*self.yearly, weather_year) if y < min(anchors)]
                capacity[name] = on_path({y: self._known(name, y) for y in known} | anchors, year)
            else:
                capacity[name] = self._known(name, year)
        return capacity


class Capacities:
    def __init__(self, yearly: Iterable[Mapping[str, Any]], units: Iterable[Mapping[str, Any]]) -> None:
        """From the rows of `fct_capacity_yearly` and `dim_unit`. Interconnectors are not plants."""
        self._yearly: dict[str, dict[int, dict[str, float]]] = defaultdict(dict)
        self._units: dict[str, list[Unit]] = defaultdict(list)
        for row in (row for row in yearly if row["technology"] in TECHNOLOGIES):
            self._yearly[row["zone"]].setdefault(row["year"], {})[row["technology"]] = row["capacity_mw"]
        for row in (row for row in units if row["technology"] in TECHNOLOGIES):
            self._units[row["zone"]].append(Unit(**{field.name: row[field.name] for field in fields(Unit)}))

    def of(self, zone: str, fleet: str | None) -> ZoneCapacity:
        yearly, units = self._yearly.get(zone, {}), self._units.get(zone, [])
        if fleet == "units" and not units:
            raise InputError(f"data/ has no units of {zone}. Add them, or set fleet to capacity.")
        if not yearly and (fleet == "capacity" or not units):
            country = country_of(zone)
            hint = suggest(zone, self._yearly) if self._yearly else ""
            if country in self._yearly:
                hint = f"It has that of {country}, which is modelled as one zone if you name it."
            raise InputError(
                f"data/ has no capacity of {zone}. Add it by year and technology. {hint}".strip()
            )
        if fleet != "units" and yearly:
            return ZoneCapacity(zone, yearly, ())
        # Registries miss small wind and solar plants, so the yearly table is the better count of those.
        counted = {name for mw in yearly.values() for name in mw if name in WEATHER_DRIVEN}
        return ZoneCapacity(zone, yearly, [unit for unit in units if unit.technology not in counted])
