"""Synthetic Swedish load, wind and solar, from the weather that sets the demo's prices."""

import numpy as np
import pandas as pd

from gridworth.demo import Demo, climate, nordic

MEAN_LOAD_MW = {"SE3": 9700, "SE4": 2600}
CAPACITY_2023_MW = {
    "SE3": {"wind_onshore": 3900, "solar": 2100},
    "SE4": {"wind_onshore": 2100, "solar": 1000},
}
YEARLY_GROWTH = {"wind_onshore": 0.09, "solar": 0.5}


def contribute(demo: Demo) -> None:
    clock = climate.clock()
    years_on = np.asarray((clock - pd.Timestamp("2023-07-01", tz="UTC")) / pd.Timedelta(days=365.25))
    load, generation = [], []
    for zone, capacities in CAPACITY_2023_MW.items():
        hours = pd.DataFrame({"ts_utc": clock, "zone": zone})
        load.append(hours.assign(load_mw=np.round(MEAN_LOAD_MW[zone] * nordic.demand_shape(zone))))
        for technology, factor in (("wind_onshore", nordic.fleet_wind), ("solar", nordic.fleet_solar)):
            output = capacities[technology] * (1 + YEARLY_GROWTH[technology]) ** years_on * factor(zone)
            generation.append(hours.assign(technology=technology, generation_mw=output.round(1)))
    demo.write("swedish_load", climate.in_years(pd.concat(load), *nordic.PRICE_YEARS))
    demo.write("swedish_generation", climate.in_years(pd.concat(generation), *nordic.PRICE_YEARS))
