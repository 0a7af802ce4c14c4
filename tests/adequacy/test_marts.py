"""The marts, on the validation data, the demo, and one workspace of cases with known answers."""

import shutil

import numpy as np
import pandas as pd
import pytest

from gridworth.adequacy import Neighbour, Network, System, Tie, Units
from gridworth.errors import InputError
from support.systems import daily_load, gusts
from support.workspaces import SHARED, build, copy_workspace, market_year, query, shared, value, write

INDICES = ("lole_h_per_year", "lole_d_per_year", "eens_mwh_per_year")
STAMPS = market_year(2019).append(market_year(2020))
LOCAL = STAMPS.tz_convert("Europe/Brussels")
LOAD = daily_load(731, 900).round(3)
WIND = {name: gusts(len(STAMPS), seed).round(4) for seed, name in enumerate("abc")}
SOLAR = (0.8 * np.sin((LOCAL.hour.to_numpy() - 6) * np.pi / 12).clip(0)).round(4)
GAP = slice(9000, 9080)

UNITS = """zone,unit,technology,capacity_mw,forced_outage_rate,commissioned_year,retired_year
SE2,old,gas,300,,,2020
SE2,new,nuclear,400,,2020,
SE2,planned,nuclear,1000,,2030,
SE2,coal,hard_coal,300,0.08,,
SE2,river,hydro_reservoir,200,,,
SE2,line,interconnector,250,,,
SE2,park,wind_onshore,90,,,
NO3,NO3-SE2,interconnector,100,,,
NO3,dam,hydro_reservoir,500,0.1,,
NO3,fells,wind_onshore,70,,,
NO4,dam,hydro_reservoir,300,0.1,,
"""
CASES = {
    "wind": {"resource_site": "a"},
    "gappy": {"resource_site": "b"},
    "mix": {"resource_site": "a", "resource_technology": "mix"},
    "fleet": {"resource_site": "coast"},
    "firm": {"resource_technology": "firm", "resource_mw": 123.4},
    "after_wind": {"resource_site": "a", "existing_wind_mw": 200},
    "earlier": {"resource_mw": 0, "unit_year": 2019},
    "reliable": {"resource_site": "a", "load_scale": 1e-9, "simulated_years": 0},
    "short": {"resource_site": "a", "load_scale": 10, "simulated_years": 0},
    "hydro": {"resource_mw": 0, "hydro": "river"},
    "pair": {"resource_site": "b", "network": "Pair"},
    "ring": {
        "resource_site": "a",
        "network": "ring",
        "battery_mw": 50,
        "battery_mwh": 100,
        "simulated_years": 200,
    },
}
ZONES = "network,zone,load_scale,existing_site,existing_wind_mw\npair,NO3,1.2,c,70\n"
LINKS = """network,zone,neighbour,link,capacity_mw,forced_outage_rate
pair,NO3,SE2,line,250,
ring,SE2,NO3,,100,0.02
ring,SE2,NO4,,80,0
ring,NO3,NO4,,50,0
"""
CAPACITY = "zone,year,technology,capacity_mw\nSE2,2019,wind_onshore,1000\nSE2,2020,wind_onshore,2000\n"


def series(values, column, **keys):
    return pd.DataFrame({"ts_utc": STAMPS, **keys, column: values})


def files():
    profiles = {name: series(f, "capacity_factor", site=name, technology="wind") for name, f in WIND.items()}
    profiles["b"] = profiles["b"].drop(range(GAP.start, GAP.stop))
    profiles["sun"] = series(SOLAR, "capacity_factor", site="a", technology="solar")
    capacity_mw = np.interp(np.arange(len(STAMPS)), [0, 8760], [1000, 2000])
    output_mw = capacity_mw * (0.6 * WIND["a"] + 0.3 * WIND["b"])
    return {
        "data/se_load.parquet": series(LOAD, "load_mw", zone="SE2"),
        "data/no3_load.parquet": series(LOAD / 3, "load_mw", zone="NO3").drop(range(100, 110)),
        "data/no4_load.parquet": series(LOAD / 4, "load_mw", zone="NO4")[8760:],
        "data/no5_load.parquet": series(LOAD / 4, "load_mw", zone="NO5")[:8760],
        "scenarios/system_links.csv": LINKS,
        "scenarios/system_zones.csv": ZONES,
        "data/profiles.parquet": pd.concat(profiles.values()),
        "data/wind.parquet": series(output_mw, "generation_mw", zone="SE2", technology="wind_onshore"),
        "data/capacity.csv": CAPACITY,
        "data/se_units.csv": UNITS,
        "scenarios/sites.csv": "site,zone\na,SE2\nb,SE2\nc,SE2\n",
        "scenarios/fleets.csv": "fleet,zone,fit_year\ncoast,SE2,2019\n",
        "scenarios/hydro_seasons.csv": "hydro,first_day,run_of_river_mw\nriver,100,120\nriver,150,40\n",
    }


@pytest.fixture(scope="module")
def known(tmp_path_factory, quick_build):
    """The cases above, and beside them the RTS where the validation data is present."""
    folder = tmp_path_factory.mktemp("adequacy") / "workspace"
    usual = {"zone": "SE2", "resource_mw": 300, "simulated_years": 500}
    systems = pd.DataFrame([{"case_id": name, **usual, **cells} for name, cells in CASES.items()])
    if (SHARED / "rts79").exists():
        copy_workspace(SHARED / "rts79", folder)
        systems = pd.concat([pd.read_csv(folder / "scenarios/systems.csv"), systems])
    return quick_build(write(folder, files() | {"scenarios/systems.csv": systems}))


@pytest.fixture(scope="module")
def cases(known):
    return query(known, "from mart_adequacy_case").set_index("case_id")


def test_the_rts_has_its_published_indices(cases):
    shared("rts79")
    assert cases.eens_mwh_per_year.round()["base"] == 1176
    assert cases.lole_h_per_year.round(5)["base"] == 9.39418
    assert cases.lole_d_per_year.round(5)[["base", "peak_3135", "peak_2394"]].tolist() == [
        1.36886,
        6.68051,
        0.04756,
    ]
    assert cases.loc["base", ["elcc_mw", "capacity_credit", "note"]].isna().all()


def test_the_outage_table_of_the_rts_starts_with_all_units_running(known):
    rates = pd.read_csv(shared("rts79/data/units.csv")).forced_outage_rate
    table = query(known, "from fct_copt where case_id = 'base' order by outage_mw limit 3")
    assert table.outage_mw.tolist() == [0, 12, 20]
    assert table.available_mw[0] == 3405
    assert table.cumulative_probability[1] == pytest.approx(1 - (1 - rates).prod())


def test_finland_matches_a_plain_convolution(real):
    expected = pd.read_csv(shared("real/expected/systems.csv"), index_col="case_id")
    found = query(real, "from mart_adequacy_case").set_index("case_id")
    assert len(expected) == 6
    assert found.lole_h_per_year.to_dict() == pytest.approx(expected.lole_h_per_year.to_dict(), rel=0.02)
    assert found.capacity_credit.to_dict() == pytest.approx(expected.capacity_credit.to_dict(), abs=0.002)


@pytest.mark.parametrize("workspace", ["known", "real", "demo"])
def test_the_monte_carlo_agrees_with_the_table(workspace, request):
    found = query(request.getfixturevalue(workspace), "from mart_adequacy_case where drawn_years is not null")
    assert len(found) >= 3
    for index in INDICES:
        assert ((found[f"simulated_{index}"] - found[index]).abs() <= 3 * found[f"se_{index}"]).all(), index


def test_units_are_those_in_service_and_wind_is_not_one(cases):
    columns = [
        "first_year",
        "last_year",
        "unit_year",
        "installed_mw",
        "units",
        "default_rate_units",
        "left_out_mw",
    ]
    assert cases.loc["wind", columns].tolist() == [2019, 2020, 2020, 1150, 4, 3, 90]
    assert cases.installed_mw["earlier"] == 1050
    assert "90 MW of wind and solar units are left out" in cases.note["wind"]


def test_a_firm_unit_is_credited_in_full(cases):
    assert cases.elcc_mw["firm"] == pytest.approx(123.4)


def test_existing_wind_lowers_the_risk(cases, known):
    assert cases.lole_h_per_year["after_wind"] < cases.lole_h_per_year["wind"]
    hours = query(known, "from fct_lolp_hourly where case_id = 'after_wind' order by ts_utc")
    assert hours.load_mw.to_numpy() == pytest.approx(LOAD - 200 * WIND["a"])


def test_a_gap_in_the_profile_leaves_the_lole_alone_and_is_not_filled(cases, known):
    assert cases.lole_h_per_year["gappy"] == cases.lole_h_per_year["wind"]
    assert (
        value(
            known,
            "select count(*) from fct_lolp_hourly where case_id = 'gappy' and resource_output_mw is null",
        )
        == 80
    )


@pytest.mark.parametrize("case", ["reliable", "short"])
def test_an_undefined_elcc_is_a_note_and_no_number(cases, case):
    assert cases.loc[case, ["elcc_mw", "capacity_credit", "marginal_capacity_credit"]].isna().all()
    assert f"ELCC is undefined: the system is too {case}" in cases.note[case]


def test_hydro_follows_its_seasons(cases, known):
    hydro_mw = query(known, "from fct_lolp_hourly where case_id = 'hydro' order by ts_utc").hydro_mw
    flood = (LOCAL.day_of_year >= 100) & (LOCAL.day_of_year < 150)
    assert set(hydro_mw[flood]) <= {120, 200}
    assert set(hydro_mw[~flood]) == {40, 200}
    assert 0 <= cases.hydro_gap["hydro"] < 0.01


def test_a_neighbour_has_its_own_load_and_wind_and_its_link_replaces_the_interconnector(cases, known):
    hours = np.delete(np.arange(len(LOAD)), range(100, 110))
    neighbour = Neighbour(Units.of(500, 0.1), (1.2 * LOAD / 3 - 70 * WIND["c"])[hours])
    network = Network((neighbour,), (Tie(0, 1, 250, 0.03),))
    system = System.of(Units.of([400, 300, 200], [0.02, 0.08, 0.075]), LOAD[hours], 2, network=network)
    case, (link,) = (
        cases.loc["pair"],
        query(known, "from mart_adequacy_link where case_id = 'pair'").itertuples(),
    )
    assert case[list(INDICES[::2])].tolist() == pytest.approx(
        [system.lole_h_per_year, system.eens_mwh_per_year]
    )
    assert case.note.startswith("Links take the place of the interconnectors line, NO3-SE2.")
    assert np.isnan(case.lole_standard_error_h_per_year)
    assert (link.neighbour, link.lole_without_h_per_year) == (
        "NO3",
        pytest.approx(case.unlinked_lole_h_per_year),
    )
    assert 0 < link.capacity_credit == case.link_capacity_credit < 1


def test_three_zones_take_the_years_that_they_share_and_report_their_errors(cases, known):
    case = cases.loc["ring"]
    assert case[["first_year", "last_year", "zones", "link_mw"]].tolist() == [2020, 2020, 3, 180]
    assert 0 < case.lole_standard_error_h_per_year < 0.02 * case.lole_h_per_year
    assert 0 < case.elcc_standard_error_mw < 0.2 * case.elcc_mw
    assert "interconnectors line still count as units" in case.note
    assert "70 MW of wind and solar units in NO3 are left out" in case.note
    assert query(known, "from mart_adequacy_link where case_id = 'ring'").link.tolist() == [
        "NO3-SE2",
        "NO4-SE2",
    ]


def test_risk_falls_on_the_market_clock(known):
    lolp = query(known, "from fct_lolp_hourly where case_id = 'wind' order by ts_utc").lolp
    risk = query(known, "from mart_adequacy_risk where case_id = 'wind' order by year, month, hour")
    assert risk.lole_h.to_numpy() == pytest.approx(
        lolp.groupby([LOCAL.year, LOCAL.month, LOCAL.hour]).sum().to_numpy()
    )


def periods():
    """The hours of each period and year, found with pandas."""
    year, load = LOCAL.year, pd.Series(LOAD)
    yield "whole", None, load.index
    yield (
        "winter",
        2020,
        load.index[(LOCAL.tz_localize(None) >= "2019-12-01") & (LOCAL.tz_localize(None) < "2020-02-29")],
    )
    for one, loads in load.groupby(year):
        yield "year", one, loads.index
        for count in (24, 168, 720, 1000):
            yield f"top_{count}_hours", one, loads.nlargest(count).index
        for name, count in (("top_day", 24), ("top_week", 168)):
            last = loads.rolling(count).sum().idxmax()
            yield name, one, np.arange(last - count + 1, last + 1)


@pytest.mark.parametrize(("case", "output"), [("wind", WIND["a"]), ("mix", (WIND["a"] + SOLAR) / 2)])
def test_time_period_credit_matches_numpy(known, case, output):
    expected = {
        (period, year or 0, confidence): np.quantile(output[hours], 1 - confidence)
        for period, year, hours in periods()
        for confidence in (0.9, 0.95, 0.98, 0.99)
    }
    means = pd.Series(expected).groupby(level=[0, 2]).mean()
    expected |= {(period, 0, confidence): mean for (period, confidence), mean in means.items()}
    found = query(known, "from mart_capacity_credit_period where case_id = ?", case).fillna({"year": 0})
    assert found.set_index(["period", "year", "confidence"]).capacity_credit.to_dict() == pytest.approx(
        expected
    )


def test_the_fleet_fit_finds_the_weights_behind_the_observed_output(known):
    weights = query(known, "from mart_fleet_weight").set_index("site").weight
    assert weights.to_dict() == pytest.approx({"a": 0.6, "b": 0.3, "c": 0}, abs=1e-3)
    fit = query(known, "from mart_fleet_fit order by year")
    assert fit.is_fit_year.tolist() == [True, False]
    assert fit.correlation.min() > 0.9999
    assert fit.rmse.max() < 1e-3


def test_a_fleet_is_a_site_with_a_profile_in_every_year(known, cases):
    profile = query(known, "from fct_profile_hourly where site = 'coast' order by ts_utc")
    expected = np.delete(0.6 * WIND["a"] + 0.3 * WIND["b"], GAP)
    assert profile.capacity_factor.to_numpy() == pytest.approx(expected, abs=1e-3)
    assert (profile.year == np.delete(LOCAL.year, GAP)).all()
    assert set(profile.source) == {"fleet"}
    assert value(known, "select zone from dim_site where site = 'coast'") == "SE2"
    assert cases.elcc_mw["fleet"] > 0


def test_faults_in_the_data_are_reported_together(known, tmp_path):
    folder = shutil.copytree(known, tmp_path / "workspace")
    systems = (
        "case_id,zone,first_year,last_year,resource_site,resource_mw,network\n"
        "a,SE2,2019,2021,,,\nb,SE1,2019,2019,,,\nc,SE2,,,cost,10,\nd,SE4,,,,,\n"
        "e,SE2,,,,,bare\nf,NO4,,,,,apart\ng,SE2,2019,2020,,,ring\n"
    )
    write(folder, {"scenarios/system_links.csv": LINKS + "bare,SE2,NO1,,1,\napart,NO4,NO5,,1,\n"})
    with pytest.raises(InputError) as raised:
        build(write(folder, {"scenarios/systems.csv": systems}))
    for message in (
        "row 2, column zone: the SE2 load has 0 of 8760 hours in 2021. Each year needs 99 %",
        "row 3, column zone: data/ has no units in SE1",
        "row 4, column resource_site: the wind profile of cost is not in data/",
        "row 5, column zone: data/ has no whole year of SE4 load",
        "row 6, column network: in 'bare', the NO1 load is not in data/",
        "row 6, column network: in 'bare', data/ has no units in NO1",
        "row 7, column network: the zones of 'apart' share no whole year of load",
        "data/ has NO4 for 2020-2020, NO5 for 2019-2019",
        "row 8, column network: in 'ring', the NO4 load has 0 of 8760 hours in 2019",
    ):
        assert message in str(raised.value)


def test_the_demo_has_the_papers_cases(demo):
    found = query(demo, "from mart_adequacy_case where base_case_id in ('wind', 'h2')").fillna(
        {"hydrogen_share": 0}
    )
    credit = found.pivot(index="resource_mw", columns="hydrogen_share", values="capacity_credit")
    assert credit.index.tolist() == [5677, 7000, 10000, 15000, 20000, 30000]
    assert credit.columns.tolist() == [0, 0.33, 0.67, 1]
    assert (np.diff(credit, axis=0) < 0).all()
    assert (np.diff(credit, axis=1) > 0).all()
    assert found.lole_h_per_year.to_numpy() == pytest.approx(2.1, rel=0.005)
    assert value(demo, "select min(correlation) from mart_fleet_fit") > 0.9
