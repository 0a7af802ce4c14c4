"""22 years of a zone with 11 neighbours, on one thread. The target is under 3 s and 1 GB.

Blickwedel et al. (2021) report 311 s. The peer here is their method written out hour by hour, on one year.
"""

import resource
import sys
import time

import numpy as np

from gridworth.arrays import Floats
from gridworth.market.behaviour import Behaviour
from gridworth.market.fleet import PAPER_PRICES, THERMAL, Unit, with_efficiencies
from gridworth.market.projection import Outlook, Weather, project
from gridworth.market.settlement import settle
from gridworth.market.simulation import simulate
from gridworth.market.zone import FuelPrices, Neighbour, ZoneYear

YEARS, HOURS, PRICE_CAP = 22, 8760, 4000.0
TRANSFER_MW = (5000, 1000, 4600, 2100, 2765, 1800, 2300, 4250, 1400, 2500, 615)
SIZES = (1, 0.12, 0.17, 0.12, 0.13, 0.07, 0.95, 0.02, 0.22, 0.26, 0.33, 0.27)
CAPACITY_MW = {"nuclear": 9e3, "lignite": 21e3, "hard_coal": 25e3, "gas": 31e3, "oil": 4e3}
OTHER_MW = {"biomass": 7e3, "hydro_reservoir": 2e3, "pumped_storage": 9e3}
UNITS_A_TECHNOLOGY = 40


def synthetic_zone(seed: int, size: float) -> tuple[Weather, dict[str, float], list[Unit]]:
    random, hour = np.random.default_rng(seed), np.arange(HOURS)
    day, winter = np.sin(2 * np.pi * (hour - 6) / 24), np.cos(2 * np.pi * hour / HOURS)
    wind = np.interp(hour, hour[::24], random.beta(1.2, 3.5, 365))
    output = {
        "wind_onshore": size * 55e3 * wind,
        "solar": size * 20e3 * day.clip(0) ** 2 * (1 - 0.6 * winter),
    }
    weather = Weather(size * (57e3 + 10e3 * day + 5e3 * winter + random.normal(0, 1e3, HOURS)), output)
    capacity = {name: size * mw * random.uniform(0.8, 1.2) for name, mw in (CAPACITY_MW | OTHER_MW).items()}
    units = [
        Unit(f"{name} {i}", name, capacity[name] / UNITS_A_TECHNOLOGY, commissioned_year=1975 + i)
        for name in THERMAL
        for i in range(UNITS_A_TECHNOLOGY)
    ]
    return weather, capacity, with_efficiencies(units)


ZONES = [synthetic_zone(seed, size) for seed, size in enumerate(SIZES)]


def zone_years(year: int) -> list[ZoneYear]:
    fuel = FuelPrices.constant(PAPER_PRICES | {"co2": 18.0 + 2 * year})
    growth = {"wind_onshore": 1 + 0.04 * year, "solar": 1 + 0.08 * year}
    return [project(weather, Outlook(HOURS, mw, growth=growth), fuel, units) for weather, mw, units in ZONES]


def engine_prices(year: int, behaviour: Behaviour | None) -> Floats:
    home, *others = zone_years(year)
    neighbours = [
        Neighbour(simulate(zone, behaviour).price_eur_per_mwh, mw, mw)
        for zone, mw in zip(others, TRANSFER_MW, strict=True)
    ]
    clearing = simulate(home, behaviour, neighbours)
    settle(clearing)
    return clearing.price_eur_per_mwh


def literal_prices(zone: ZoneYear, neighbours: list[tuple[list[float], float]]) -> list[float]:
    """Sort the agents in every hour, and walk up them until demand and exports are met."""
    plants = [
        (float(cost), float(mw))
        for name, units in zone.fleet.thermal.items()
        for cost, mw in zip(zone.fuel.cost(name, units.best)[0], units.mw, strict=True)
    ]
    free_mw = zone.output_mw() + zone.fleet.other_mw["biomass"] + zone.fleet.other_mw["hydro_reservoir"]
    prices = []
    for t in range(HOURS):
        wanted, price = float(zone.demand_mw[t]) + sum(mw for _, mw in neighbours), PRICE_CAP
        for cost, mw in sorted(
            [(0.0, float(free_mw[t])), *plants, *((p[t], 2 * mw) for p, mw in neighbours)]
        ):
            wanted -= mw
            if wanted <= 0:
                price = cost
                break
        prices.append(price)
    return prices


def main() -> None:
    engine_prices(0, Behaviour())
    started = time.perf_counter()
    home, *others = zone_years(0)
    literal = literal_prices(
        home, [(literal_prices(z, []), mw) for z, mw in zip(others, TRANSFER_MW, strict=True)]
    )
    literal_s = YEARS * (time.perf_counter() - started)
    assert np.abs(engine_prices(0, None) - literal).max() < 1e-3

    units = UNITS_A_TECHNOLOGY * len(THERMAL)
    print(
        f"Synthetic market: {YEARS} years, {len(TRANSFER_MW)} neighbours, {units} thermal units in each zone"
    )
    print(f"Literal loop   {literal_s:6.2f} s  (one year, times {YEARS})")
    for name, behaviour in (("Paper's form", None), ("Extended form", Behaviour())):
        started, cpu = time.perf_counter(), time.process_time()
        for year in range(YEARS):
            engine_prices(year, behaviour)
        seconds, cpu = time.perf_counter() - started, time.process_time() - cpu
        print(f"{name:14} {seconds:6.2f} s  ({cpu:.2f} s of CPU), {literal_s / seconds:.0f} times faster")
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    print(f"Peak memory    {peak:6.0f} MB  (targets: under 3 s and 1000 MB)")


if __name__ == "__main__":
    main()
