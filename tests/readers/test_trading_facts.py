"""Reserve, intraday and imbalance prices, forecasts and price curves, from files to facts."""

import pytest

from support.reading import one, read, refusal, warnings
from support.workspaces import query, write

FILES = {
    "data/prices.csv": "ts_utc,zone,price_eur_per_mwh\n2023-12-31 23:00,SE3,40\n2024-01-01 00:00,SE3,41\n",
    "data/reserves.csv": """ts_utc;zone;product;price_eur_per_mw_h
2023-12-31 22:00;SE3;FCR-D up;5,5
2023-12-31 23:00;SE3;FCR-D up;6,5
2023-12-31 23:00;SE3;fcr_n;30
2023-12-31 23:00;SE4;fcr_n;-999
""",
    "data/reserves_revised.csv": "ts_utc,zone,product,price_eur_per_mw_h\n2023-12-31 23:00,SE3,fcr_n,31\n",
    "data/intraday.csv": "ts_utc,zone,market,intraday_eur_per_mwh\n"
    + "".join(f"2024-01-01 00:{m:02},DE,IDA,{m}\n2024-01-01 00:{m:02},DE,id1,1\n" for m in (0, 15, 30, 45)),
    "data/imbalance.csv": "ts_utc,zone,imbalance_eur_per_mwh\n"
    + "".join(f"2024-01-01 00:{m:02},SE3,{m}\n" for m in (0, 15, 30, 45)),
    "data/wind.csv": "ts_utc,zone,technology,generation_mw,forecast_mw\n"
    "2024-01-01 00:00,SE3,wind_onshore,9,7\n",
    "data/curves/high.csv": "Price forecast, spring edition\ntime,Forecast (EUR/MWh)\n"
    "2024-01-01 00:00Z,90\n2060-01-01 00:00Z,91\n",
    "data/curves/low.csv": "ts_utc,zone,price_eur_per_mwh\n2024-01-01 00:00,SE3,20\n",
    "sources.csv": "pattern,zone,price_curve\nhigh.csv,SE3,high\nlow.csv,,low\n",
}


@pytest.fixture(scope="module")
def rows(tmp_path_factory, quick_build):
    folder = write(tmp_path_factory.mktemp("trading"), FILES)
    (folder / "scenarios").mkdir()
    quick_build(folder)
    return lambda sql: query(folder, sql).to_numpy().tolist()


def test_each_product_is_a_series_of_its_own_on_the_market_calendar(rows):
    assert rows(
        "select product, year, price_eur_per_mw_h from fct_reserve_price_hourly where zone = 'SE3'"
    ) == [
        ["fcr_d_up", 2023, 5.5],
        ["fcr_d_up", 2024, 6.5],
        ["fcr_n", 2024, 31],
    ]


def test_intraday_prices_keep_their_quarter_hours_and_imbalance_prices_are_averaged(rows):
    assert rows(
        "select zone, duration_min, intraday_eur_per_mwh from fct_intraday_price_interval "
        "where market = 'ida'"
    ) == [["DE-LU", 15, minute] for minute in (0, 15, 30, 45)]
    assert rows("select imbalance_eur_per_mwh from fct_imbalance_price_hourly") == [[22.5]]


def test_a_forecast_is_kept_apart_from_the_output(rows):
    assert rows("select forecast_mw from fct_generation_forecast_hourly") == [[7]]
    assert rows("select generation_mw from fct_generation_hourly") == [[9]]


def test_curves_mix_neither_with_history_nor_with_each_other(rows):
    assert rows("select price_eur_per_mwh from fct_price_hourly") == [[40], [41]]
    assert rows("select price_curve, year, price_eur_per_mwh from fct_curve_price_hourly") == [
        ["high", 2024, 90],
        ["high", 2060, 91],
        ["low", 2024, 20],
    ]


def test_findings_name_the_product(rows):
    assert rows("select finding, zone, product from mart_data_quality where severity = 'warning'") == [
        ["conflict", "SE3", "fcr_n"],
        ["impossible", "SE4", "fcr_n"],
    ]


def test_of_a_curves_file_only_prices_are_read():
    table = ["ts_utc,zone,price_eur_per_mwh,load_mw", "2040-01-01 00:00,FI,50,9000"]
    reading = read(table, price_curve="base")
    assert one(reading).quantity.kind == "curve_price"
    assert "FI load_mw is not read" in warnings(reading)
    assert "no day-ahead prices" in refusal(["ts_utc,zone,load_mw", "2040-01-01 00:00,FI,9"], price_curve="b")
