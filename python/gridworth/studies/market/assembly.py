"""A planned year as the engine's input, with its neighbours simulated. Runs on a worker."""

from collections.abc import Mapping
from typing import Any

from gridworth.market.behaviour import Behaviour
from gridworth.market.fleet import with_efficiencies
from gridworth.market.projection import project
from gridworth.market.zone import Neighbour, ZoneYear
from gridworth.studies.market.plans import YearPlan, units_input, weather_input
from gridworth.studies.market.zones import ZonePlan


def assemble(
    plan: YearPlan, inputs: Mapping[str, Any], extended: bool, price_cap: float
) -> tuple[ZoneYear, list[Neighbour]]:
    """Neighbours have no prices to be fitted to, so in the extended form they behave typically."""
    from gridworth.market.simulation import simulate

    def zone_year(zone: ZonePlan) -> ZoneYear:
        units = with_efficiencies(inputs[units_input(zone.zone)]) if zone.registered else []
        running = [u for u in units if u.technology in zone.registered and u.runs_in(plan.period.first_year)]
        return project(
            inputs[weather_input(zone.zone, plan.weather_period)], zone.outlook, plan.fuel, running
        )

    behaviour = Behaviour() if extended else None
    return zone_year(plan.home), [
        Neighbour(simulate(zone_year(zone), behaviour, (), price_cap).price_eur_per_mwh, import_mw, export_mw)
        for zone, import_mw, export_mw in plan.neighbours
    ]
