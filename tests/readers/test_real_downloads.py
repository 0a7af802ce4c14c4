"""Every download in ../shared/formats, against the readings that come with them."""

import csv
from functools import cache

import pandas as pd
import pytest

from gridworth.commands.inspect import summary
from gridworth.errors import InputError
from gridworth.readers.detect import read_file
from support.reading import one, points, warnings
from support.workspaces import SHARED, shared

CROATIA = "entsoe_csv_old_prices/Day-ahead Prices_202301010000-202401010000.csv"
BATTERIES = "energy_charts_csv/*Installierte*"
SETTINGS = {
    CROATIA: {"timezone": "UTC"},
    "energy_charts_json/elecpriceforecast_energycharts.json": {"zone": "DE"},
    "energy_charts_json/public_power.json": {"zone": "DE"},
}


def path_of(pattern):
    (path,) = shared("formats").glob(pattern)
    return path


@cache
def reading_of(pattern):
    return read_file(path_of(pattern), **SETTINGS.get(pattern, {}))


def expected_series():
    path = SHARED / "formats" / "expected.csv"
    return list(csv.DictReader(path.read_text(encoding="utf-8").splitlines())) if path.exists() else [None]


@pytest.mark.parametrize("row", expected_series(), ids=lambda row: row and f"{row['file']}-{row['zone']}")
def test_a_series_is_read_as_expected(row):
    shared("formats")
    key = row["kind"], row["zone"], row["technology"] or None
    (found,) = [
        s
        for s in summary(reading_of(row["file"]))["series"]
        if (s["kind"], s["zone"], s["technology"]) == key
    ]
    assert found["first_utc"] == row["first_utc"].replace("Z", ":00Z")
    assert found["hours"] == float(row["hours"])
    # The expected means were rounded to four places and then to three.
    assert found["mean"] == pytest.approx(float(row["mean"]), abs=0.00055)


@pytest.mark.parametrize(
    ("pattern", "cause"),
    [
        (CROATIA, "which time zone"),
        (BATTERIES, "not a series of intervals"),
        ("*/public_power.json", "which zone"),
    ],
)
def test_what_a_file_leaves_open_is_refused(pattern, cause):
    with pytest.raises(InputError, match=cause):
        read_file(path_of(pattern))


def test_the_wrong_clock_for_the_edited_file_is_noticed():
    with pytest.raises(InputError, match="2023-03-26 02:00 has a value"):
        read_file(path_of(CROATIA), timezone="CET")


@pytest.mark.parametrize(
    ("pattern", "cause"),
    [
        ("*/invalidrequest.xml", "No matching data found"),
        ("*/Prognostizierter*", "forecast"),
        ("era5/*.csv", "u100 alone makes no wind speed"),
    ],
)
def test_a_file_without_actual_values_says_why(pattern, cause):
    assert reading_of(pattern).series == []
    assert cause in warnings(reading_of(pattern))


@pytest.mark.parametrize(
    ("pattern", "phrase"),
    [
        ("fingrid_csv/*", "130 rows start off the 15-minute grid"),
        ("fingrid_csv/*", "1,367 rows state a longer interval"),
        ("energy_charts_csv/*2022.csv", "3 rows have an offset"),
        ("*/DE_60M_15M_overlap.xml", "sequence 2"),
        ("*/powerplants.csv", "merges the blocks"),
    ],
)
def test_dirt_in_a_download_is_reported(pattern, phrase):
    assert phrase in warnings(reading_of(pattern))


WIND_100 = {"variable": "wind_speed_m_per_s", "height_m": 100}


@pytest.mark.parametrize(
    ("pattern", "quantity", "factor", "mean", "places"),
    [
        ("*/ninja_wind_55*", {"kind": "profile", "technology": "wind"}, 1, 0.520, 3),
        ("*/ninja_pv_52*", {"kind": "profile", "technology": "solar"}, 1, 0.129, 3),
        ("*/ninja_wind_52*", {"kind": "profile"}, 1, 0.239, 3),
        ("*/tuulidata*", {"kind": "profile"}, 1, 0.326, 3),
        ("*/open-meteo-44*", WIND_100, 1, 7.88, 2),
        ("era5/*.nc", WIND_100 | {"site": "52.60N_13.35E"}, 1, 6.12, 2),
        ("era5/*.nc", {"variable": "ghi_w_per_m2", "site": "52.60N_13.35E"}, 8.76, 1031, 0),
        ("pvgis/*", {"kind": "profile"}, 8760, 847, 0),
        ("nasa_power/*", {"variable": "temperature_c"}, 1, 17.8, 1),
    ],
)
def test_weather_and_profiles_have_their_known_means(pattern, quantity, factor, mean, places):
    assert round(one(reading_of(pattern), **quantity).mean * factor, places) == mean


def test_open_meteo_in_summer_time_all_year_and_in_km_per_hour():
    assert next(iter(points(reading_of("*/open-meteo-53*")))) == "2022-12-31 22:00"
    written = pd.read_csv(path_of("*/open-meteo-59*"), skiprows=3).iloc[:, -1].mean()
    assert one(reading_of("*/open-meteo-59*"), height_m=10).mean == pytest.approx(written / 3.6, abs=1e-3)
    assert len(reading_of("*/raw.json").series) == 6
    assert one(reading_of("*/eu_wind_historical.json"), **WIND_100).duration_s.sum() == 168 * 3600


def test_the_two_publishers_of_one_price_agree_hour_by_hour():
    xml, smard = points(reading_of("*/DE_60M_15M_overlap.xml")), points(reading_of("*/Gro_*"), zone="DE-LU")
    assert xml == {hour: smard[hour] for hour in xml}


def operating_mw(pattern):
    units = reading_of(pattern).tables["units"]
    units = units[units.retired_year.isna()] if "retired_year" in units else units
    return units.groupby("technology").capacity_mw.sum()


@pytest.mark.parametrize("pattern", ["*/Energiaviraston*.csv", "*/Energiaviraston*.xlsx"])
def test_the_finnish_register_counts_once_in_any_language(pattern):
    assert reading_of(pattern).table_rows == 427
    found = operating_mw(pattern).round()
    assert found[["nuclear", "hydro_run_of_river", "wind_onshore"]].tolist() == [2794, 3240, 2059]
    assert found.equals(operating_mw("*/Energiaviraston*.csv").round())


def test_the_german_lists():
    found = operating_mw("*/Kraftwerksliste.xlsx").round()
    assert found[["gas", "lignite", "hard_coal"]].tolist() == [30143, 14275, 7602]
    opsd = reading_of("*/conventional*")
    assert opsd.table_rows == 909
    assert not opsd.tables["units"].unit.duplicated().any()
    # Of the 91,964 MW in operation, 2,851 are in Austria and 104 in Switzerland.
    assert operating_mw("*/conventional*").sum() == pytest.approx(91964 - 2851 - 104, abs=1)
    assert "outside Germany" in warnings(opsd)


def test_powerplantmatching_keeps_the_years_of_retired_and_future_plants():
    reading = reading_of("*/powerplants.csv")
    units = reading.tables["units"].set_index(["zone", "unit"])
    assert reading.table_rows == 22818
    assert units.index.is_unique
    assert units.loc["FI", "Olkiluoto"].capacity_mw == 3370
    assert units.loc["DE-LU", "Emsland"].retired_year == 2023
    assert units.commissioned_year.max() == 2030
