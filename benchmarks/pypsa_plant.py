"""One plant-year in PyPSA with HiGHS: the peer of the dispatch and sweep benchmarks."""

import logging
import warnings

import numpy as np
import pypsa

from gridworth.arrays import Floats
from gridworth.demo import climate, nordic
from gridworth.dispatch import Plant

HYBRID = Plant(wind_mw=64, solar_mw=178, grid_mw=181.5, battery_mwh=20, battery_mw=5)


def synthetic_year(zone: str = "FI", year: int = 2023) -> tuple[Floats, Floats, Floats]:
    """The demo's hourly price, and the wind and solar capacity factors of a site in the zone."""
    inside = climate.clock().tz_convert("Europe/Brussels").year == year
    place = nordic.ZONES[zone][1][0]
    wind = climate.wind_capacity_factor(climate.wind_speed(*place))
    return nordic.prices(zone)[inside], wind[inside], climate.solar_capacity_factor(*place)[inside]


def pypsa_revenue(plant: Plant, price: Floats, wind: Floats, solar: Floats) -> float:
    """Build and solve the plant at spot on one thread. Returns its revenue in EUR.

    This is a plain LP, which may charge and discharge at once at a negative price. So its revenue is
    an upper bound on that of a physical dispatch, and equals it when no price is negative.
    """
    for name in ("pypsa", "linopy"):
        logging.getLogger(name).setLevel(logging.ERROR)
    with warnings.catch_warnings(action="ignore", category=FutureWarning):
        network = pypsa.Network()
        network.set_snapshots(np.arange(len(price)))
        network.add("Bus", "plant")
        network.add("Generator", "wind", bus="plant", p_nom=plant.wind_mw, p_max_pu=wind)
        network.add("Generator", "solar", bus="plant", p_nom=plant.solar_mw, p_max_pu=solar)
        network.add("Generator", "grid", bus="plant", p_nom=plant.grid_mw, p_min_pu=-1, marginal_cost=price)
        if plant.has_battery:
            network.add(
                "StorageUnit",
                "battery",
                bus="plant",
                p_nom=plant.battery_mw,
                max_hours=plant.battery_mwh / plant.battery_mw,
                efficiency_store=plant.charge_efficiency,
                efficiency_dispatch=plant.discharge_efficiency,
                standing_loss=plant.self_discharge_per_h,
            )
        status = network.optimize(
            solver_name="highs",
            io_api="direct",
            log_to_console=False,
            solver_options={"threads": 1, "output_flag": False},
        )
    if status != ("ok", "optimal"):
        raise ArithmeticError(f"PyPSA did not solve the plant: {status}")
    return -float(network.objective)
