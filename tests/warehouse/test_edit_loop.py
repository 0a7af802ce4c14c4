"""Seeded sequences of edits, each refreshed, and then compared with a first build of the same input."""

import json
import os
import random
import re
import shutil
from pathlib import Path
from types import SimpleNamespace

import duckdb
import numpy as np
import pandas as pd
import pytest

from gridworth.errors import InputError
from gridworth.runtime.workspace import Workspace
from gridworth.warehouse import dbt_commands
from gridworth.warehouse.published import connect
from gridworth.warehouse.replay import Replay
from gridworth.warehouse.staleness import stale_notice
from gridworth.workbench.snapshot import described_tables
from support.small_study import assert_same_warehouse, plants_csv, small_study
from support.workspaces import CHECKOUT, build, gridworth, market_year, query, value, write

SEEDS = [int(seed) for seed in os.environ.get("GRIDWORTH_TEST_SEEDS", "1").split()]


def sweep_batteries(folder, draw):
    write(folder, {"scenarios/plants.csv": plants_csv(draw.sample(range(9), draw.randint(1, 3)))})


def add_a_case(folder, draw):
    path = folder / "scenarios/plants.csv"
    path.write_text(f"{path.read_text()}more {draw.random()},hill,2023,10,{draw.randint(1, 9)},2\n")


def change_finance(folder, draw):
    write(folder, {"scenarios/finance.csv": f"finance,wacc,gearing\nFI,0.0{draw.randint(4, 9)},0.3\n"})


def change_site(folder, draw):
    write(
        folder, {"scenarios/sites.csv": f"site,zone,latitude,longitude\nhill,FI,6{draw.randint(0, 5)},24\n"}
    )


def add_or_remove_projects(folder, draw):
    path = folder / "scenarios/projects.csv"
    if path.exists():
        path.unlink()
    else:
        path.write_text(f"case_id,yield_mwh_per_mw\npark,{draw.randint(900, 1100)}\n")


def misname_a_table(folder, draw):
    write(folder, {f"scenarios/plant{draw.randint(0, 9)}.csv": "case_id\n"})


def correct_prices(folder, draw):
    day = {"ts_utc": market_year(2023)[:24], "zone": "FI", "price_eur_per_mwh": draw.randint(100, 200)}
    write(folder, {"data/z_correction.csv": pd.DataFrame(day)})


def try_an_own_model(folder, draw):
    """It sees the new case. Then it is removed, as every build with it starts dbt."""
    write(folder, {"models/mine.sql": "select npv_eur from {{ ref('mart_plant_case') }}"})
    add_a_case(folder, draw)
    build(folder)
    mine, ours = (query(folder, f"select npv_eur from {t} order by 1") for t in ("mine", "mart_plant_case"))
    pd.testing.assert_frame_equal(mine, ours)
    (folder / "models/mine.sql").unlink()


def add_wind_speeds(folder, draw):
    """A new height is a new column."""
    speeds = {
        "ts_utc": market_year(2023)[:48],
        "site": "mast",
        f"wind_speed_{draw.randint(11, 99)}m_m_per_s": 7,
    }
    write(folder, {"data/mast.csv": pd.DataFrame(speeds)})


def fail_in_an_engine(folder, draw):
    """A year without prices gets as far as the dispatch. Then the edit is taken back."""
    good = (folder / "scenarios/plants.csv").read_text()
    write(folder, {"scenarios/plants.csv": good.replace(",2023,", ",2019,")})
    with pytest.raises(InputError, match="has no values in 2019"):
        build(folder)
    write(folder, {"scenarios/plants.csv": good})


def tamper_with_the_warehouse(folder, draw):
    with duckdb.connect(folder / "warehouse.duckdb") as connection:
        connection.execute("delete from fct_profile_hourly where month = ?", [draw.randint(1, 12)])


EDITS = [
    sweep_batteries,
    add_a_case,
    change_finance,
    change_site,
    add_or_remove_projects,
    misname_a_table,
    correct_prices,
    try_an_own_model,
    add_wind_speeds,
    fail_in_an_engine,
    tamper_with_the_warehouse,
]


@pytest.fixture(scope="module")
def first(tmp_path_factory, quick_build):
    return quick_build(small_study(tmp_path_factory.mktemp("loop") / "study"))


@pytest.fixture
def study(first, tmp_path):
    return shutil.copytree(first, tmp_path / "study")


@pytest.fixture
def ran(monkeypatch):
    """The names of the models and tests that run."""
    names, attempt = set(), Replay._attempt

    def recording(replay, name):
        names.add(name)
        attempt(replay, name)

    monkeypatch.setattr(Replay, "_attempt", recording)
    monkeypatch.setattr(dbt_commands, "invoke_dbt", lambda *_: pytest.fail("dbt was started"))
    return names


def input_of(study, tmp_path):
    return shutil.copytree(study, tmp_path / "fresh", ignore=shutil.ignore_patterns(".gridworth", "*.duckdb"))


@pytest.mark.parametrize("seed", SEEDS)
def test_any_sequence_of_edits_ends_as_a_first_build(study, tmp_path, seed):
    draw = random.Random(seed)
    edits = [*EDITS, add_a_case, sweep_batteries]
    draw.shuffle(edits)
    while edits:
        for _ in range(min(draw.randint(1, 3), len(edits))):
            edits.pop()(study, draw)
        build(study)
    assert_same_warehouse(study, build(input_of(study, tmp_path)))


def test_only_the_changed_cases_hours_are_rewritten(study, tmp_path, quick_build):
    """A row that is rewritten gets a new rowid."""
    untouched = "select list(rowid order by rowid) from fct_dispatch_hourly where case_id like '%=0]'"
    odd = "it's {{ 1 }} %s ? case"
    write(study, {"scenarios/plants.csv": f"{plants_csv([0, 2, 4, 6])}{odd},hill,2023,10,1,2\n"})
    build(study)
    rows = list(value(study, untouched))
    before = int(value(study, "select max(rowid) from fct_dispatch_hourly"))

    write(study, {"scenarios/plants.csv": f"{plants_csv([0, 2, 4])}{odd},hill,2023,12,1,2\n"})
    build(study)
    assert list(value(study, untouched)) == rows
    rewritten = query(study, "select distinct case_id from fct_dispatch_hourly where rowid > ?", before)
    assert list(rewritten.case_id) == [odd]
    with connect(Workspace.open(study)) as connection:
        assert described_tables(connection)["fct_dispatch_hourly"].rows == 4 * 8760
    assert_same_warehouse(study, quick_build(input_of(study, tmp_path)))


def test_a_refresh_runs_only_what_is_downstream_of_the_change(study, ran):
    build(study)
    assert ran == set()
    assert value(study, "select cases_solved + files_parsed from mart_build") == 0

    write(study, {"scenarios/plants.csv": "case_id,site,wind_mv\nfarm,hill,1\n"})
    with pytest.raises(InputError, match="wind_mw"):
        build(study)
    assert ran == set()

    write(study, {"scenarios/plants.csv": plants_csv([0, 4, 8])})
    build(study)
    assert {"eng_dispatch", "mart_plant_case", "dispatch_is_physical"} <= ran
    assert ran.isdisjoint({"raw_files", "fct_price_hourly", "eng_hedge", "mart_market_value"})
    assert value(study, "select count(*) from mart_plant_case") == 3


def test_a_test_that_fails_in_a_refresh_is_named_and_publishes_nothing(study):
    path, before = study / ".gridworth/ledger.json", (study / "warehouse.duckdb").read_bytes()
    ledger = json.loads(path.read_bytes())
    ledger["plan"]["dispatch_is_physical"]["sql"] = "from range(3) -- broken"
    ledger["plan"]["mart_waterfall"]["sql"] = "select error('on purpose')"
    path.write_text(json.dumps(ledger))
    write(study, {"scenarios/plants.csv": plants_csv([0, 4, 8])})
    with pytest.raises(InputError) as raised:
        build(study)
    test, model = (problem.message for problem in raised.value.problems)
    assert re.match("mart_waterfall failed: .*on purpose", model)
    named = re.match("The test dispatch_is_physical failed on 3 rows. To see them, run (.+) on ", test)
    assert "storage_balance" in Path(named[1]).read_text()
    assert (study / "warehouse.duckdb").read_bytes() == before
    assert not path.exists()


def test_a_wrong_memory_limit_is_named_and_costs_no_whole_build(study, ran, monkeypatch):
    add_a_case(study, random.Random(0))
    monkeypatch.setenv("GRIDWORTH_MEMORY_LIMIT", "lots")
    with pytest.raises(InputError, match="GRIDWORTH_MEMORY_LIMIT is 'lots'"):
        build(study)
    monkeypatch.setenv("GRIDWORTH_MEMORY_LIMIT", "1GB")
    build(study)
    assert "eng_dispatch" in ran


def test_a_build_that_dbts_environment_narrows_leaves_no_plan(tmp_path, monkeypatch):
    monkeypatch.setenv("DBT_RESOURCE_TYPES", "seed")
    build(small_study(tmp_path))
    assert not (tmp_path / ".gridworth/ledger.json").exists()


def test_the_plan_holds_every_model_and_does_not_follow_the_data(empty, demo):
    plans = [json.loads((w / ".gridworth/ledger.json").read_bytes())["plan"] for w in (empty, demo)]
    assert plans[0] == plans[1]
    files = [*CHECKOUT.glob("models/**/*.sql"), *CHECKOUT.glob("models/**/*.py")]
    assert {name for name, node in plans[0].items() if node["kind"] != "test"} == {
        path.stem for path in files
    }
    assert {node["kind"] for node in plans[0].values()} == {"table", "view", "python", "test"}
    others = ("macros/*.sql", "tests/data/*.sql", "models/**/*.yml")
    for path in [*files, *(path for pattern in others for path in CHECKOUT.glob(pattern))]:
        if path.stem not in ("table", "publish_warehouse"):
            assert not re.search(r"run_query|adapter\.|env_var|_hook|-hook", path.read_text()), path


def test_a_bit_that_flips_in_the_cache_unseen_by_the_clock_changes_no_figure(first, study):
    path = max(study.glob(".gridworth/cache/eng_dispatch/*/*.parquet"), key=lambda p: p.stat().st_size)
    status, content = path.stat(), np.fromfile(path, np.uint8)
    content[len(content) // 2] ^= 0x40
    content.tofile(path)
    os.utime(path, ns=(status.st_atime_ns, status.st_mtime_ns))
    write(study, {"scenarios/plants.csv": plants_csv([0, 4, 8])})
    build(study)
    revenue = "select sum(revenue_eur) from fct_dispatch_hourly where case_id not like '%=8]'"
    assert value(study, revenue) == pytest.approx(value(first, revenue), rel=1e-12)
    assert value(study, "select solved from mart_build_step where step = 'eng_dispatch'") > 1


def test_results_are_stale_from_an_edit_until_the_next_good_build(study, tmp_path):
    workspace = Workspace.open(study)
    (study / "data/prices.parquet").touch()
    assert stale_notice(workspace) is None

    write(study, {"scenarios/plants.csv": plants_csv([0, 6])})
    (study / "data/more.md").write_text("A note is no input.")
    said = SimpleNamespace(
        sql=gridworth("sql", "select 1 as one", "-w", study, "--format", "csv"),
        export=gridworth("export", study, "--to", tmp_path / "out", "--table", "mart_build"),
    )
    assert said.sql.stdout == "one\n1\n"
    for done in vars(said).values():
        assert "stale: scenarios/plants.csv changed" in done.stderr

    summary = gridworth("build", study).stdout
    assert stale_notice(workspace) is None
    assert summary.index("new: farm[battery_mwh=6]") < summary.index("removed: farm[battery_mwh=4]")
    assert summary.index("removed") < summary.index("mart_plant_case")

    shutil.rmtree(study / ".gridworth")
    (study / "data/wind.parquet").unlink()
    assert "data/wind.parquet" in stale_notice(workspace)
