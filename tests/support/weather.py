"""Weather for the generation engines."""

import numpy as np
import pandas as pd

from gridworth.demo import climate
from gridworth.generation.weather import Weather


def hours_of(stamps):
    return pd.DatetimeIndex(stamps).as_unit("s").asi8 // 3600


def windy(speeds, **others):
    """Consecutive hours with `speeds`, a list for each height."""
    speeds = {height: np.array(values, dtype=float) for height, values in speeds.items()}
    count = len(next(iter(speeds.values())))
    return Weather(np.arange(count), speeds, **{k: np.full(count, float(v)) for k, v in others.items()})


def synthetic_year(latitude=57.0, longitude=15.0):
    year = climate.clock().year == 2023
    return Weather(
        hours_of(climate.clock()[year]),
        {100.0: climate.wind_speed(latitude, longitude)[year]},
        ghi_w_per_m2=climate.ghi_w_per_m2(latitude, longitude)[year],
        temperature_c=climate.temperature_c(latitude, longitude)[year],
    )
