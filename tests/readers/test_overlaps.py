"""Files that overlap, in one built workspace, against answers worked out by hand."""

import json

import pandas as pd
import pytest

from support.workspaces import gridworth, query, resume, write

START = pd.Timestamp("2023-12-31T22:00Z")


def prices(zone, by_minute):
    rows = (f"{START + pd.Timedelta(minutes=minute)},{zone},{price}\n" for minute, price in by_minute.items())
    return "ts_utc,zone,price_eur_per_mwh\n" + "".join(rows)


def wind(first_hour, speeds):
    times = [int(START.timestamp()) + 3600 * (first_hour + i) for i in range(len(speeds))]
    hourly = {
        "hourly_units": {"wind_speed_100m": "m/s"},
        "hourly": {"time": times, "wind_speed_100m": speeds},
    }
    return json.dumps({"latitude": 60, "longitude": 25, "utc_offset_seconds": 0} | hourly)


def year(number):
    hours = pd.date_range(str(number), str(number + 1), freq="h", tz="Europe/Brussels", inclusive="left")
    return json.dumps(
        {"unix_seconds": [int(hour.timestamp()) for hour in hours], "price": [number] * len(hours)}
    )


UNITS = "zone,unit,technology,capacity_mw\n"
FILES = {
    # FI: a correction in a later path. EE: an earlier path with priority. LV: two files that agree.
    "fi_a.csv": prices("FI", {0: 10, 60: 20, 120: 30}),
    "fi_b.csv": prices("FI", {60: 25, 120: 30, 180: 40}),
    "ee_a.csv": prices("EE", {0: 10, 60: ""}),
    "ee_b.csv": prices("EE", {0: 11, 60: 21}),
    "lv_a.csv": prices("LV", {0: 10.004}),
    "lv_b.csv": prices("LV", {0: 10}),
    # SE1: hours that are the means of an earlier file's quarter-hours, but for the second.
    "se1_a.csv": prices("SE1", {0: 10, 15: 20, 30: 30, 45: 40, 60: 1, 75: 2, 90: 3, 105: 4}),
    "se1_b.csv": prices("SE1", {0: 25, 60: 50}),
    # SE2: two quarter-hours over an hour. SE3: a quarter-hour missing. SE4: hours from half past.
    "se2_a.csv": prices("SE2", {0: 100}),
    "se2_b.csv": prices("SE2", {15: 20, 30: 40}),
    "se3.csv": prices("SE3", {0: 10, 15: 20, 30: "", 45: 60}),
    "se4.csv": prices("SE4", {30: 10, 90: 20}),
    "lt/2023.json": year(2023),
    "lt/2024.json": year(2024),
    "wind_z.json": wind(0, [2, 4, 6]),
    "wind_a.json": wind(2, [6, 10, 12]),
    "junk.pdf": "%PDF",
    "units/a_register.csv": 'Name,Type,"Maximum, total, MW",Main fuel\n'
    "Old,Nuclear energy,800,\nDam,Hydro power,9,\n",
    "units/b_matched.csv": (
        "Name,Fueltype,Country,Capacity\n"
        "Atom,Nuclear,Finland,900\nPeaker,Oil,Finland,50\nRiver,Hydro,Sweden,70\n"
    ),
    "units/c_own.csv": UNITS
    + "FI,Atom 1,nuclear,440\nFI,Atom 2,nuclear,450\nEE,Shale,oil,1\nEE,Wood,biomass,3\n",
    "units/d_own.csv": UNITS + "EE,Shale,oil,2\nSE3,Link,interconnector,600\n",
    "capacity_a.csv": "zone,year,technology,capacity_mw\nFI,2023,solar,1\nFI,2024,solar,2\n",
    "capacity_b.csv": "zone,year,technology,capacity_mw\nFI,2024,solar,3\n",
}
SOURCES = "pattern,zone,priority,kind\nee_a.csv,,1,\nlt/,LT,,\n*.pdf,,,ignore\nmisspelt.csv,FI,,\n"


@pytest.fixture(scope="module")
def built(tmp_path_factory, empty):
    files = {f"data/{name}": text for name, text in FILES.items()}
    files |= {
        "sources.csv": SOURCES,
        "scenarios/sites.csv": "site,zone,latitude,longitude\nhill,FI,60.05,25\n",
    }
    folder = write(tmp_path_factory.mktemp("overlaps"), files)
    gridworth("build", resume(empty, folder), env={"TZ": "Asia/Kathmandu"})
    return folder


def rows(folder, sql, *parameters):
    return [tuple(row) for row in query(folder, sql, *parameters).to_numpy().tolist()]


MINUTE = f"(epoch(ts_utc) - {START.timestamp()}) / 60"


@pytest.mark.parametrize(
    ("zone", "hours"),
    [
        ("FI", [(0, 10, 1), (60, 25, 1), (120, 30, 1), (180, 40, 1)]),
        ("EE", [(0, 10, 1), (60, 21, 1)]),
        ("LV", [(0, 10, 1)]),
        ("SE1", [(0, 25, 1), (60, 50, 1)]),
        ("SE2", [(0, (100 + 20 + 40 + 100) / 4, 1)]),
        ("SE3", [(0, 30, 0.75)]),
        ("SE4", [(0, 10, 0.5), (60, 15, 1), (120, 20, 0.5)]),
    ],
)
def test_hourly_prices(built, zone, hours):
    sql = f"select {MINUTE}, price_eur_per_mwh, coverage from fct_price_hourly where zone = ? order by 1"
    assert rows(built, sql, zone) == hours


def test_the_markets_own_resolution_is_kept_where_a_coarser_file_agrees(built):
    sql = (
        f"select {MINUTE}, duration_min, price_eur_per_mwh from fct_price_interval where zone = ? order by 1"
    )
    assert rows(built, sql, "SE1") == [(0, 15, 10), (15, 15, 20), (30, 15, 30), (45, 15, 40), (60, 60, 50)]
    assert rows(built, sql, "SE2") == [(0, 15, 100), (15, 15, 20), (30, 15, 40), (45, 15, 100)]


def test_exactly_the_conflicts_are_reported(built):
    sql = "select file, winner_file, hours from mart_data_quality where finding = 'conflict' and hours > 0"
    assert sorted(rows(built, sql)) == [
        ("data/ee_b.csv", "data/ee_a.csv", 1),
        ("data/fi_a.csv", "data/fi_b.csv", 1),
        ("data/se1_a.csv", "data/se1_b.csv", 1),
        ("data/se2_a.csv", "data/se2_b.csv", 0.5),
    ]


def test_no_hour_vanishes_between_yearly_files_and_years_follow_the_market_clock(built):
    sql = "select year, count(*), avg(price_eur_per_mwh) from fct_price_hourly where zone = ? group by 1"
    assert sorted(rows(built, sql, "LT")) == [(2023, 8760, 2023), (2024, 8784, 2024)]


def test_instants_are_averaged_across_files_and_find_their_site(built):
    sql = f"select site, {MINUTE}, wind_speed_m_per_s from fct_wind_speed_hourly order by 2"
    assert rows(built, sql) == [("hill", 60 * i, speed) for i, speed in enumerate([3, 5, 8, 11, 12])]


def test_registries_of_one_country_are_never_added(built):
    assert rows(built, "select zone, unit, capacity_mw from dim_unit order by all") == [
        ("EE", "Shale", 2),
        ("EE", "Wood", 3),
        ("FI", "Atom 1", 440),
        ("FI", "Atom 2", 450),
        ("FI", "Peaker", 50),
        ("SE", "River", 70),
        ("SE3", "Link", 600),
    ]
    sql = "select file[12:], winner_file[12:] from mart_data_quality where kind = 'units' order by all"
    assert rows(built, sql) == [
        ("a_register.csv", "b_matched.csv"),
        ("b_matched.csv", "c_own.csv"),
        ("c_own.csv", "d_own.csv"),
    ]
    added = rows(
        built, "select message[14:15] from mart_data_quality where message like '%are added up%' order by 1"
    )
    assert added == [("EE",), ("FI",)]


def test_a_later_capacity_table_replaces_only_its_own_rows(built):
    assert rows(built, "select year, capacity_mw from fct_capacity_yearly order by 1") == [
        (2023, 1),
        (2024, 3),
    ]


def test_a_rule_that_applies_to_nothing_is_reported(built):
    sql = "select file_row, message from mart_data_quality where file = 'sources.csv'"
    assert rows(built, sql) == [(5, "no file in data/ matches 'misspelt.csv'.")]
