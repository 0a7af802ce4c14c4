import numpy as np
import pytest

from gridworth.errors import InputError
from gridworth.scenarios.loading import load_scenarios
from support.workspaces import write


def load(folder, **tables):
    return load_scenarios(write(folder, {f"{name}.csv": text for name, text in tables.items()}))


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ({"first_year": 2023, "last_year": 2020}, "last_year: it is before first_year"),
        ({"resource_mw": 100}, "resource_site: the resource needs a profile"),
        ({"resource_technology": "wnd"}, "resource_technology: .*Did you mean 'wind'"),
        ({"existing_wind_mw": 100}, "existing_site: existing wind or solar needs a profile"),
        ({"import_scale": 0.5, "target_lole_h_per_year": 2}, "import_scale: .*Empty one"),
        ({"hydro": "finnland"}, "hydro: .*Did you mean 'finland'"),
        ({"reservoir_start": 0.01}, "reservoir_start: it is below reservoir_minimum"),
        ({"hydrogen_share": 67}, "hydrogen_share: .*write 0.67"),
        ({"hydrogen_share": 1}, "resource_mw: the hydrogen store charges from the resource"),
        ({"hydrogen_share": 1, "hydrogen_mwh": 5}, "hydrogen_mwh: .*Empty one"),
        ({"battery_mw": 5}, "battery_mwh: a battery needs it"),
        ({"battery_mw": 5, "battery_mwh": 5, "simulated_years": 0}, "simulated_years: .*Monte Carlo"),
    ],
)
def test_a_faulty_system_is_named_with_its_row_and_column(tmp_path, cells, message):
    text = f"case_id,zone,{','.join(cells)}\na,FI,{','.join(map(str, cells.values()))}\n"
    with pytest.raises(InputError, match=f"systems.csv, row 2, column {message}"):
        load(tmp_path, systems=text)


def test_a_fleet_is_a_site_that_plants_can_name(tmp_path):
    fleets = 'fleet,technology,zone,fit_year,sites\ncoast,wind,fi,2022,"a, b;c + a"\ncoast,solar,fi,2022,\n'
    cases = load(tmp_path, fleets=fleets, plants="case_id,site,wind_mw\np,Coast,10\n").cases
    assert [(site.id, site.values["zone"]) for site in cases["sites"].valid] == [("coast", "FI")]
    assert cases["plants"].valid[0].values["site"] == "coast"
    assert cases["fleets"].valid[0].values["sites"] == "a+b+c"


def test_a_faulty_fleet_is_not_also_called_an_unknown_site(tmp_path):
    with pytest.raises(InputError) as raised:
        load(
            tmp_path, fleets="fleet,zone,fit_year\ncoast,FI,22\n", plants="case_id,site,wind_mw\np,coast,10\n"
        )
    assert [problem.column for problem in raised.value.problems] == ["fit_year"]


def test_the_built_in_seasons_have_the_papers_inflow(tmp_path):
    seasons = load(tmp_path).arrow("hydro_seasons").to_pandas()
    hours = 24 * np.diff(seasons.first_day, append=seasons.first_day[0] + 365)
    inflow_twh = hours @ (seasons.run_of_river_mw + seasons.reservoir_inflow_mw) / 1e6
    assert round(inflow_twh, 1) == 11.3
