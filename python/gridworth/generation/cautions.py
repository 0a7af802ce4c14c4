"""Reasons to doubt a yield that could be computed. Each is a sentence or two, with its cure."""

from collections.abc import Iterator

import numpy as np

from gridworth.arrays import Floats
from gridworth.generation.solar import ASSUMED_TEMPERATURE_C, SolarPark, complete_irradiance, sun_position
from gridworth.generation.turbines import BETZ_LIMIT, PowerCurve
from gridworth.generation.weather import Weather
from gridworth.generation.wind import WindFarm, hub_conditions

_HOURS_TO_JUDGE = 200


def curve_cautions(farm: WindFarm, curve: PowerCurve) -> Iterator[str]:
    """Reasons to doubt a power curve that is usable."""
    if (claimed := curve.peak_power_coefficient or 0) > BETZ_LIMIT:
        yield (
            f"the power curve takes up to {claimed:.0%} of the wind's power and no turbine can pass "
            f"{BETZ_LIMIT:.0%}, so the yield is too high. Put the maker's curve in scenarios/turbine_curves, "
            f"or set turbine to generic and specific_power_w_per_m2 to {curve.specific_power_w_per_m2:.0f}."
        )
    if farm.cut_out_m_per_s is None and (last := curve.speed_m_per_s[-1]) < 20:
        yield f"the power curve ends at {last:g} m/s, so output stops there. If not, set cut_out_m_per_s."


def wind_cautions(farm: WindFarm, weather: Weather) -> Iterator[str]:
    """Reasons to doubt the wind speed at the hub, where nothing measured corrects it."""
    highest = max(weather.wind_speed_m_per_s)
    if farm.shear_exponent is None and highest < farm.hub_height_m / 3:
        yield (
            f"the wind is known only up to {highest:g} m and the hub is at {farm.hub_height_m:g} m, so the "
            "yield is a rough guess. Add wind speeds nearer the hub, or set shear_exponent."
        )
    speed = farm.wind_speed_scale * hub_conditions(farm, weather)[0]
    if np.isfinite(speed).sum() >= 30 * 24 and (mean := np.nanmean(speed)) > 14:
        yield f"the mean wind at the hub is {mean:.1f} m/s. Check that the speeds are not km/h or knots."


def solar_cautions(park: SolarPark, weather: Weather) -> Iterator[str]:
    """Reasons to doubt that the weather is enough, is in its units, or belongs to this place and clock."""
    sun = sun_position(park, weather)
    light = complete_irradiance(weather, sun)
    ghi, height = np.nan_to_num(light.ghi), np.cos(np.radians(sun.zenith)).clip(0)
    if (unknown := np.isnan(weather.column("temperature_c")) & (ghi > 0)).any():
        yield (
            f"{unknown.sum()} hours of daylight have no temperature_c, so {ASSUMED_TEMPERATURE_C:g} °C is "
            "assumed. Add it to the weather."
        )
    if np.count_nonzero(np.isfinite(light.ghi) & (height > 0)) < _HOURS_TO_JUDGE:
        return
    if ghi.max() < 10:
        yield f"the irradiance never passes {ghi.max():g} W/m². Check its unit."
        return

    cure = "Check latitude and longitude, and that the stamps are UTC and mark the start of the hour."
    late_h = np.angle(np.sum(ghi * np.exp(2j * np.pi * (sun.solar_time_h - 12) / 24))) * 12 / np.pi
    if abs(late_h) > 0.7:
        yield f"daylight comes {abs(late_h):.1f} hours {'after' if late_h > 0 else 'before'} the sun. {cure}"
    elif (at_night := ghi[sun.zenith > 95].sum() / ghi.sum()) > 0.01:
        yield f"{at_night:.0%} of the irradiance falls at night. {cure}"
    elif abs((parts := np.nansum(light.dni * height + light.dhi) / ghi.sum()) - 1) > 0.1:
        yield (
            f"direct and diffuse irradiance add up to {parts:.0%} of the global. Check the latitude, and "
            "that dni_w_per_m2 is measured facing the sun, not on the level."
        )


def clock_cautions(weather: Weather, modelled: Floats, measured: Floats) -> Iterator[str]:
    """Whether the measurements would fit much better on another clock."""
    on_clock = np.full(weather.hours[-1] - weather.hours[0] + 7, np.nan)
    places = weather.hours - weather.hours[0] + 3
    on_clock[places] = measured
    errors = {late: np.nanmean((on_clock[places + late] - modelled) ** 2) for late in range(-3, 4)}
    late = min(errors, key=errors.__getitem__)
    if errors[late] < 0.85 * errors[0]:
        yield (
            f"the measured output runs {abs(late)} h {'behind' if late > 0 else 'ahead of'} the weather. "
            "Check that both are stamped in UTC at the start of the hour."
        )
