"""The market publishers' layouts, in small files with made-up numbers."""

import json

import pandas as pd
import pytest

from support.reading import one, points, read, refusal, values, warnings, workbook

AUTUMN = {"2023-10-28 23:00": 1, "2023-10-29 00:00": 2, "2023-10-29 01:00": 3, "2023-10-29 02:00": 4}
AUTUMN_HOURS = [(1, 2, 1), (2, 3, 2), (2, 3, 3), (3, 4, 4)]
"""The start, end and value of each row on the Central European clock."""


def rows(template):
    return [template.format(start=f"{a:02}", end=f"{b:02}", value=value) for a, b, value in AUTUMN_HOURS]


RANGE = "29.10.2023 {start}:00 - 29.10.2023 {end}:00"
ELSPOT_CELLS = (
    "<tr><td>29-10-2023</td><td>{start}&nbsp;-&nbsp;{end}</td><td>9,00</td><td>{value},00</td></tr>"
)
LAYOUTS = {
    "entsoe old prices": [
        '"MTU (CET/CEST)","Day-ahead Price [EUR/MWh]","Currency","BZN|FI"',
        *rows(f'"{RANGE}","{{value}}.00","EUR"'),
    ],
    "entsoe old load": [
        "Time (CET/CEST),Day-ahead Total Load Forecast [MW] - BZN|FI,Actual Total Load [MW] - BZN|FI",
        *rows(f"{RANGE},99,{{value}}"),
    ],
    "entsoe old generation": [
        "Area,MTU,Hydro Pumped Storage  - Actual Aggregated [MW],"
        "Hydro Pumped Storage  - Actual Consumption [MW]",
        *rows(f"BZN|FI,{RANGE} (CET),{{value}},99"),
    ],
    "entsoe new prices": [
        "MTU (CET/CEST),Area,Sequence,Day-ahead (EUR/MWh),Intraday Period (CET/CEST),Intraday (EUR/MWh)",
        "29/10/2023 01:00:00 - 29/10/2023 02:00:00 (CEST),BZN|FI,Without Sequence,1,,",
        "29/10/2023 02:00:00 (CEST) - 29/10/2023 02:00:00 (CET),BZN|FI,Without Sequence,2,,",
        "29/10/2023 02:00:00 (CET) - 29/10/2023 03:00:00,BZN|FI,Without Sequence,3,,",
        "29/10/2023 03:00:00 - 29/10/2023 04:00:00,BZN|FI,Without Sequence,4,,",
    ],
    "entsoe load of a country in utc": [
        "MTU (UTC),Area,Actual Total Load (MW),Day-ahead Total Load Forecast (MW)",
        *(f"{pd.Timestamp(t):%d/%m/%Y %H:%M},Finland (FI),{value},99" for t, value in AUTUMN.items()),
    ],
    "nord pool html": [
        '<html><body><table><thead><tr><td colspan="4">Elspot Prices in EUR/MWh</td></tr>',
        "<tr><td>Data was last updated 31-12-2023</td></tr>",
        '<tr><td></td><td style="text-align:left;">Hours</td><td>SYS</td><td>FI</td></tr></thead><tbody>',
        *rows(ELSPOT_CELLS),
        "</tbody></table></body></html>",
    ],
    "nord pool portal": [
        "Delivery Start (CET);Delivery End (CET);SE3 Price (EUR);FI Price (EUR)",
        *rows("29.10.2023 {start}:00:00;29.10.2023 {end}:00:00;9.5;{value}"),
    ],
    "nord pool portal in excel": workbook(
        a=[
            ["Delivery Start (CET)", "Delivery End (CET)", "SE3", "FI"],
            ["", "", "Price (EUR)", "Price (EUR)"],
            *([f"29.10.2023 0{a}:00:00", f"29.10.2023 0{b}:00:00", 9.5, v] for a, b, v in AUTUMN_HOURS),
        ]
    ),
    "energi data service": [
        "HourUTC;HourDK;PriceArea;SpotPriceDKK;SpotPriceEUR",
        *(
            f"{t};{t};{zone};99,5;{v},000001"
            for t, v in reversed(AUTUMN.items())
            for zone in ("FI", "SYSTEM")
        ),
    ],
    "energi data service as json": json.dumps(
        {
            "total": 4,
            "dataset": "Elspotprices",
            "records": [{"HourUTC": t, "PriceArea": "FI", "SpotPriceEUR": v} for t, v in AUTUMN.items()],
        }
    ),
    "fingrid": [
        '"startTime";"endTime";"Electricity consumption in Finland"',
        *(f'"{t}Z";"{pd.Timestamp(t) + pd.Timedelta(hours=1)}Z";{v}' for t, v in AUTUMN.items()),
    ],
    "energy-charts": [
        "Datum (MEZ),Day Ahead Auktion (FI),Residuallast",
        ',"Preis (EUR/MWh, EUR/tCO2)",Leistung (MW)',
        *(
            f"{pd.Timestamp(t, tz='UTC').tz_convert('Europe/Berlin').isoformat()},{v},99"
            for t, v in AUTUMN.items()
        ),
    ],
    "ember": [
        "Country,ISO3 Code,Datetime (UTC),Datetime (Local),Price (EUR/MWhe)",
        *(f"Finland,FIN,{t},2000-01-01 00:00,{v}" for t, v in AUTUMN.items()),
    ],
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_keeps_both_autumn_hours(layout):
    reading = read(LAYOUTS[layout])
    assert points(reading, zone="FI") == AUTUMN
    assert set(one(reading, zone="FI").duration_s) == {3600}
    assert reading.format != "table"
    assert reading.warnings == []


OLD_PRICES = "MTU (CET/CEST),Day-ahead Price [EUR/MWh],Currency,BZN|PL"


def test_the_empty_spring_row_is_no_gap():
    hours = [(1, "5,EUR"), (2, ","), (3, "6,EUR"), (4, "-,")]
    reading = read(
        [OLD_PRICES, *(f"26.03.2023 0{h}:00 - 26.03.2023 0{h + 1}:00,{cells}" for h, cells in hours)]
    )
    assert points(reading) == {"2023-03-26 00:00": 5, "2023-03-26 01:00": 6}


def test_prices_in_another_currency_are_never_taken_for_euros():
    zloty, euro = "19.11.2019 23:00 - 20.11.2019 00:00,200,PLN", "20.11.2019 00:00 - 20.11.2019 01:00,45,EUR"
    assert "the prices are in PLN" in refusal([OLD_PRICES, zloty])
    assert values(read([OLD_PRICES, zloty, euro])) == [45]
    assert "in PLN and are not read" in warnings(read([OLD_PRICES, zloty, euro]))
    assert "in NOK" in refusal(["Elspot Prices in NOK/MWh;;", ";Hours;Oslo", "13-01-2019;00 - 01;400,5"])
    assert "in SEK" in refusal(["Delivery Start (CET);SE3 Price (SEK)", "13.01.2024 00:00:00;400.5"])


def test_sequence_two_of_a_csv_is_never_a_fallback():
    header = "MTU (UTC),Area,Sequence,Day-ahead Price (EUR/MWh)"
    cells = [(0, 1, 10), (0, 2, 20), (1, 1, ""), (1, 2, 21)]
    lines = [
        f"13/01/2024 0{h}:00 - 13/01/2024 0{h + 1}:00,BZN|DE-LU,Sequence Sequence {n},{v}"
        for h, n, v in cells
    ]
    assert points(read([header, *lines])) == {"2024-01-13 00:00": 10}


def test_production_types_of_one_technology_are_added_and_a_large_one_missing_is_a_gap():
    types = {"Fossil Peat": [100, "N/A", 100, 100], "Other": [50] * 4, "Marine": [1, 1, "n/e", 1]}
    lines = [
        f"13/01/2024 0{h}:00 - 13/01/2024 0{h + 1}:00,BZN|FI,{name},{value}"
        for name, column in types.items()
        for h, value in enumerate(column)
    ]
    reading = read(["MTU (UTC),Area,Production Type,Generation (MW)", *lines])
    assert points(reading, technology="other") == {
        "2024-01-13 00:00": 151,
        "2024-01-13 02:00": 150,
        "2024-01-13 03:00": 151,
    }


def smard(labels, cells, start="Start date;End date"):
    times = ["Jan 1, 2020 12:00 AM;Jan 1, 2020 12:15 AM", "Jan 1, 2020 12:15 AM;Jan 1, 2020 12:30 AM"]
    header = ";".join(f"{label} [MWh] Original resolutions" for label in labels)
    return [f"{start};{header}", *(f"{time};{cells}" for time in times)]


@pytest.mark.parametrize("cells", ["11,000;4,000;500", "11.000;4.000;500"])
def test_smard_energy_in_a_quarter_hour_is_a_quarter_of_its_power(cells):
    reading = read(smard(["grid load", "Residual load", "Hydro pumped storage"], cells))
    assert points(reading, zone="DE-LU", kind="load") == {
        "2019-12-31 23:00": 44000,
        "2019-12-31 23:15": 44000,
    }
    assert len(reading.series) == 1


def test_a_smard_region_that_cannot_be_germany_needs_its_zone():
    text = smard(["grid load", "Residual load", "Hydro pumped storage"], "1,500;400;50")
    assert "too small for Germany" in refusal(text)
    assert values(read(text, zone="AT"), zone="AT") == [6000, 6000]


def test_smard_with_date_and_time_apart():
    reading = read(
        ["Datum;Anfang;Ende;Dänemark 1[€/MWh]", *rows("29.10.2023;{start}:00;{end}:00;{value},00")]
    )
    assert points(reading, zone="DK1") == AUTUMN


def document(series, kind="A44", process=""):
    return (
        '<?xml version="1.0" encoding="utf-8"?><Publication_MarketDocument xmlns="urn:any:7:9">'
        f"<type>{kind}</type><process.processType>{process}</process.processType>{''.join(series)}"
        "</Publication_MarketDocument>"
    )


def period(found, tag="price.amount", step="PT60M", start="2023-10-28T22:00Z", end="2023-10-29T23:00Z"):
    cells = "".join(f"<Point><position>{n}</position><{tag}>{v}</{tag}></Point>" for n, v in found.items())
    interval = f"<timeInterval><start>{start}</start><end>{end}</end></timeInterval>"
    return f"<Period>{interval}<resolution>{step}</resolution>{cells}</Period>"


def prices(periods, curve="A03", sequence=""):
    name = "classificationSequence_AttributeInstanceComponent.position"
    return (
        "<TimeSeries><in_Domain.mRID>10Y1001A1001A82H</in_Domain.mRID><currency_Unit.name>EUR</currency_Unit.name>"
        f"{sequence and f'<{name}>{sequence}</{name}>'}<curveType>{curve}</curveType>{periods}</TimeSeries>"
    )


def volumes(side, code, periods):
    return (
        f"<TimeSeries><{side}BiddingZone_Domain.mRID>10YFI-1--------U</{side}BiddingZone_Domain.mRID>"
        "<quantity_Measure_Unit.name>MAW</quantity_Measure_Unit.name><curveType>A01</curveType>"
        f"<MktPSRType><psrType>{code}</psrType></MktPSRType>{periods}</TimeSeries>"
    )


def test_curve_a03_repeats_a_price_to_the_end_of_the_long_day_and_a01_does_not():
    assert values(read(document([prices(period({1: 5, 3: 7}))])), zone="DE-LU") == [5, 5] + [7] * 23
    assert values(read(document([prices(period({1: 5, 3: 7}), "A01")]))) == [5, 7]


def test_the_second_auction_is_never_read():
    first, second = prices(period({1: 5}), sequence="1"), prices(period({1: 9}, step="PT15M"), sequence="2")
    assert values(read(document([second, first, first]))) == [5] * 25
    assert read(document([second])).series == []
    unlabelled = [prices(period({1: 9, 2: 8}, step="PT15M")), prices(period({1: 5}))]
    assert values(read(document(unlabelled))) == [5] * 25
    assert "probably EXAA's" in warnings(read(document(unlabelled[:1])))


def test_pumping_is_not_generation_and_capacity_is_a_table():
    series = [
        volumes("in", "B10", period({1: 5}, "quantity")),
        volumes("out", "B10", period({1: 9}, "quantity")),
    ]
    assert values(read(document(series, "A75", "A16")), technology="pumped_storage") == [5]
    assert values(read(document(series[1:], "A65", "A16")), kind="load") == [9]
    year = period({1: 4394}, "quantity", "P1Y", "2023-12-31T23:00Z", "2024-12-31T23:00Z")
    table = read(document([volumes("in", "B14", year)], "A68", "A33")).tables["capacity"]
    assert table.to_numpy().tolist() == [["FI", 2024, "nuclear", 4394]]


FORECASTS = {
    "entsoe load": ["Time (UTC),Day-ahead Total Load Forecast [MW] - BZN|FI", "13.01.2024 00:00,9"],
    "entsoe wind": ["MTU (UTC),Generation - Wind Onshore  [MW] Day Ahead/ BZN|FI", "13.01.2024 00:00,9"],
    "entsoe xml": document([volumes("out", "", period({1: 9}, "quantity"))], "A65", "A01"),
    "smard load": smard(["grid load", "Residual load"], "11,000;4,000"),
    "smard generation": smard(["Total", "Wind onshore", "Photovoltaics", "Other"], "11,000;4,000;0;7,000"),
    "fingrid": ["startTime;endTime;Wind power generation forecast", "2024-01-13T00:00Z;2024-01-13T00:15Z;9"],
    "energy-charts": json.dumps({"unix_seconds": [1700000000], "forecast_values": [9]}),
    "any column": ["ts_utc,zone,load_forecast_mw", "2024-01-13T00:00Z,FI,9"],
    "any day-ahead volume": ["ts_utc,Wind onshore day-ahead (MW)", "2024-01-13T00:00Z,9"],
    "any title": ["Load forecast", "ts_utc,FI (MW)", "2024-01-13T00:00Z,9"],
    "any row": ["ts_utc,zone,type,load (MW)", "2024-01-13T00:00Z,FI,Forecast,9"],
}


@pytest.mark.parametrize("layout", FORECASTS)
def test_a_forecast_is_never_taken_for_an_actual(layout):
    reading = read(FORECASTS[layout], zone="FI")
    assert reading.series == []
    assert "forecast" in warnings(reading)


def test_fingrids_real_time_values_hold_until_the_next():
    spans = [(0, 1, 10), (1, 1, 10), (3, 4, 40), (4, 4, 40), (6, 7, 10), (7, 7, 10), (30, 31, 10)]
    lines = [f"2024-02-01T00:{a:02}Z,2024-02-01T00:{b:02}Z,{value}" for a, b, value in spans]
    series = one(read(["Start time UTC,End time UTC,Hydro power production - real time data", *lines]))
    assert (series.duration_s // 60).tolist() == [1, 2, 1, 2, 1, 6, 6]


def test_energy_charts_v1_changes_resolution_and_keeps_nulls_missing():
    start = 1759262400  # two hours before the market went to quarter-hours
    seconds = [start + 60 * minutes for minutes in (0, 60, 120, 135, 150, 165)]
    reply = json.dumps({"unix_seconds": seconds, "price": [1, 2, 3, None, 5, 6], "unit": "No Unit"})
    assert (one(read(reply, zone="FI")).duration_s // 60).tolist() == [60, 60, 15, 15, 15]
    assert "does not say which zone" in refusal(reply)


def test_energy_charts_installed_power_counts_from_the_next_year():
    types = [
        {"name": name, "data": [gw]} for name, gw in {"Solar AC": 1.5, "Solar DC": 2, "Battery": 1}.items()
    ]
    reading = read(json.dumps({"time": ["2023"], "production_types": types}), zone="FI")
    assert reading.tables["capacity"].to_numpy().tolist() == [["FI", 2024, "solar", 1500]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (document([prices(period({1: 5}))])[:-40], "the XML is broken"),
        (document([prices(period({26: 5}))]), "outside its period"),
        (document([prices(period({1: "x"}))]), "not laid out as its publisher does"),
        (document([], "A85"), "document type 'A85'"),
        ('{"unix_seconds": [1700000000], "price": [1, 2]}', "has 2 values for 1 times"),
        ('{"unix_seconds": [1700000000], "pri', "the JSON is broken"),
        ('{"error": true, "reason": "Out of range"}', "error message, not data: Out of range"),
        ('{"name": "x"}', "Looked for a reply of Energy-Charts"),
        ("<html><body>Please log in</body></html>", "no table was recognised"),
    ],
    ids=lambda value: value[-30:],
)
def test_a_broken_reply_is_refused_with_its_cause(text, message):
    assert message in refusal(text, zone="DE-LU")
