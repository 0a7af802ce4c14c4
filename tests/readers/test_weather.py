"""The weather publishers' units and stamp conventions, and the way from coordinates to a site."""

import json

import numpy as np
import pytest

from gridworth.readers.reading import SitePoint
from support.reading import points, read, refusal, values, warnings

GHI, DHI, TEMPERATURE = ({"variable": name} for name in ("ghi_w_per_m2", "dhi_w_per_m2", "temperature_c"))
HOURLY = {
    "wind_speed_100m": ("km/h", [18, 36, 72]),
    "shortwave_radiation": ("W/m²", [100, 200, 300]),
    "direct_radiation": ("W/m²", [40, 50, 60]),
    "temperature_2m": ("°F", [32, 50, None]),
}
TIMES = ["2023-01-15T12:00", "2023-01-15T13:00", "2023-01-15T14:00"]


def open_meteo(latitude=60.0):
    return {
        "latitude": latitude,
        "longitude": 25.0,
        "utc_offset_seconds": 7200,
        "timezone": "Europe/Berlin",
        "hourly_units": {name: unit for name, (unit, _) in HOURLY.items()},
        "hourly": {"time": TIMES} | {name: column for name, (_, column) in HOURLY.items()},
    }


POINT = json.dumps(open_meteo())
OPEN_METEO_CSV = "\n".join(
    [
        "latitude,longitude,elevation,utc_offset_seconds,timezone,timezone_abbreviation",
        "60.0,25.0,10.0,7200,Europe/Berlin,GMT+2\n",
        ",".join(["time", *(f"{name} ({unit})" for name, (unit, _) in HOURLY.items())]),
        *(",".join([t, *(str(column[i]) for _, column in HOURLY.values())]) for i, t in enumerate(TIMES)),
        "\ntime,sunrise (iso8601)\n2023-01-15,2023-01-15T09:00",
    ]
)


@pytest.mark.parametrize("content", [POINT, OPEN_METEO_CSV, OPEN_METEO_CSV.encode("cp1252")])
def test_open_meteo_has_one_offset_radiation_before_its_stamp_and_instants_at_it(content):
    reading = read(content, site="a")
    assert points(reading, **GHI) == {
        "2023-01-15 09:00": 100,
        "2023-01-15 10:00": 200,
        "2023-01-15 11:00": 300,
    }
    assert values(reading, **DHI) == [60, 150, 240]
    assert points(reading, height_m=100) == {
        "2023-01-15 10:00": 7.5,
        "2023-01-15 11:00": 15,
        "2023-01-15 12:00": 20,
    }
    assert values(reading, **TEMPERATURE) == [5, 10]
    assert reading.warnings == []


def sites_of(reading):
    return sorted({series.quantity.site for series in reading.series})


def test_a_point_goes_to_the_nearest_site_and_says_so():
    sites = (SitePoint("near", 60.1, 25), SitePoint("twin", 60.1, 25), SitePoint("next", 60.2, 25))
    reading = read(POINT, sites=sites)
    assert sites_of(reading) == ["near", "twin"]
    assert "used for near, 11.1 km away" in warnings(reading)


def test_a_point_far_from_all_sites_keeps_its_coordinates_as_a_name():
    reading = read(POINT, sites=(SitePoint("far", 60.3, 25),))
    assert sites_of(reading) == ["60.00N_25.00E"]
    assert "no site in the scenarios is within 25 km" in warnings(reading)


def test_a_named_site_wins_but_its_distance_is_reported():
    reading = read(POINT, site="far", sites=(SitePoint("far", 61, 25), SitePoint("near", 60, 25)))
    assert sites_of(reading) == ["far"]
    assert "111 km from the site far" in warnings(reading)


def test_several_locations_in_one_reply():
    reply = json.dumps([open_meteo(60.0), open_meteo(62.0)])
    assert sites_of(read(reply, sites=(SitePoint("a", 60, 25), SitePoint("b", 62, 25)))) == ["a", "b"]
    assert "2 locations" in refusal(reply, site="a")


def test_era5_units_and_wind_from_its_components():
    header = "valid_time,u100,v100,t2m,sp,ssrd,latitude,longitude"
    lines = [
        "2024-06-01 12:00:00,3,-4,283.15,100000,360000,60,25",
        "2024-06-01 13:00:00,-9,12,285.15,100200,0,60,25",
    ]
    reading = read([header, *lines], site="a")
    assert values(reading, height_m=100) == [10, 15]
    assert values(reading, **TEMPERATURE) == [11, 12]
    assert values(reading, variable="pressure_hpa") == [1001, 1002]
    assert points(reading, **GHI) == {"2024-06-01 11:00": 100, "2024-06-01 12:00": 0}


def era5_grid(path, radiation, dimensions=("valid_time", "latitude", "longitude")):
    netcdf = pytest.importorskip("netCDF4")
    with netcdf.Dataset(path, "w") as dataset:
        hours = 1717203600 + 3600 * np.arange(len(radiation))  # from 2024-06-01T01:00Z
        for name, axis in {
            "valid_time": hours,
            "latitude": [60.25, 60],
            "longitude": [359.5, 359.75],
        }.items():
            dataset.createDimension(name, len(axis))
            dataset.createVariable(name, "f8", (name,))[:] = axis
        dataset["valid_time"].units = "seconds since 1970-01-01"
        dataset.createVariable("ssrd", "f8", dimensions)[:] = (
            np.multiply.outer(radiation, [[1, 2], [3, 4]]) * 3600
        )
    return path.read_bytes()


@pytest.mark.parametrize("accumulated", [False, True])
def test_each_site_takes_its_own_cell_of_an_era5_grid(tmp_path, accumulated):
    day = np.array([0] * 8 + [10, 20, 30, 20, 10] + [0] * 11)
    data = era5_grid(tmp_path / "a.nc", np.tile(day.cumsum() if accumulated else day, 2))
    reading = read(
        data, sites=(SitePoint("a", 60.2, -0.3), SitePoint("b", 60, -0.45), SitePoint("far", 50, 0))
    )
    assert sites_of(reading) == ["a", "b"]
    assert values(reading, site="a") == (np.tile(day, 2) * 2).tolist()
    assert points(reading, site="b")["2024-06-01 10:00"] == 90


def pvgis(slope, columns, cells):
    above = [
        "Latitude (decimal degrees):\t60.0",
        "Longitude (decimal degrees):\t25.0",
        "",
        f"Slope: {slope} deg. ",
    ]
    above += ["Azimuth: 0 deg. ", "Nominal power of the PV system (c-Si) (kWp):\t4.0"]
    below = ["", "P: PV system power (W)", "PVGIS (c) European Union, 2001-2026"]
    return [*above, f"time,{columns},H_sun,T2m,WS10m,Int", f"20230601:1011,{cells},40.0,15.0,3.0,0.0", *below]


def test_pvgis_output_stands_for_its_hour_and_only_a_flat_plane_gives_global_irradiance():
    tilted = read(pvgis(35, "P,G(i)", "3000.0,900.0"), site="a")
    assert points(tilted, kind="profile", technology="solar") == {"2023-06-01 10:00": 0.75}
    assert "ghi_w_per_m2" not in {series.quantity.variable for series in tilted.series}
    flat = read(pvgis(0, "Gb(i),Gd(i),Gr(i)", "500.0,200.0,0.0"), site="a")
    assert (values(flat, **GHI), values(flat, **DHI)) == ([700], [200])


def test_pvgis_as_json():
    inputs = {"location": {"latitude": 60, "longitude": 25}, "pv_module": {"peak_power": 2}}
    reply = {"inputs": inputs, "outputs": {"hourly": [{"time": "20230601:1011", "P": 500.0, "T2m": 15.0}]}}
    assert points(read(json.dumps(reply), site="a"), kind="profile") == {"2023-06-01 10:00": 0.25}


@pytest.mark.parametrize(("standard", "hour"), [("LST", 10), ("UTC", 12)])
def test_nasa_power_in_solar_time_or_utc(standard, hour):
    lines = [
        "-BEGIN HEADER-",
        "NASA/POWER Source Native Resolution Hourly Data",
        f"Dates (month/day/year): 06/01/2023 through 06/01/2023 in {standard}",
        "Location: Latitude  60.0   Longitude 25.0",
        "ALLSKY_SFC_SW_DWN     CERES SYN1deg All Sky Surface Shortwave Downward Irradiance (MJ/hr) ",
        "PS                    MERRA-2 Surface Pressure (kPa) ",
        "-END HEADER-",
        "YEAR,MO,DY,HR,ALLSKY_SFC_SW_DWN,PS",
        "2023,6,1,12,1.8,100.5",
        "2023,6,1,13,-999.0,100.5",
    ]
    assert points(read(lines, site="a"), **GHI) == {f"2023-06-01 {hour}:00": 500}
    assert values(read(lines, site="a"), variable="pressure_hpa") == [1005, 1005]


def test_renewables_ninja_output_is_divided_by_the_stated_capacity():
    lines = [
        "# Renewables.ninja Wind (Point API) - 60.000, 25.000 - Version: 1.1",
        '# {"params": {"lat": "60", "lon": "25", "capacity": "2000", "height": "120"}}',
        "time,local_time,electricity,wind_speed",
        "2023-06-01 10:00,2023-06-01 13:00,500.500,7.250",
    ]
    reading = read(lines)
    assert points(reading, technology="wind", site="60.00N_25.00E") == {"2023-06-01 10:00": 0.25025}
    assert values(reading, height_m=120) == [7.25]
    assert "does not give the plant's capacity" in refusal([lines[0], *lines[2:]])


def test_renewables_ninja_for_a_country_needs_a_site():
    lines = [
        "Renewables.ninja PV (hourly data, 1985-2016) - Finland",
        "time,national",
        "2016-06-01 10:00:00,0.5",
    ]
    assert "does not say which site" in refusal(lines)
    assert values(read(lines, site="fleet"), technology="solar") == [0.5]
