"""A solar park's hourly output, as a chain of pvlib's models. pvlib is imported only when one runs."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from gridworth.arrays import Floats
from gridworth.errors import InputError
from gridworth.generation.weather import Weather
from gridworth.generation.wind import wind_speed_at
from gridworth.parameters import FRACTION, Declared, parameter

ASSUMED_TEMPERATURE_C, ASSUMED_WIND_M_PER_S = 15.0, 2.0
INVERTER_EFFICIENCY = 0.96
_TRACKER_GROUND_COVERAGE = 0.35
_LOWEST_BEAM_ZENITH = 88.0


@dataclass(frozen=True, kw_only=True)
class SolarPark(Declared):
    """Tilt, azimuth and losses are those of Seppälä and Syri (2025), Table 1. Ratings are DC."""

    latitude: float | None = parameter(None, "degrees north", "Latitude.", minimum=-90, maximum=90)
    longitude: float | None = parameter(None, "degrees east", "Longitude.", minimum=-180, maximum=180)
    tracking: str = parameter(
        "fixed",
        "",
        "How the modules are mounted. A single axis lies level, from north to south, and backtracks.",
        choices=("fixed", "single_axis"),
    )
    tilt_deg: float = parameter(45.0, "degrees", "Tilt of fixed modules from level.", minimum=0, maximum=90)
    azimuth_deg: float | None = parameter(
        None,
        "degrees",
        "Where fixed modules face: 90 is east and 180 south.",
        minimum=0,
        maximum=360,
        otherwise="180; south of the equator, 0",
    )
    max_rotation_deg: float = parameter(60.0, "degrees", "A tracker's furthest turn.", above=0, maximum=90)
    ground_coverage_ratio: float | None = parameter(
        None,
        FRACTION,
        "The width of a row of modules over the distance between rows, which shade each other.",
        minimum=0.01,
        maximum=0.95,
        otherwise=f"no shade if fixed; {_TRACKER_GROUND_COVERAGE} for trackers",
    )
    albedo: float = parameter(0.2, FRACTION, "Share of light that the ground reflects.", minimum=0, maximum=1)
    temperature_coefficient_per_c: float = parameter(
        -0.0037, FRACTION, "Change of module power for each degree above 25 °C.", minimum=-0.01, maximum=0
    )
    dc_ac_ratio: float = parameter(
        1.0,
        "",
        "The modules' rating over the inverters'. Output is per MW of modules.",
        minimum=0.5,
        maximum=3,
    )
    solar_losses: float = parameter(
        0.1,
        FRACTION,
        "Solar output lost in all components, with the inverter's 4 % at full load.",
        minimum=0,
        maximum=0.9,
    )

    def __post_init__(self) -> None:
        self.default_to("azimuth_deg", 0.0 if (self.latitude or 0) < 0 else 180.0)
        if self.tracking == "single_axis":
            self.default_to("ground_coverage_ratio", _TRACKER_GROUND_COVERAGE)
        super().__post_init__()

    def cautions(self) -> Iterator[tuple[str, str]]:
        towards_pole = np.cos(np.radians(self.azimuth_deg or 0)) * np.sign(self.latitude or 0) > 0.5
        if self.tracking == "fixed" and self.tilt_deg > 0 and towards_pole:
            yield "azimuth_deg", "the modules face away from the sun. Here 0 is north and 180 is south."


@dataclass(frozen=True)
class Sun:
    """In the middle of each hour. Angles are in degrees."""

    zenith: Floats
    azimuth: Floats
    day_of_year: Floats
    solar_time_h: Floats


@dataclass(frozen=True)
class Irradiance:
    """In W/m²."""

    ghi: Floats
    dni: Floats
    dhi: Floats


def sun_position(park: SolarPark, weather: Weather) -> Sun:
    from pvlib import solarposition

    if park.latitude is None or park.longitude is None:
        raise InputError("Solar output needs the park's latitude and longitude.")
    middles = pd.to_datetime(weather.hours * 3600 + 1800, unit="s", utc=True)
    position = solarposition.ephemeris(middles, park.latitude, park.longitude)
    zenith, azimuth, time = (
        position[name].to_numpy() for name in ("apparent_zenith", "azimuth", "solar_time")
    )
    return Sun(zenith, azimuth, middles.day_of_year.to_numpy(), time)


def complete_irradiance(weather: Weather, sun: Sun) -> Irradiance:
    """Each hour's three components: the third from any two, or both parts from the global by Erbs (1982).

    With the sun under two degrees high in mid-hour, all the hour's light counts as diffuse.
    """
    from pvlib import irradiance

    ghi, dni, dhi = (weather.column(f"{name}_w_per_m2").clip(0) for name in ("ghi", "dni", "dhi"))
    up = sun.zenith < _LOWEST_BEAM_ZENITH
    height = np.cos(np.radians(sun.zenith)).clip(0)
    ghi = np.where(np.isnan(ghi), dhi + dni * height, ghi)
    dhi = np.where(np.isnan(dhi), (ghi - dni * height).clip(0), dhi)
    dhi = np.where(np.isnan(dhi), irradiance.erbs(ghi, sun.zenith, sun.day_of_year)["dhi"], dhi)
    implied = (ghi - dhi).clip(0) / np.where(up, height, 1)
    dni = np.minimum(np.where(np.isnan(dni), implied, dni), irradiance.get_extra_radiation(sun.day_of_year))
    return Irradiance(ghi, dni * up, np.where(up, dhi, ghi))


def _orientation(park: SolarPark, sun: Sun) -> tuple[Floats, Floats]:
    """The modules' tilt and azimuth in each hour. Trackers lie level at night."""
    from pvlib import tracking

    if park.tracking == "fixed":
        return np.full_like(sun.zenith, park.tilt_deg), np.full_like(sun.zenith, park.azimuth_deg)
    turned = tracking.singleaxis(
        sun.zenith,
        sun.azimuth,
        axis_azimuth=180,
        max_angle=park.max_rotation_deg,
        gcr=park.ground_coverage_ratio,
    )
    return np.nan_to_num(turned["surface_tilt"]), np.nan_to_num(turned["surface_azimuth"])


def _unshaded_shares(
    park: SolarPark, sun: Sun, tilt: Floats, azimuth: Floats
) -> tuple[Floats, Floats, Floats]:
    """What the next row leaves of the beam, of the sky and of the ground's light, in endless level rows."""
    from pvlib import shading
    from pvlib.bifacial import utils

    if (coverage := park.ground_coverage_ratio) is None:
        return np.ones_like(tilt), np.ones_like(tilt), np.ones_like(tilt)
    shaded = shading.shaded_fraction1d(
        sun.zenith, sun.azimuth, azimuth - 90, tilt, collector_width=coverage, pitch=1
    )
    open_sky = (1 + np.cos(np.radians(tilt))) / 2
    sky = utils.vf_row_sky_2d_integ(tilt, coverage) / open_sky
    ground = utils.vf_row_ground_2d_integ(tilt, coverage) / (1 - open_sky).clip(1e-9)
    return 1 - np.nan_to_num(shaded), sky, ground.clip(0, 1) * (1 - coverage)


def module_output(park: SolarPark, weather: Weather) -> Floats:
    """The modules' DC power over their rating, before losses; NaN where the irradiance is not known.

    Perez's sky in Driesse's continuous form, Martin and Ruiz's reflection from the glass, Sandia's cell
    temperature for an open rack, and the PVWatts module.
    """
    from pvlib import iam, irradiance, pvsystem, temperature

    sun = sun_position(park, weather)
    light, (tilt, azimuth) = complete_irradiance(weather, sun), _orientation(park, sun)
    angles, beyond_air = (sun.zenith, sun.azimuth), irradiance.get_extra_radiation(sun.day_of_year)
    perez = irradiance.perez_driesse(tilt, azimuth, light.dhi, light.dni, beyond_air, *angles)
    beam_share, sky_share, ground_share = _unshaded_shares(park, sun, tilt, azimuth)
    beam = beam_share * irradiance.beam_component(tilt, azimuth, *angles, light.dni)
    sky = sky_share * np.where(sun.zenith < _LOWEST_BEAM_ZENITH, perez, irradiance.isotropic(tilt, light.dhi))
    ground = ground_share * irradiance.get_ground_diffuse(tilt, light.ghi, park.albedo)

    through_glass = iam.martin_ruiz_diffuse(tilt)
    absorbed = (
        beam * iam.martin_ruiz(irradiance.aoi(tilt, azimuth, *angles))
        + sky * through_glass["sky"]
        + ground * through_glass["ground"]
    )
    wind = wind_speed_at(weather, 10) if weather.wind_speed_m_per_s else np.nan
    cell_c = temperature.sapm_cell(
        beam + sky + ground,
        np.nan_to_num(weather.column("temperature_c"), nan=ASSUMED_TEMPERATURE_C),
        np.nan_to_num(wind, nan=ASSUMED_WIND_M_PER_S),
        **temperature.TEMPERATURE_MODEL_PARAMETERS["sapm"]["open_rack_glass_polymer"],
    )
    direct_current = pvsystem.pvwatts_dc(absorbed, cell_c, 1, park.temperature_coefficient_per_c)
    return np.where(np.isnan(light.ghi), np.nan, direct_current)


def park_output(park: SolarPark, direct_current: Floats) -> Floats:
    """Capacity factors from `module_output`: losses, then the PVWatts inverter with its limit."""
    from pvlib import inverter

    arriving = direct_current * (1 - park.solar_losses) / INVERTER_EFFICIENCY
    limit = 1 / park.dc_ac_ratio / INVERTER_EFFICIENCY
    return np.minimum(inverter.pvwatts(arriving, limit, INVERTER_EFFICIENCY), 1)


def solar_capacity_factor(park: SolarPark, weather: Weather) -> Floats:
    """AC output over the modules' rating in each hour of `weather`; NaN where the irradiance is not known."""
    return park_output(park, module_output(park, weather))
