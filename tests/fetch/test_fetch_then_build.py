"""From scenarios alone to a warehouse, through all three mocks."""

import numpy as np
import pandas as pd
import pytest

from gridworth.reference import EIC_CODES
from support import mock_apis
from support.workspaces import gridworth, market_year, query, write

OWN_HOURS = 2000
FILES = {
    "scenarios/sites.csv": "site,zone,latitude,longitude\nVästra Ö,FI,63.09,21.75\nsouth,SE4,56.66,16.35",
    "scenarios/plants.csv": "case_id,site,year,wind_mw\nfi,Västra Ö,2022,10\nse,south,2023,10",
    "scenarios/hedges.csv": "case_id,site,price_from,price_to,paths\nhedge,south,2022,2023,10",
    "scenarios/markets.csv": "case_id,zone,first_year,fuel_prices\nfi,FI,2022,paper\nse,SE4,2023,paper",
    "scenarios/systems.csv": "case_id,zone,first_year,last_year,resource_site,resource_mw\n"
    "s,FI,2022,2023,Västra Ö,500",
    "data/units.csv": "zone,unit,technology,capacity_mw\n"
    + "".join(f"FI,u{n},gas,1000\n" for n in range(11)),
    "data/own.csv": pd.DataFrame({"ts_utc": market_year(2022)[:OWN_HOURS], "zone": "FI"}).assign(
        price_eur_per_mwh=np.arange(OWN_HOURS) % 7.0
    ),
}


def test_every_study_builds_from_what_is_fetched(tmp_path, apis, fetch, monkeypatch, quick_build):
    folder = write(tmp_path, FILES)
    assert "SE4 load in 2023" in gridworth("fetch", folder, "--pause", 0, status=1).stdout
    monkeypatch.setenv("ENTSOE_API_KEY", mock_apis.TOKEN)
    assert fetch(folder).missing == []
    requests = len(apis.seen)

    marts = ["mart_plant_case", "mart_hedge_case", "mart_market_year", "mart_adequacy_case"]
    quick_build(folder)
    assert len(apis.seen) == requests
    assert [len(query(folder, f"from {name}")) for name in marts] == [2, 1, 2, 1]
    assert query(folder, "from mart_plant_case").filled_hours.tolist() == [0, 0]
    doubts = "from mart_data_quality where finding in ('gap', 'conflict', 'stuck', 'impossible', 'clock')"
    assert query(folder, doubts).message.tolist() == []

    def series(table, column, condition):
        rows = query(
            folder,
            f"select epoch(ts_utc) // 3600 as hour, {column} as x from {table} where {condition} order by 1",
        )
        return rows.hour.to_numpy(), rows.x.to_numpy()

    hours, prices = series("fct_price_hourly", "price_eur_per_mwh", "zone = 'FI'")
    assert prices[:OWN_HOURS].max() == 6
    assert prices[OWN_HOURS:] == pytest.approx(mock_apis.price(hours, "FI")[OWN_HOURS:])
    hours, prices = series("fct_price_hourly", "price_eur_per_mwh", "zone = 'SE4'")
    assert prices == pytest.approx(mock_apis.price(hours, "SE4"))
    hours, load = series("fct_load_hourly", "load_mw", "zone = 'SE4'")
    assert (len(load), load) == (8760, pytest.approx(mock_apis.load(hours)))
    assert {q["outBiddingZone_Domain"] for q in apis.asked("api") if q["documentType"] == "A65"} == {
        EIC_CODES["SE4"]
    }
    hours, sunshine = series("fct_weather_hourly", "ghi_w_per_m2", "site = 'south' and year = 2023")
    assert (len(hours), sunshine) == (8760, pytest.approx(300 * mock_apis.sun(hours + 0.5, 16.35)))
