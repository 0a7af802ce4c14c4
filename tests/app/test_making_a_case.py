"""From the sliders to a built case, in headless Chromium."""

import pytest
from selenium.webdriver import Keys

from gridworth.runtime.workspace import Workspace
from gridworth.workbench.new_case.building import CaseBuild
from gridworth.workbench.new_case.drafting import draft_case
from support.browsing import find, in_address, metric, visit_page
from support.pages import run, said
from support.servers import chromium, serving, wait_for, wait_until_drawn
from support.small_study import small_study
from support.workspaces import query


def files(folder):
    return {path: path.read_bytes() for path in [*folder.glob("scenarios/*"), folder / "warehouse.duckdb"]}


def enter(browser, column, text):
    field = find(browser, f"[class*='st-key-form_'][class*='_{column} '] input")
    field.send_keys(Keys.CONTROL, "a", Keys.NULL, text, Keys.TAB)


def save(browser):
    browser.execute_script("arguments[0].click()", find(browser, ".st-key-save_case button"))


def fault_beside(browser, column):
    beside = f"[class*='st-key-form_'][class*='_{column} '] + div [data-testid=stAlertContentError]"
    return wait_for(browser, lambda: find(browser, beside).text)


def test_the_sliders_become_a_case_after_a_bad_value_and_a_failed_build(tmp_path, quick_build):
    folder = quick_build(small_study(tmp_path, battery_mwh=[0]))
    before = files(folder)
    with chromium() as browser, serving("app", folder) as address:
        visit_page(browser, f"{address}/case?wacc=5.5&capex=90&prices=110&yield=95")
        on_the_sliders = metric(browser)
        find(browser, ".st-key-copy_case button").click()
        enter(browser, "name", "better farm")
        enter(browser, "wind_mw", "-10")
        save(browser)
        assert "out of range" in fault_beside(browser, "wind_mw")
        wait_until_drawn(browser)

        enter(browser, "wind_mw", "10")
        enter(browser, "year", "2019")
        save(browser)
        assert "2019" in fault_beside(browser, "year")
        assert files(folder) == before
        wait_until_drawn(browser)

        enter(browser, "year", "2023")
        save(browser)
        wait_for(browser, lambda: "better farm" in find(browser, ".st-key-build_progress").text)
        assert "better farm" in find(browser, "[data-testid=stAlertContentSuccess]").text
        find(browser, ".stMain [data-testid=stPageLink-NavLink]").click()
        wait_for(browser, lambda: in_address(browser) == {"case": ["better farm"]})
        assert wait_for(browser, lambda: metric(browser)) == on_the_sliders
        assert not browser.find_elements("css selector", "[data-testid=stAlertContentWarning]")

    header, row = before[folder / "scenarios/plants.csv"].decode().splitlines()
    lines = (folder / "scenarios/plants.csv").read_text().splitlines()
    assert (lines[0].startswith(header), lines[1], len(lines)) == (True, row, 3)
    new = query(folder, "from mart_plant_case where case_id = 'better farm'").iloc[0]
    assert (new.wacc, new.wind_capex_eur_per_mw) == (0.055, pytest.approx(0.9 * 1_276_000))


def test_the_build_of_a_new_case_counts_its_steps(tmp_path, quick_build):
    folder = quick_build(small_study(tmp_path))
    draft = draft_case(folder / "scenarios", "plants", "farm[battery_mwh=0]", "bigger", {"wind_mw": "12"})
    build = CaseBuild(Workspace.open(folder), draft)
    build.wait()
    done, total = build.progress["Models and tests"]
    assert (build.problems, build.progress["Dispatch"]) == ([], (1, 1))
    assert 10 < done == total


@pytest.mark.parametrize("study", ["plants", "projects", "hedges", "markets", "systems"])
def test_a_case_of_any_study_can_be_copied(page, demo, study):
    app = page(demo, "new_case", study=study)
    run(app.selectbox("copy").select_index(-1))
    assert "Give the new case a name" in said(run(app.button("check_case").click()))
    app.text_input[0].set_value("copy")
    assert "make 1 case. Nothing is saved yet" in said(run(app.button("check_case").click()))
