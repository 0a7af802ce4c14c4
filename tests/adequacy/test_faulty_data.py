"""What the studies say, before any solve, about facts that do not suit a case."""

import duckdb
import numpy as np
import pandas as pd
import pytest

from gridworth.errors import InputError
from gridworth.scenarios.loading import load_scenarios
from gridworth.studies.adequacy import credit as adequacy
from gridworth.studies.adequacy.fleets import fit_fleets
from gridworth.studies.adequacy.systems import refuse_short_years
from gridworth.studies.series import Period
from support.workspaces import market_year, write

HOURS = pd.DataFrame({"ts_utc": market_year(2022)})
ZONE = {"zone": "FI", "market_timezone": "Europe/Brussels"}
PROFILES = HOURS.assign(site="simo", technology="wind", capacity_factor=0.3)


def relations(*frames):
    connection = duckdb.connect()
    return [connection.from_df(frame) for frame in frames]


@pytest.mark.parametrize(
    ("fleet", "observed", "message"),
    [
        ({"name_is_taken": True}, {}, "fleet: a site of this name has a wind profile already"),
        ({"sites": ""}, {}, "sites: no site in FI has a wind profile in 2022"),
        ({"sites": "simo+sino"}, {}, "sites: the wind profile of sino is not in data/.*Did you mean 'simo'"),
        ({}, {"generation_mw": np.nan}, "fit_year: data/ has no FI wind generation in 2022"),
        ({}, {"capacity_mw": np.nan}, "capacity_mw: data/ has no FI wind capacity for 2022"),
        ({}, {"capacity_mw": 5.0}, "capacity_mw: FI wind generation reaches 200 times the capacity"),
        ({}, {"generation_mw": np.tile([1, np.nan], 4380)}, "fit_year: .* only 4380 hours of 2022 in common"),
    ],
)
def test_a_fleet_that_cannot_be_fitted(fleet, observed, message):
    key = {"fleet": "coast", "technology": "wind"}
    place = {"scenario_file": "scenarios/fleets.csv", "scenario_row": 2}
    row = {**key, **ZONE, **place, "fit_year": 2022, "sites": "simo", "name_is_taken": False} | fleet
    series = HOURS.assign(**{**key, "generation_mw": 1000.0, "capacity_mw": 5000.0} | observed)
    with pytest.raises(InputError, match=f"fleets.csv, row 2, column {message}"):
        fit_fleets(*relations(pd.DataFrame([row]), series, PROFILES))


def test_a_year_needs_99_percent_of_its_hours():
    period = Period("UTC", 2022, 2022)
    refuse_short_years(period, np.arange(8760) < 8673, "the load")
    with pytest.raises(InputError, match="the load has 8672 of 8760 hours in 2022"):
        refuse_short_years(period, np.arange(8760) < 8672, "the load")


@pytest.mark.parametrize(
    ("unit", "message"),
    [
        ({}, "keep_hours: fct_lolp_hourly would pass its limit of 10,000 rows"),
        ({"retired_year": 2022}, "zone: no unit of FI but wind and solar is in service in 2022"),
    ],
)
def test_a_system_that_cannot_be_run(tmp_path, monkeypatch, unit, message):
    monkeypatch.setattr(adequacy, "MAX_KEPT_HOURS", 10_000)
    systems = "case_id,zone,first_year,last_year,unit_year,load_scale\na,FI,2022,2022,2022,1|2\n"
    scenarios = load_scenarios(write(tmp_path, {"systems.csv": systems}))
    empty = dict.fromkeys(("forced_outage_rate", "repair_h", "commissioned_year", "retired_year"), np.nan)
    units = pd.DataFrame([{**ZONE, "unit": "u", "technology": "gas", "capacity_mw": 100.0, **empty} | unit])
    cases, seasons = (scenarios.arrow(name).to_pandas() for name in ("systems", "hydro_seasons"))
    with pytest.raises(InputError, match=f"row 2, column {message}"):
        adequacy.assess_systems(
            *relations(cases.assign(**ZONE), seasons, units, HOURS.assign(**ZONE, load_mw=50.0), PROFILES)
        )
