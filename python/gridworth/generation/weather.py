"""A site's hourly weather, and the removal of values that no instrument could have read."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from gridworth.arrays import Floats, Ints

IRRADIANCES = ("ghi_w_per_m2", "dni_w_per_m2", "dhi_w_per_m2")
_WIND_LIMITS = (0.0, 75.0)
# Pyranometers read a little below zero at night.
_LIMITS = dict.fromkeys(IRRADIANCES, (-30.0, 1500.0)) | {
    "temperature_c": (-90.0, 60.0),
    "pressure_hpa": (450.0, 1100.0),
}


@dataclass(frozen=True)
class Weather:
    """Means over each hour. NaN is a gap, and None a variable that the site lacks altogether."""

    hours: Ints
    """The start of each hour, in hours since 1970 UTC, ascending."""
    wind_speed_m_per_s: Mapping[float, Floats] = field(default_factory=dict)
    """By height above ground in metres."""
    ghi_w_per_m2: Floats | None = None
    dni_w_per_m2: Floats | None = None
    dhi_w_per_m2: Floats | None = None
    temperature_c: Floats | None = None
    pressure_hpa: Floats | None = None

    def column(self, name: str) -> Floats:
        """A variable, all NaN if the site lacks it."""
        values = getattr(self, name)
        return np.full(len(self.hours), np.nan) if values is None else values

    def without(self, *names: str) -> "Weather":
        dropped: dict[str, Any] = dict.fromkeys(names)
        return replace(self, **dropped)


def without_impossible_hours(weather: Weather) -> tuple[Weather, list[str]]:
    """Make a gap of each hour with an impossible value. Returns a message for each variable that had any."""
    variables = {name: getattr(weather, name) for name in _LIMITS if getattr(weather, name) is not None}
    checks = [(name, values, _LIMITS[name]) for name, values in variables.items()] + [
        (f"wind_speed_{height:g}m_m_per_s", speeds, _WIND_LIMITS)
        for height, speeds in weather.wind_speed_m_per_s.items()
    ]
    impossible, messages = np.zeros(len(weather.hours), dtype=bool), []
    for name, values, (low, high) in checks:
        outside = (values < low) | (values > high)
        if outside.any():
            first = outside.argmax()
            stamp = str(np.datetime64(int(weather.hours[first]), "h")).replace("T", " ")
            messages.append(
                f"{name} is outside {low:g} to {high:g} in {outside.sum()} hours, first {values[first]:g} at "
                f"{stamp}:00 UTC, and these hours are left as gaps. Check the column's unit."
            )
            impossible |= outside
    speeds = {h: np.where(impossible, np.nan, v) for h, v in weather.wind_speed_m_per_s.items()}
    kept = {name: np.where(impossible, np.nan, values) for name, values in variables.items()}
    return Weather(weather.hours, speeds, **kept), messages
