"""The 54 cases of Seppälä and Syri (2025), Tables 2 to 4: six sites, three plants, three contracts."""

from itertools import product

import pandas as pd

from gridworth.demo import Demo, climate
from gridworth.demo.nordic import PRICE_YEARS

SITES = {
    "vaasa": ("FI", 63.0898, 21.7452),
    "huittinen": ("FI", 61.1511, 22.5866),
    "simo": ("FI", 65.7072, 25.0189),
    "joroinen": ("FI", 62.0932, 27.9030),
    "tingsryd": ("SE4", 56.4669, 14.6070),
    "yrde": ("SE3", 57.7276, 15.2518),
}
PLANTS = {"hybrid": (64, 178, 181.5), "wind": (128, 0, 128), "solar": (0, 356, 356)}
CONTRACTS = ("spot", "baseload", "pay_as_produced")


def contribute(demo: Demo) -> None:
    profiles = []
    for site, (zone, latitude, longitude) in SITES.items():
        demo.scenarios["sites"].append(
            {"site": site, "zone": zone, "latitude": latitude, "longitude": longitude}
        )
        factors = {
            "wind": climate.wind_capacity_factor(climate.wind_speed(latitude, longitude)),
            "solar": climate.solar_capacity_factor(latitude, longitude),
        }
        profiles += [
            pd.DataFrame(
                {"ts_utc": climate.clock(), "site": site, "technology": name, "capacity_factor": f.round(4)}
            )
            for name, f in factors.items()
        ]
    demo.write("site_profiles", climate.in_years(pd.concat(profiles), *PRICE_YEARS))

    for site, (plant, (wind, solar, grid)), contract in product(SITES, PLANTS.items(), CONTRACTS):
        demo.scenarios["plants"].append(
            {
                "case_id": f"{site}_{plant}_{contract}",
                "site": site,
                "year": 2023,
                "wind_mw": wind,
                "solar_mw": solar,
                "grid_mw": grid,
                "battery_mwh": 20,
                "battery_mw": 5,
                # A solar plant's yearly median is about nothing, so the paper sets its volume by the month.
                "contract": "monthly_baseload" if (plant, contract) == ("solar", "baseload") else contract,
            }
        )
