"""Synthetic weather. Nearby places share their weather systems, and any one call is repeatable."""

import zlib
from functools import cache

import numpy as np
import pandas as pd
from scipy.signal import lfilter
from scipy.special import ndtr

from gridworth.arrays import Floats

SEED = 2023
FIRST_YEAR, LAST_YEAR = 2017, 2024
_MODES = 12


@cache
def clock() -> pd.DatetimeIndex:
    """Every hour of the Central European years that the demo may use."""
    years = (str(FIRST_YEAR), str(LAST_YEAR + 1))
    return pd.date_range(*years, freq="h", tz="Europe/Brussels", inclusive="left").tz_convert("UTC")


def in_years(frame: pd.DataFrame, first: int, last: int) -> pd.DataFrame:
    """The rows of a frame with `ts_utc` that fall in these market years."""
    return frame[frame["ts_utc"].dt.tz_convert("Europe/Brussels").dt.year.between(first, last)]


def generator(name: str) -> np.random.Generator:
    return np.random.default_rng([SEED, zlib.crc32(name.encode())])


def noise(name: str, memory_h: float) -> Floats:
    """Standard normal noise over `clock()` that forgets its past in about `memory_h` hours."""
    keep = np.exp(-1 / memory_h)
    return lfilter([np.sqrt(1 - keep**2)], [1, -keep], generator(name).standard_normal(len(clock())))


@cache
def _modes(name: str, memory_h: float) -> Floats:
    return np.array([noise(f"{name} {mode}", memory_h) for mode in range(2 * _MODES)])


def field(name: str, latitude: float, longitude: float, memory_h: float, reach_km: float) -> Floats:
    """Like `noise`, and correlated between places that lie within about `reach_km`."""
    waves = generator(name).standard_normal((_MODES, 2)) / reach_km
    phase = waves @ [111 * latitude, 57 * longitude]
    return np.concatenate([np.cos(phase), np.sin(phase)]) @ _modes(name, memory_h) / np.sqrt(_MODES)


@cache
def winter() -> Floats:
    """1 in the middle of January, -1 in the middle of July."""
    return np.cos(2 * np.pi * (clock().day_of_year.to_numpy() - 15) / 365.25)


def wind_speed(latitude: float, longitude: float, mean_m_per_s: float = 7.2) -> Floats:
    """Weibull speeds with stormy winters and calm weeks."""
    systems = field("pressure", latitude, longitude, 130, 900)
    fronts = field("fronts", latitude, longitude, 18, 450)
    quantile = ndtr(0.62 * systems + 0.785 * fronts).clip(1e-6, 1 - 1e-6)
    return mean_m_per_s / 0.887 * (-np.log1p(-quantile)) ** (1 / 2.4) * (1 + 0.13 * winter())


def wind_capacity_factor(speed: Floats) -> Floats:
    return 0.94 * (speed < 25) * (speed > 3) / (1 + np.exp(-(speed - 8.7) / 1.35))


def temperature_c(latitude: float, longitude: float) -> Floats:
    daily = -3 * np.cos(2 * np.pi * (clock().hour.to_numpy() + longitude / 15 - 3) / 24)
    spells = (3.5 + 1.5 * winter()) * field("pressure", latitude, longitude, 130, 900) * winter()
    return 36 - 0.5 * latitude - (0.2 * latitude - 0.5) * winter() + daily * (1 - 0.6 * winter()) + spells


def _sun(latitude: float, longitude: float) -> Floats:
    """The cosine of the sun's zenith angle in the middle of each hour."""
    declination = np.radians(-23.44) * np.cos(2 * np.pi * (clock().day_of_year.to_numpy() + 10) / 365.25)
    hour_angle = np.radians(15 * (clock().hour.to_numpy() + 0.5 - 12) + longitude)
    north = np.radians(latitude)
    return np.sin(north) * np.sin(declination) + np.cos(north) * np.cos(declination) * np.cos(hour_angle)


def _clearness(latitude: float, longitude: float) -> Floats:
    clouds = 0.35 * field("fronts", latitude, longitude, 18, 450)
    return ndtr(1.3 * (0.94 * field("sky", latitude, longitude, 20, 400) - clouds) + 0.1 - 0.55 * winter())


def ghi_w_per_m2(latitude: float, longitude: float) -> Floats:
    sun = _sun(latitude, longitude).clip(0)
    return 1050 * sun**1.15 * (0.22 + 0.78 * _clearness(latitude, longitude))


def solar_capacity_factor(latitude: float, longitude: float) -> Floats:
    """Panels facing south at 45 degrees."""
    sun, clear = _sun(latitude, longitude).clip(0), _clearness(latitude, longitude)
    beam = clear**1.5 * _sun(latitude - 45, longitude).clip(0) * np.exp(-0.16 / sun.clip(1e-3))
    return (0.8 * beam + (0.2 + 0.3 * clear * (1 - clear)) * sun).clip(0, 0.9)
