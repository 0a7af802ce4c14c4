"""Small synthetic markets."""

import numpy as np

from gridworth.market.fleet import PAPER_PRICES, build_fleet
from gridworth.market.zone import FuelPrices, ZoneYear

CAPACITY_MW = {
    "nuclear": 8_000,
    "lignite": 15_000,
    "hard_coal": 20_000,
    "gas": 30_000,
    "oil": 4_000,
    "biomass": 6_000,
    "hydro_reservoir": 2_000,
    "pumped_storage": 8_000,
    "battery": 3_000,
}


def synthetic_zone(seed=0, days=28, scale=1.0, **changes):
    """A market of Germany's size, whose fuel prices change every week."""
    random, hour = np.random.default_rng(seed), np.arange(24 * days)
    day = np.sin(2 * np.pi * (hour - 6) / 24)
    gusts = np.interp(hour, hour[::18], random.beta(1.2, 2.5, len(hour[::18])))
    weeks = hour[::168]
    fuel = FuelPrices(
        weeks, {name: p * random.uniform(0.6, 1.8, len(weeks)) for name, p in PAPER_PRICES.items()}
    )
    parts = {
        "demand_mw": scale * (56_000 + 11_000 * day + random.normal(0, 1500, len(hour))),
        "weather_mw": {"wind_onshore": 60_000 * gusts, "solar": 25_000 * day.clip(0) ** 2},
        "fleet": build_fleet(CAPACITY_MW, battery_mwh=6_000),
        "fuel": fuel,
    }
    return ZoneYear(**parts | changes)
