"""A year's solar yield against NREL's PVWatts 8 (PySAM), on the same synthetic weather and settings.

The target is agreement within 3 %.
"""

import time

import numpy as np
import pandas as pd
from pvlib import irradiance, solarposition
from PySAM import Pvwattsv8

from gridworth.arrays import Floats
from gridworth.demo import climate
from gridworth.generation.solar import INVERTER_EFFICIENCY, SolarPark, solar_capacity_factor
from gridworth.generation.weather import Weather

TARGET = 0.03
RATING_KW = 10_000
PLACES = {"63 N": (63.1, 21.7), "56 N": (56.5, 14.6), "40 N": (40.4, -3.7)}
DESIGNS = {
    "the defaults": {},
    "25° rows, DC/AC 1.4": {"tilt_deg": 25, "ground_coverage_ratio": 0.5, "dc_ac_ratio": 1.4},
    "20° facing east": {"tilt_deg": 20, "azimuth_deg": 90},
    "single axis, DC/AC 1.3": {"tracking": "single_axis", "dc_ac_ratio": 1.3},
}
IN_YEAR = climate.clock().year == 2023
STAMPS = climate.clock()[IN_YEAR]


def synthetic_weather(latitude: float, longitude: float) -> Weather:
    """PVWatts needs the direct and diffuse parts, so both sides get those of pvlib's DISC model."""
    ghi, middles = climate.ghi_w_per_m2(latitude, longitude)[IN_YEAR], STAMPS + pd.Timedelta("30min")
    zenith = solarposition.get_solarposition(middles, latitude, longitude)["zenith"].to_numpy()
    dni = np.asarray(irradiance.disc(ghi, zenith, middles)["dni"])
    return Weather(
        STAMPS.as_unit("s").asi8 // 3600,
        {10.0: climate.wind_speed(latitude, longitude, 4)[IN_YEAR]},
        ghi_w_per_m2=ghi,
        dni_w_per_m2=dni,
        dhi_w_per_m2=(ghi - dni * np.cos(np.radians(zenith))).clip(0),
        temperature_c=climate.temperature_c(latitude, longitude)[IN_YEAR],
    )


def pvwatts(park: SolarPark, weather: Weather) -> Floats:
    model, tracks = Pvwattsv8.new(), park.tracking == "single_axis"
    hourly = {name: getattr(STAMPS, name) for name in ("year", "month", "day", "hour")} | {
        "minute": STAMPS.minute + 30,
        "gh": weather.ghi_w_per_m2,
        "dn": weather.dni_w_per_m2,
        "df": weather.dhi_w_per_m2,
        "tdry": weather.temperature_c,
        "wspd": weather.wind_speed_m_per_s[10],
    }
    place = {"lat": park.latitude, "lon": park.longitude, "tz": 0, "elev": 0}
    model.SolarResource.assign(
        {
            "solar_resource_data": place | {name: values.tolist() for name, values in hourly.items()},
            "albedo": [park.albedo] * 12,
            "use_wf_albedo": 0,
        }
    )
    model.SystemDesign.assign(
        {
            "system_capacity": RATING_KW,
            "module_type": 0,
            "array_type": 3 if tracks else 0,
            "tilt": 0 if tracks else park.tilt_deg,
            "azimuth": park.azimuth_deg,
            "rotlim": park.max_rotation_deg,
            "gcr": park.ground_coverage_ratio or 0.01,
            "dc_ac_ratio": park.dc_ac_ratio,
            "inv_eff": 100 * INVERTER_EFFICIENCY,
            # PVWatts counts the inverter apart from its other losses.
            "losses": 100 * (1 - (1 - park.solar_losses) / INVERTER_EFFICIENCY),
        }
    )
    model.execute()
    return np.array(model.Outputs.ac) / 1000 / RATING_KW


def main() -> None:
    differences, our_s, their_s = [], 0.0, 0.0
    print("Synthetic weather             Gridworth  PVWatts  difference  hourly RMSE")
    for place, (latitude, longitude) in PLACES.items():
        weather = synthetic_weather(latitude, longitude)
        for design, settings in DESIGNS.items():
            park = SolarPark(latitude=latitude, longitude=longitude, **settings)
            started = time.process_time()
            ours = solar_capacity_factor(park, weather)
            between = time.process_time()
            theirs = pvwatts(park, weather)
            our_s, their_s = our_s + between - started, their_s + time.process_time() - between
            differences.append(ours.sum() / theirs.sum() - 1)
            yields = f"{ours.sum():9.0f} {theirs.sum():8.0f}"
            rmse = np.sqrt(np.mean((ours - theirs) ** 2))
            print(f"{place} {design:24} {yields} {differences[-1]:11.2%} {rmse:12.4f}")
    worst = max(differences, key=abs)
    print(f"Yields are MWh/MW. Largest difference {worst:.2%} (target: within {TARGET:.0%})")
    print(f"CPU time: Gridworth {our_s:.2f} s, PVWatts {their_s:.2f} s, ratio {their_s / our_s:.1f}")
    assert abs(worst) < TARGET


if __name__ == "__main__":
    main()
