"""One build of every layout: what `inspect` shows is what the facts hold."""

import pandas as pd
import pytest

from support.layouts import SAMPLES
from support.reading import zipped
from support.workspaces import query, write


def revision(created, prices):
    points = "".join(
        f"<Point><position>{n}</position><price.amount>{price}</price.amount></Point>"
        for n, price in enumerate(prices, 1)
    )
    return (
        f"<Publication_MarketDocument><type>A44</type><createdDateTime>{created}</createdDateTime><TimeSeries>"
        "<in_Domain.mRID>10YSI-ELES-----O</in_Domain.mRID><currency_Unit.name>EUR</currency_Unit.name><Period>"
        "<timeInterval><start>2024-03-04T23:00Z</start><end>2024-03-05T02:00Z</end></timeInterval>"
        f"<resolution>PT60M</resolution>{points}</Period></TimeSeries></Publication_MarketDocument>"
    )


@pytest.fixture(scope="module")
def built(tmp_path_factory, quick_build):
    folder = tmp_path_factory.mktemp("layouts")
    sources = pd.DataFrame([{"pattern": name} | sample.settings for name, sample in SAMPLES.items()])
    sources.loc[len(sources), ["pattern", "commodity", "unit"]] = "brent.csv", "oil", "USD/bbl"
    files = {
        "sources.csv": sources,
        "data/prices (1).xml": revision("2024-03-07T09:00:00Z", [30, 40, 50]),
        "data/prices.xml": revision("2024-03-04T13:00:00Z", [30, 0, 50]),
        "data/brent.csv": "Date,Close\n2024-01-15,85\n2024-01-16,170\n",
        "data/koruna.csv": "time,CZ price (CZK/MWh)\n2024-01-15T10:00Z,2500\n",
    }
    write(folder, files)
    for name, sample in SAMPLES.items():
        (folder / "data" / name).write_bytes(sample.data)
    (folder / "data" / "eurofxref-hist.zip").write_bytes(
        zipped({"a.csv": "Date,USD,CZK\n2024-01-15,1.25,25\n"})
    )
    return quick_build(folder)


def test_each_series_reaches_its_fact(built):
    hours = query(
        built,
        """
        select concat_ws(' ', zone, 'price_eur_per_mwh') as name, ts_utc, price_eur_per_mwh as value, coverage
        from fct_price_hourly
        union all select concat_ws(' ', zone, 'load_mw'), ts_utc, load_mw, coverage from fct_load_hourly
        union all select concat_ws(' ', zone, technology, 'generation_mw'), ts_utc, generation_mw, coverage
        from fct_generation_hourly
        union all select concat_ws(' ', site, technology, 'capacity_factor'), ts_utc, capacity_factor,
        coverage from fct_profile_hourly where source = 'given'
        union all select site || ' ghi_w_per_m2', ts_utc, ghi_w_per_m2, coverage
        from fct_weather_hourly where ghi_w_per_m2 is not null
        """,
    )
    checked = 0
    for sample in SAMPLES.values():
        for name, (first, length, mean) in sample.series.items():
            if "ghi" in name or not any(word in name for word in ("_m2", "_m_per_s", "_c", "_hpa")):
                start = pd.Timestamp(first, tz="UTC")
                rows = hours[(hours.name == name) & (hours.ts_utc >= start.floor("h"))]
                rows = rows[rows.ts_utc < start + pd.Timedelta(hours=length)]
                assert rows.coverage.sum() == pytest.approx(length), name
                # A profile's fact has no draw at night.
                assert (rows.value * rows.coverage).sum() / length == pytest.approx(
                    mean, abs=1e-3 * ("factor" in name) + 1e-9
                ), name
                checked += 1
    assert checked > 50


def test_the_later_revision_wins_whatever_its_name(built):
    prices = query(built, "select price_eur_per_mwh from fct_price_hourly where zone = 'SI' order by ts_utc")
    assert prices.price_eur_per_mwh.tolist() == [30, 40, 50]
    (conflict,) = query(built, "from mart_data_quality where finding = 'conflict'").itertuples()
    assert (conflict.file, conflict.winner_file) == ("data/prices.xml", "data/prices (1).xml")
    assert "higher priority in sources.csv" in conflict.message


def test_the_banks_rates_in_data_convert_prices_and_quotes(built):
    assert query(built, "from fct_price_hourly where zone = 'CZ'").price_eur_per_mwh.tolist() == [100]
    assert query(built, "from fct_commodity_price order by date").price.tolist() == pytest.approx([40, 80])
