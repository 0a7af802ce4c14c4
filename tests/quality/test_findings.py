"""mart_data_quality on one workspace of planted faults and innocent look-alikes."""

import numpy as np
import pandas as pd
import pytest
from pvlib.solarposition import get_solarposition

from support.workspaces import market_year, query, write

pytestmark = pytest.mark.filterwarnings("ignore:DatetimeIndex.dayofyear")

HOURS = market_year(2023)
RANDOM = np.random.default_rng(3)
SITES = {"finland": (63.1, 21.7), "sydney": (-33.9, 151.2), "arctic": (69.6, 19.0)}


def noise(low, high):
    return RANDOM.uniform(low, high, len(HOURS)).round(3)


def held(values, first, hours, value):
    values[first : first + hours] = value
    return values


def sunshine(place, late_h=0):
    """A cloudy year under pvlib's sun, stamped `late_h` hours too late."""
    middle = HOURS + pd.to_timedelta(0.5 - np.broadcast_to(late_h, len(HOURS)), unit="h")
    elevation = get_solarposition(middle, *place, method="ephemeris").elevation.to_numpy()
    return (np.sin(np.radians(elevation)).clip(0) * noise(0.3, 1)).round(4)


def table(**columns):
    return pd.DataFrame({"ts_utc": HOURS, **columns})


def profile(site, technology, values):
    return table(site=site, technology=technology, capacity_factor=values)


def generation(zone, technology, values):
    return table(zone=zone, technology=technology, generation_mw=values)


def logger():
    """Quarter-hours of a park that writes rows only in daylight, and none on the afternoon of 1 June."""
    quarters = pd.DataFrame({"ts_utc": market_year(2023, "15min"), "site": "logger", "technology": "solar"})
    elevation = get_solarposition(market_year(2023, "15min"), 48, 11, method="ephemeris").elevation.to_numpy()
    quarters["capacity_factor"] = np.sin(np.radians(elevation)).clip(0).round(4)
    return quarters[(elevation > 0) & ~quarters.ts_utc.between("2023-06-01 10:00Z", "2023-06-01 13:59Z")]


@pytest.fixture(scope="module")
def built(tmp_path_factory, quick_build):
    finland, summer_time = SITES["finland"], HOURS.tz_convert("CET").map(lambda t: t.dst().seconds / 3600)
    prices = table(zone="NL", price_eur_per_mwh=noise(-20, 200))
    quarters = pd.DataFrame({"ts_utc": market_year(2023, "15min")[:960], "zone": "BE"})
    quarters["price_eur_per_mwh"] = held(RANDOM.uniform(0, 99, 960), 101, 50, 7.0)
    files = {
        "clean_finland": profile("finland", "solar", sunshine(finland)),
        "clean_sydney": profile("sydney", "solar", sunshine(SITES["sydney"])),
        "clean_polar_night": profile("arctic", "solar", sunshine(SITES["arctic"])),
        "clean_clipped": profile("anywhere", "solar", (9 * sunshine((64, 30))).clip(0, 0.8)),
        "clean_nuclear": generation("FI", "nuclear", 4394.0),
        "clean_pumping": generation("AT", "pumped_storage", noise(-3000, 3000)),
        "clean_idle": generation("AT", "gas", held(noise(0, 900), 0, 500, -3)),
        "clean_calm_and_storm": profile("finland", "wind", held(held(noise(0, 0.9), 9, 70, 0), 99, 40, 0.95)),
        "clean_price_floor": table(zone="FI", price_eur_per_mwh=held(noise(0, 4000), 50, 10, -500)),
        "late": profile("late", "solar", sunshine(finland, 1)),
        "early_zone": generation("DE-LU", "solar", 4e4 * sunshine((51, 10), -1)),
        "summer_time": profile("summer_time", "solar", sunshine(finland, summer_time)),
        "half_hour": table(site="finland", ghi_w_per_m2=900 * sunshine(finland, 0.5)),
        "zero_day": table(zone="SE3", price_eur_per_mwh=held(noise(1, 99), 2016, 23, 0)),
        "frozen_wind": generation("SE3", "wind_onshore", held(noise(0, 3000), 1001, 30, 1500)),
        "dead_solar": generation("SE4", "solar", held(500 * sunshine((56, 14)), 4008, 240, 0)),
        "frozen_quarters": quarters.drop(index=[300, 302]),
        "coded_price": table(zone="EE", price_eur_per_mwh=held(noise(0, 99), 5, 2, -999)),
        "load_spike": table(zone="EE", load_mw=held(noise(600, 1500), 7, 1, 90000)),
        "negative_load": table(zone="LV", load_mw=held(noise(600, 1500), 7, 3, -5)),
        "negative_wind": generation("LV", "wind_onshore", held(noise(0, 150), 7, 1, -999)),
        "kelvin": table(site="sydney", temperature_c=noise(280, 300)),
        "nightless": logger(),
        "noons": generation("ES", "solar", noise(900, 999))[HOURS.hour.isin([11, 12, 13])][:30],
        "nl_1": prices[:1000].drop(index=[100, 101, 500]),
        "nl_2": pd.concat([prices[500:501], prices[1005:2000], prices[1500:1502]]),
        "nl_3": prices[1990:2000].assign(price_eur_per_mwh=lambda frame: frame.price_eur_per_mwh + 5),
    }
    places = SITES | {"late": finland, "summer_time": finland, "anywhere": ("", "")}
    sites = "site,zone,latitude,longitude\n" + "".join(f"{s},FI,{y},{x}\n" for s, (y, x) in places.items())
    folder = write(
        tmp_path_factory.mktemp("quality"),
        {f"data/{name}.parquet": frame for name, frame in files.items()} | {"scenarios/sites.csv": sites},
    )
    return quick_build(folder)


@pytest.fixture(scope="module")
def findings(built):
    found = query(built, "from mart_data_quality where finding <> 'coverage'")
    return found.assign(name=found.file.str.extract(r"data/(.*)\.parquet")[0])


def only(findings, name, finding):
    (row,) = findings[(findings.name == name) & (findings.finding == finding)].itertuples()
    return row


def test_nights_without_rows_are_zero_but_an_outage_stays_a_gap(built, findings):
    hours = query(built, "from fct_profile_hourly where site = 'logger'")
    assert (len(hours), hours.coverage.min()) == (pytest.approx(8760 - 4, abs=1), 1)
    assert hours.capacity_factor.sum() == pytest.approx(logger().capacity_factor.sum() / 4)
    assert "taken as zero" in only(findings, "nightless", "night").message
    assert only(findings, "nightless", "gap").hours == 4
    assert set(findings[findings.finding == "night"].name) == {"nightless"}


def test_innocent_series_have_no_findings(findings):
    assert findings[findings.name.str.startswith("clean")].message.tolist() == []


@pytest.mark.parametrize(
    ("name", "severity", "offset_h"),
    [("late", "warning", 1), ("early_zone", "warning", -1), ("half_hour", "info", 0.5)],
)
def test_a_wrong_clock_is_measured(findings, name, severity, offset_h):
    row = only(findings, name, "clock")
    assert (row.severity, row.offset_h) == (severity, pytest.approx(offset_h, abs=0.1))


def test_summer_time_taken_for_winter_time_is_found_in_its_months(findings):
    row = only(findings, "summer_time", "clock")
    assert (row.severity, row.first_utc.month, row.end_utc.month) == ("warning", 4, 11)
    assert "after solar noon in 7 months from 2023-04" in row.message


@pytest.mark.parametrize(
    ("name", "severity", "first_h", "hours", "value"),
    [
        ("zero_day", "warning", 2016, 23, 0),
        ("frozen_wind", "warning", 1001, 30, 1500),
        ("frozen_quarters", "info", 25.25, 12.5, 7),
    ],
)
def test_a_stuck_value_is_found_to_the_interval(findings, name, severity, first_h, hours, value):
    row = only(findings, name, "stuck")
    assert (row.severity, row.hours, row.value) == (severity, hours, value)
    assert row.first_utc == HOURS[0] + pd.Timedelta(hours=first_h)


def test_ten_dark_days_in_june_are_stuck(findings):
    assert 240 <= only(findings, "dead_solar", "stuck").hours < 252


@pytest.mark.parametrize(
    ("name", "hours", "value"),
    [
        ("coded_price", 2, -999),
        ("load_spike", 1, 90000),
        ("negative_load", 3, -5),
        ("negative_wind", 1, -999),
        ("kelvin", 8760, 300),
    ],
)
def test_impossible_values_are_counted(findings, name, hours, value):
    row = only(findings, name, "impossible")
    assert (row.severity, row.hours, row.value) == ("warning", hours, pytest.approx(value, abs=0.1))


def test_a_gap_is_time_that_no_file_covers(findings):
    gaps = findings[(findings.finding == "gap") & ~findings.name.isin(["nightless", "noons"])]
    first_h = (gaps.first_utc - HOURS[0]) / pd.Timedelta(hours=1)
    assert list(zip(gaps.name, first_h, gaps.hours, strict=True)) == [
        ("frozen_quarters", 75, 0.25),
        ("frozen_quarters", 75.5, 0.25),
        ("nl_1", 100, 2),
        ("nl_2", 1000, 5),
    ]


def test_repeated_rows_and_conflicts_name_their_files(findings):
    assert "repeats 2 rows" in only(findings, "nl_2", "duplicates").message
    conflict = only(findings, "nl_2", "conflict")
    assert (conflict.winner_file, conflict.hours) == ("data/nl_3.parquet", 10)


FAULTS = "from mart_data_quality where finding in ('stuck', 'impossible', 'clock')"


def test_the_demo_has_no_faults(demo):
    assert query(demo, FAULTS).message.tolist() == []


def test_on_real_data_only_values_that_were_carried_forward_raise_a_warning(real):
    warnings = query(real, f"{FAULTS} and severity = 'warning'")
    assert set(warnings.finding) == {"stuck"}
    assert sorted(zip(warnings.zone.fillna(warnings.site), warnings.hours, strict=True)) == [
        ("BE", 5139),
        *((name, 24) for name in ("FI", "FI", "SE2", "SE3", "SE4", "fi_fleet")),
    ]
