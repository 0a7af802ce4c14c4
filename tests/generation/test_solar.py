from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from pvlib import solarposition

from gridworth.generation.cautions import solar_cautions
from gridworth.generation.solar import (
    SolarPark,
    complete_irradiance,
    solar_capacity_factor,
    sun_position,
)
from gridworth.generation.weather import Weather
from support.weather import hours_of, synthetic_year

PARK = SolarPark(latitude=57, longitude=15)
YEAR = synthetic_year()


def mean(weather=YEAR, **changes):
    return solar_capacity_factor(replace(PARK, **changes), weather).mean()


def with_parts():
    light = complete_irradiance(YEAR, sun_position(PARK, YEAR))
    return replace(YEAR, dni_w_per_m2=light.dni, dhi_w_per_m2=light.dhi)


def test_the_sun_is_nrels_in_the_middle_of_the_hour():
    middles = pd.to_datetime(YEAR.hours, unit="h", utc=True) + pd.Timedelta("30min")
    expected, found = solarposition.spa_python(middles, 57, 15), sun_position(PARK, YEAR)
    up = expected.apparent_zenith < 88
    np.testing.assert_allclose(found.zenith[up], expected.apparent_zenith[up], atol=0.03)
    np.testing.assert_allclose(found.azimuth[up], expected.azimuth[up], atol=0.03)


def test_one_hour_by_hand():
    """The sun stands overhead on level modules, so no light is lost to angle."""
    one = np.ones(1)
    weather = Weather(hours_of(["2023-03-20 12:00Z"]), {10: one}, 800 * one, 800 * one, 0 * one, 20 * one)
    park = SolarPark(latitude=0, longitude=-5.6, tilt_deg=0)
    cell_c = 20 + 800 * np.exp(-3.56 - 0.075) + 3 * 0.8
    load = 0.8 * (1 - 0.0037 * (cell_c - 25)) * 0.9
    part_load = (0.9858 - 0.0162 * load - 0.0059 / load) / 0.9637
    assert solar_capacity_factor(park, weather) == pytest.approx(load * part_load, abs=2e-4)


@pytest.mark.parametrize("absent", ["ghi_w_per_m2", "dni_w_per_m2", "dhi_w_per_m2"])
def test_any_two_components_give_the_third(absent):
    whole = with_parts()
    found = solar_capacity_factor(PARK, whole.without(absent))
    np.testing.assert_allclose(found, solar_capacity_factor(PARK, whole), atol=1e-9)


def test_a_gap_in_irradiance_is_a_gap_even_at_night_and_one_in_temperature_is_not():
    ghi, temperature = YEAR.ghi_w_per_m2.copy(), YEAR.temperature_c.copy()
    ghi[4000:4030], temperature[5000:5030] = np.nan, np.nan
    weather = replace(YEAR, ghi_w_per_m2=ghi, temperature_c=temperature)
    for tracking in ("fixed", "single_axis"):
        found = solar_capacity_factor(replace(PARK, tracking=tracking), weather)
        assert np.flatnonzero(np.isnan(found)).tolist() == list(range(4000, 4030))
        assert (found[ghi == 0] == 0).all()
    assert "no temperature_c" in next(solar_cautions(PARK, weather))


def test_the_inverter_clips():
    assert solar_capacity_factor(replace(PARK, dc_ac_ratio=1.6), YEAR).max() == pytest.approx(1 / 1.6)


def test_designs_rank_as_they_should():
    assert mean(tracking="single_axis") > mean() > mean(ground_coverage_ratio=0.4) > mean(azimuth_deg=90)
    assert mean(ground_coverage_ratio=0.01) == pytest.approx(mean(), rel=0.003)
    assert mean(replace(YEAR, temperature_c=YEAR.temperature_c + 10)) / mean() == pytest.approx(
        0.963, abs=0.003
    )


def test_east_facing_modules_peak_in_the_morning():
    by_hour = pd.Series(solar_capacity_factor(replace(PARK, azimuth_deg=90), YEAR)).groupby(YEAR.hours % 24)
    assert by_hour.mean().idxmax() in (7, 8)  # noon is at 11 UTC


def test_modules_face_the_equator_and_the_arctic_night_is_dark():
    assert SolarPark(latitude=-33, longitude=18).azimuth_deg == 0
    assert [column for column, _ in replace(PARK, azimuth_deg=0).cautions()] == ["azimuth_deg"]
    arctic = SolarPark(latitude=78, longitude=15, tracking="single_axis")
    found = solar_capacity_factor(arctic, synthetic_year(78, 15))
    assert found[:720].max() == 0
    assert 0.03 < found.mean() < 0.15


@pytest.mark.parametrize(
    ("park", "weather", "doubt"),
    [
        (PARK, YEAR, None),
        (PARK, replace(YEAR, hours=YEAR.hours + 1), "1.0 hours after"),
        (replace(PARK, longitude=-15), YEAR, "2.0 hours before"),
        (replace(PARK, latitude=-57), YEAR, "falls at night"),
        (PARK, replace(YEAR, ghi_w_per_m2=YEAR.ghi_w_per_m2 / 1000), "Check its unit"),
        (
            PARK,
            replace(YEAR, dni_w_per_m2=YEAR.ghi_w_per_m2 / 2, dhi_w_per_m2=YEAR.ghi_w_per_m2 / 2),
            "add up",
        ),
    ],
)
def test_doubtful_irradiance(park, weather, doubt):
    assert [doubt in message for message in solar_cautions(park, weather)] == ([True] if doubt else [])
