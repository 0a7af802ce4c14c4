"""Fit a wind farm's or a solar park's parameters to measured output, so that their energies agree."""

from dataclasses import replace

import numpy as np

from gridworth.arrays import Bools, Floats
from gridworth.errors import InputError
from gridworth.generation.solar import SolarPark, module_output, park_output
from gridworth.generation.turbines import PowerCurve
from gridworth.generation.weather import Weather
from gridworth.generation.wind import WindFarm, farm_output, hub_conditions

MIN_HOURS = 500
_MIN_CORRELATION = 0.5
_MAX_LOSSES = 0.6
_MAX_ENERGY_ERROR = 0.05


def _shared_hours(modelled: Floats, measured: Floats) -> Bools:
    both = np.isfinite(modelled) & np.isfinite(measured)
    if both.sum() < MIN_HOURS:
        raise InputError(
            f"the weather and the measured output share {both.sum()} hours to fit, and calibration needs "
            f"{MIN_HOURS}. Add weather or measurements for the same period."
        )
    varied = np.ptp(modelled[both]) > 0 and np.ptp(measured[both]) > 0
    correlation = np.corrcoef(modelled[both], measured[both])[0, 1] if varied else 0
    if correlation < _MIN_CORRELATION:
        raise InputError(
            f"the measured output does not follow the weather: their correlation is {correlation:.2f}. "
            "Check that both are from the same place, and their time stamps."
        )
    return both


def _refuse_mismatch(fitted: Floats, measured: Floats) -> None:
    if abs(fitted.mean() / measured.mean() - 1) > _MAX_ENERGY_ERROR:
        raise InputError(
            f"the measured capacity factor is {measured.mean():.3f}, and the nearest plausible plant gives "
            f"{fitted.mean():.3f}. Check the site's row, and the rating behind the measurements."
        )


def calibrate_wind(farm: WindFarm, curve: PowerCurve, weather: Weather, measured: Floats) -> WindFarm:
    """Speed scale and smoothing by least squares, with the losses that leave no bias.

    `measured` has a capacity factor for each hour of `weather` that is to be fitted, and NaN elsewhere.
    """
    from scipy.optimize import minimize

    speed, density = hub_conditions(farm, weather)
    fit = _shared_hours(farm_output(farm, curve, speed, density), measured)
    speed, density, measured = speed[fit], density[fit], measured[fit]

    def balanced(shape: Floats) -> tuple[WindFarm, Floats]:
        trial = replace(
            farm, wind_speed_scale=float(shape[0]), wind_smoothing=float(shape[1]), wind_losses=0.0
        )
        gross = farm_output(trial, curve, speed, density)
        losses = float(np.clip(1 - measured.sum() / max(gross.sum(), 1e-9), 0, _MAX_LOSSES))
        return replace(trial, wind_losses=losses), gross * (1 - losses)

    best = minimize(
        lambda shape: np.mean((balanced(shape)[1] - measured) ** 2),
        [1, 0.15],
        method="Nelder-Mead",
        bounds=[(0.5, 2), (0, 0.5)],
        options={"xatol": 1e-4, "fatol": 1e-9, "initial_simplex": [[1, 0.15], [0.9, 0.15], [1, 0.25]]},
    )
    fitted, output = balanced(best.x)
    _refuse_mismatch(output, measured)
    return fitted


def calibrate_solar(park: SolarPark, weather: Weather, measured: Floats) -> SolarPark:
    """The losses that leave no bias. `measured` is as in `calibrate_wind`."""
    from scipy.optimize import minimize_scalar

    direct_current = module_output(park, weather)
    fit = _shared_hours(direct_current, measured)
    direct_current, measured = direct_current[fit], measured[fit]

    def bias(losses: float) -> float:
        return abs((park_output(replace(park, solar_losses=losses), direct_current) - measured).mean())

    best = minimize_scalar(bias, bounds=(0, _MAX_LOSSES), options={"xatol": 1e-6})
    fitted = replace(park, solar_losses=float(best.x))
    _refuse_mismatch(park_output(fitted, direct_current), measured)
    return fitted
