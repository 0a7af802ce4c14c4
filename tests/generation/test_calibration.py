from dataclasses import replace

import numpy as np
import pytest

from gridworth.errors import InputError
from gridworth.generation.calibration import calibrate_solar, calibrate_wind
from gridworth.generation.cautions import clock_cautions
from gridworth.generation.solar import SolarPark, solar_capacity_factor
from gridworth.generation.turbines import generic_curve
from gridworth.generation.wind import WindFarm, wind_capacity_factor
from support.weather import synthetic_year

YEAR, CURVE = synthetic_year(), generic_curve(300)
TRUTH = WindFarm(wind_speed_scale=1.12, wind_smoothing=0.22, wind_losses=0.16)
OUTPUT = wind_capacity_factor(TRUTH, CURVE, YEAR)


def test_a_wind_farm_is_recovered_from_noisy_measurements_with_gaps():
    measured = OUTPUT + np.random.default_rng(1).normal(0, 0.05, len(OUTPUT))
    measured[::3] = np.nan
    fitted = calibrate_wind(WindFarm(), CURVE, YEAR, measured)
    assert vars(fitted) == pytest.approx(vars(TRUTH), abs=0.01)
    assert np.nanmean(wind_capacity_factor(fitted, CURVE, YEAR) - measured) == pytest.approx(0, abs=1e-9)


def test_a_clipping_solar_parks_losses_are_recovered():
    park = SolarPark(latitude=57, longitude=15, dc_ac_ratio=1.6)
    measured = solar_capacity_factor(replace(park, solar_losses=0.19), YEAR)
    assert calibrate_solar(park, YEAR, measured).solar_losses == pytest.approx(0.19, abs=1e-4)


@pytest.mark.parametrize(
    ("measured", "cause"),
    [
        (np.where(np.arange(len(OUTPUT)) < 100, OUTPUT, np.nan), "share 100 hours"),
        (OUTPUT[::-1], "does not follow the weather"),
        (0 * OUTPUT, "does not follow the weather"),
        (OUTPUT / 100, "the rating behind the measurements"),
    ],
)
def test_measurements_that_cannot_be_fitted_are_refused(measured, cause):
    with pytest.raises(InputError, match=cause):
        calibrate_wind(WindFarm(), CURVE, YEAR, measured)


def test_measurements_on_a_local_clock_are_pointed_out():
    assert list(clock_cautions(YEAR, OUTPUT, OUTPUT)) == []
    assert "runs 2 h behind" in next(clock_cautions(YEAR, OUTPUT, np.roll(OUTPUT, 2)))
