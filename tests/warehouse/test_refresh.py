"""The built demo is edited and refreshed, by plain dbt and by `gridworth build`, and then compared with a
first build of the same input, which is made by a wheel installed outside the checkout."""

import shutil
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pandas as pd
import pytest

from support.installing import pip_install
from support.small_study import assert_same_warehouse
from support.workspaces import CHECKOUT, environment, gridworth, market_year, query, value, write

AGES = len([1, 6, 11, 16, 21, 25, 26, 31])
"""The years in which a hybrid that degrades behind its grid limit is dispatched."""
IN_SE3 = 3 * AGES + 1
"""The dispatches of three such hybrids at Yrde, and of one wind farm at Visby."""
CORRECTION = "data/z_correction.csv"
PRICE = "select price_eur_per_mwh from fct_price_hourly where zone = 'SE3' and ts_utc = '2023-01-01 00:00Z'"


def edit_table(folder, name, change):
    path = folder / "scenarios" / f"{name}.csv"
    change(pd.read_csv(path, dtype=str)).to_csv(path, index=False)


def keep(folder, name, pattern):
    edit_table(folder, name, lambda rows: rows[rows.case_id.str.fullmatch(pattern)])


def first_edits(folder):
    """Remove most cases of every study, and correct a day of prices with a new file."""
    keep(folder, "plants", "(vaasa|yrde)_hybrid_.*|wind_cfd_with_loan|visby_from_weather")
    keep(folder, "hedges", "independent|joint")
    keep(folder, "markets", "de_backtest")
    keep(folder, "systems", "imports")
    keep(folder, "projects", "swedish_park_[12]")
    write(
        folder,
        {
            CORRECTION: pd.DataFrame(
                {"ts_utc": market_year(2023)[:24], "zone": "SE3", "price_eur_per_mwh": 999}
            )
        },
    )


def second_edits(folder):
    """Take the correction back, rename a file, and change one battery, one loan and one hedge."""
    (folder / CORRECTION).unlink()
    (folder / "data/synthetic_site_profiles.parquet").rename(folder / "data/renamed.parquet")
    edit_table(
        folder,
        "plants",
        lambda r: r.assign(battery_mwh=r.battery_mwh.mask(r.case_id == "vaasa_hybrid_spot", "30")),
    )
    edit_table(folder, "finance", lambda rows: rows.replace({"gearing": {"0.7": "0.2"}}))
    edit_table(folder, "hedges", lambda r: r.assign(paths=r.paths.mask(r.case_id == "joint", "50")))


def third_edits(folder):
    """Only some cases: a new plant in place of the last, and a second market."""
    edit_table(folder, "plants", lambda r: pd.concat([r[:-1], r[:1].assign(case_id="new", wind_mw="61")]))
    edit_table(folder, "markets", lambda r: pd.concat([r, r.assign(case_id="again", co2_eur_per_t="120")]))


def steps(folder):
    return query(folder, "from mart_build_step").set_index("step")


@pytest.fixture(scope="module")
def story(demo, tmp_path_factory):
    folder = tmp_path_factory.mktemp("refresh") / "study"
    shutil.copytree(demo, folder)
    seen = SimpleNamespace(folder=folder)

    first_edits(folder)
    dbt = [Path(sys.executable).with_name("dbt"), "build", "--target-path", folder.parent / "target"]
    variables = environment(GRIDWORTH_WORKSPACE=str(folder), DBT_LOG_PATH=str(folder.parent / "logs"))
    done = subprocess.run(dbt, cwd=CHECKOUT, env=variables, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    seen.first, seen.corrected_price = steps(folder), value(folder, PRICE)

    second_edits(folder)
    gridworth("build", folder, env={"TZ": "America/Los_Angeles", "LC_ALL": "C"})
    seen.second = steps(folder)

    third_edits(folder)
    gridworth("build", folder)
    seen.third = steps(folder)

    seen.idle_log = gridworth("build", folder).stderr
    return seen


def test_plain_dbt_solves_only_the_cases_on_the_corrected_prices(story):
    assert story.corrected_price == 999
    solved = story.first.solved
    assert solved[solved > 0].to_dict() == {"raw_files": 1, "eng_dispatch": IN_SE3, "eng_valuation": 4}


def test_a_change_of_finance_is_valued_without_a_new_dispatch(story):
    solved = story.second.solved
    expected = {"eng_dispatch": IN_SE3 + AGES, "eng_valuation": 4 + 1 + 1, "eng_hedge": 1}
    assert solved[solved > 0].to_dict() == expected


def test_a_refresh_with_nothing_changed_reuses_everything(story):
    assert "Nothing has changed" in story.idle_log
    (record,) = query(story.folder, "from mart_build").itertuples()
    assert (record.files_parsed, record.cases_solved) == (0, 0)
    assert record.files_reused + record.cases_reused == story.third.to_numpy().sum()


def test_the_result_equals_a_first_build_by_an_installed_wheel(story, tmp_path):
    site = pip_install(tmp_path / "site", CHECKOUT)
    for compiled in CHECKOUT.glob("python/**/*.nb[ci]"):  # Numba takes them only for the same source
        copy = site / compiled.relative_to(CHECKOUT / "python")
        copy.parent.mkdir(exist_ok=True)
        shutil.copyfile(compiled, copy)
    installed = {"env": {"PYTHONPATH": str(site)}, "cwd": tmp_path}
    gridworth("init", "x", "--demo", **installed)
    first_edits(tmp_path / "x")
    second_edits(tmp_path / "x")
    third_edits(tmp_path / "x")
    gridworth("build", "x", **installed)

    assert str(site).encode() in (tmp_path / "x/.gridworth/target/partial_parse.msgpack").read_bytes()
    assert steps(tmp_path / "x").reused.sum() == 0
    assert_same_warehouse(story.folder, tmp_path / "x")


def test_an_install_from_a_git_url_has_the_whole_project(tmp_path):
    if not (CHECKOUT / ".git").exists():
        pytest.skip("this is not a git checkout")
    site = pip_install(tmp_path, f"git+{CHECKOUT.as_uri()}")
    folders = ["app", "macros", "models", "seeds", "tests/data", "dbt_project.yml", "profiles.yml"]
    listing = ["git", "ls-tree", "-r", "--name-only", "HEAD", *folders]
    committed = subprocess.run(
        listing, cwd=CHECKOUT, capture_output=True, text=True, check=True
    ).stdout.split()
    assert len(committed) > 50
    assert [name for name in committed if not (site / "gridworth/project" / name).is_file()] == []
