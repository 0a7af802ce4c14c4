"""Local clocks, against pandas' own conversion from UTC."""

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from support.reading import one, points, read, refusal, warnings

HEADER = "time,FI price (EUR/MWh)"
AUTUMN = ["2023-10-29 01:00,1", "2023-10-29 02:00,2", "2023-10-29 02:00,3", "2023-10-29 03:00,4"]
SPRING = ["2023-03-26 01:00,1", "2023-03-26 02:00,2", "2023-03-26 03:00,3"]


@settings(max_examples=25, deadline=None, derandomize=True, database=None)
@given(
    clock=st.sampled_from(
        ["Europe/Berlin", "Europe/Helsinki", "Europe/London", "America/Chicago", "Asia/Kolkata"]
    ),
    start=st.sampled_from(["2019-03-09", "2023-03-24", "2024-10-25", "2025-10-24", "1995-09-22"]),
    step=st.sampled_from(["h", "30min", "15min"]),
    backwards=st.booleans(),
)
def test_wall_clock_labels_come_back_as_the_instants_they_were_made_from(clock, start, step, backwards):
    instants = pd.date_range(start, pd.Timestamp(start) + pd.Timedelta(days=10), freq=step, tz="UTC")
    rows = [f"{label},{i}" for i, label in enumerate(instants.tz_convert(clock).tz_localize(None))]
    reading = read([HEADER, *(rows[::-1] if backwards else rows)], timezone=clock)
    assert one(reading).start_s.tolist() == [instant.timestamp() for instant in instants]
    assert one(reading).value.tolist() == list(range(len(rows)))
    assert set(one(reading).duration_s) == {(instants[1] - instants[0]).seconds}
    assert reading.warnings == []


def test_the_long_day_has_25_prices_in_each_zone_of_a_long_table():
    labels = pd.date_range("2023-10-29", periods=25, freq="h", tz="Europe/Berlin").tz_localize(None)
    rows = [f"{label},{zone},{i}" for i, label in enumerate(labels) for zone in ("SE3", "SE4")]
    reading = read(["time (CET),zone,price (EUR/MWh)", *rows])
    assert [series.value.tolist() for series in reading.series] == [list(range(25))] * 2


@pytest.mark.parametrize(
    "above",
    [
        [HEADER],
        ["Dutch time series", HEADER],
        ["Time of export: 12:00 UTC", HEADER],
        [HEADER.replace("time", "time (UTC+1/+2)")],
    ],
)
def test_no_clock_is_guessed(above):
    assert "does not say which time zone" in refusal([*above, *AUTUMN[:2]])


def test_a_title_may_name_the_clock():
    assert points(read(["All times are UTC+01:00", HEADER, AUTUMN[0]])) == {"2023-10-29 00:00": 1}


def test_a_repeated_hour_on_a_clock_without_one_is_an_error():
    assert "check the clock" in refusal([HEADER, *AUTUMN], timezone="UTC")


def test_a_value_in_the_skipped_hour_shows_a_wrong_clock_unless_autumn_proves_it_right():
    assert "row 3, column time: 2023-03-26 02:00 has a value" in refusal(
        [HEADER, *SPRING], timezone="Europe/Oslo"
    )
    reading = read([HEADER, *SPRING, *AUTUMN], timezone="Europe/Oslo")
    assert list(points(reading).values()) == [1, 3, 1, 2, 3, 4]
    assert "The value is left out" in warnings(reading)


def test_a_lost_autumn_hour_is_a_gap_and_is_reported():
    reading = read([HEADER, *AUTUMN[:2], AUTUMN[3]], timezone="Europe/Oslo")
    assert points(reading) == {"2023-10-28 23:00": 1, "2023-10-29 00:00": 2, "2023-10-29 02:00": 4}
    assert "once in the file" in warnings(reading)


def test_a_marker_decides_the_repeated_hour_whatever_the_order_of_rows():
    reading = read([HEADER, "2023-10-29 02:00 CET,3", "2023-10-29 02:00 CEST,2"])
    assert points(reading) == {"2023-10-29 00:00": 2, "2023-10-29 01:00": 3}


@pytest.mark.parametrize(
    ("header", "utc"),
    [
        ("time (UTC+2)", "10:00"),
        ("HourUTC", "12:00"),
        ("time_cet", "10:00"),
        ("Time [Europe/Helsinki]", "09:00"),
    ],
)
def test_the_clock_in_a_header_wins_over_the_users(header, utc):
    reading = read([f"{header},FI price (EUR/MWh)", "2023-07-01 12:00,1"], timezone="America/Chicago")
    assert points(reading) == {f"2023-07-01 {utc}": 1}
    assert "the file's own clock" in warnings(reading)
