"""Two sites that have only weather, one of them with synthetic measurements to calibrate to."""

import pandas as pd

from gridworth.demo import Demo, climate
from gridworth.demo.nordic import PRICE_YEARS

MEASURED = "falkenberg_measured"
SITES = (
    {
        "site": "falkenberg",
        "zone": "SE4",
        "latitude": 56.9,
        "longitude": 12.5,
        "turbine": "V126/3450",
        "hub_height_m": 137,
        "measured_site": MEASURED,
        "calibration_months": "odd",
    },
    {
        "site": "visby",
        "zone": "SE3",
        "latitude": 57.6,
        "longitude": 18.4,
        "turbine": "generic",
        "specific_power_w_per_m2": 280,
        "hub_height_m": 120,
        "tracking": "single_axis",
        "dc_ac_ratio": 1.3,
    },
)


def _weather(site: str, latitude: float, longitude: float) -> pd.DataFrame:
    speed, ghi = climate.wind_speed(latitude, longitude, 6.9), climate.ghi_w_per_m2(latitude, longitude)
    shear = 0.24 - 0.12 * ghi / ghi.max()  # sunshine stirs the air
    frame = pd.DataFrame(
        {
            "wind_speed_10m_m_per_s": speed * 0.1**shear,
            "wind_speed_100m_m_per_s": speed,
            "ghi_w_per_m2": ghi,
            "temperature_c": climate.temperature_c(latitude, longitude),
            "pressure_hpa": 1010 - 9 * climate.field("pressure", latitude, longitude, 130, 900),
        }
    )
    return frame.round(2).assign(ts_utc=climate.clock(), site=site)


def contribute(demo: Demo) -> None:
    places = pd.DataFrame(SITES)[["site", "latitude", "longitude"]].itertuples(index=False)
    weather = [_weather(*place) for place in places]
    demo.write("site_weather", climate.in_years(pd.concat(weather), 2019, PRICE_YEARS[1]))
    demo.scenarios["sites"] += SITES

    at_turbines = weather[0]["wind_speed_100m_m_per_s"] * (0.98 + 0.12 * climate.noise(MEASURED, 4))
    measured = weather[0][["ts_utc"]].assign(
        site=MEASURED, technology="wind", capacity_factor=climate.wind_capacity_factor(at_turbines).round(4)
    )
    demo.write("measured_output", climate.in_years(measured, 2022, 2022))
    demo.scenarios["plants"].append(
        {"case_id": "visby_from_weather", "site": "visby", "year": 2023, "wind_mw": 64, "solar_mw": 60}
    )
