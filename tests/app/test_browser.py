"""`gridworth app` in headless Chromium."""

import pandas as pd
import psutil
import pytest
from selenium.webdriver import Keys

from support.pages import PAGES
from support.servers import chromium, requests_beyond, serving, wait_for, wait_until_drawn
from support.warehouses import publish_by_hand
from support.workspaces import query

FILTERS = {
    "markets": ("markets_zone", "SE4"),
    "plants": ("plants_site", "simo"),
    "project_lcoe": ("projects_base_case_id", "swedish_park_4"),
    "hedge": ("hedge_case", "thesis_no_battery"),
    "price_outlook": ("outlook_result", "Renewable share"),
    "reliability": ("reliability_case", "hydro"),
    "data_quality": ("quality_kind", "load"),
    "sql": ("sql_example", "How often"),
}


@pytest.fixture(scope="module")
def folder(demo, tmp_path_factory):
    return publish_by_hand(tmp_path_factory.mktemp("browsed"), "select 1", source=demo).root


@pytest.fixture(scope="module")
def visit(folder):
    with chromium(downloads=folder) as browser, serving("app", folder) as address:
        browser.get(address)
        wait_until_drawn(browser)
        yield browser, address


def find(browser, selector):
    return wait_for(browser, lambda: browser.find_elements("css selector", selector))[0]


def drawn(browser):
    return browser.execute_script(
        "return [...document.querySelectorAll('.main-svg')].map(e => e.textContent)"
    )


def go_to(browser, title):
    links = browser.find_elements("css selector", "[data-testid=stSidebarNavLink]")
    next(link for link in links if link.text.endswith(title)).click()
    wait_for(browser, lambda: find(browser, "h1").text == title)
    wait_until_drawn(browser)


@pytest.mark.parametrize("name", FILTERS)
def test_a_page_opens_and_follows_a_filter(visit, name):
    browser, _ = visit
    go_to(browser, PAGES[name])
    before, (key, choice) = drawn(browser), FILTERS[name]
    box = find(browser, f".st-key-{key} input")
    box.click()
    box.send_keys(Keys.CONTROL, "a", Keys.NULL, choice)
    options = "[role=option]"
    wait_for(
        browser,
        lambda: [o for o in browser.find_elements("css selector", options) if o.text.startswith(choice)],
    )[0].click()
    wait_for(browser, lambda: drawn(browser) != before)
    box.send_keys(Keys.ESCAPE)
    wait_until_drawn(browser)
    assert not browser.find_elements("css selector", ".stException, [data-testid=stAlertContentError]")


def test_a_table_hides_the_download_that_would_let_text_become_a_formula(visit):
    browser, _ = visit
    go_to(browser, "Data quality")
    assert find(browser, "button[aria-label^='Search']").size["width"]
    assert not find(browser, "button[aria-label^='Download as CSV']").size["width"]


def test_a_slider_revalues_the_case_and_moves_nothing_else(visit):
    browser, _ = visit
    go_to(browser, "Plants")
    browser.find_elements("css selector", "[role=tab]")[1].click()

    def changes():
        return [e.text for e in browser.find_elements("css selector", "[data-testid=stMetricDelta]")]

    find(browser, ".stSlider [aria-label^=CAPEX]:is(input, [role=slider])").send_keys(Keys.PAGE_UP)
    wait_for(browser, changes)
    wait_until_drawn(browser)
    npv, irr, lcoe, payback = changes()  # the LROE would change with the WACC or the price
    assert [change[0] for change in (npv, irr, lcoe, payback)] == ["-", "-", "+", "+"]


def test_the_overview_has_a_map_gives_its_data_and_follows_a_new_build(visit, folder, demo):
    browser, _ = visit
    go_to(browser, "Overview")
    assert "data:image/png" in find(browser, ".st-key-chart_sites image").get_property("outerHTML")
    find(browser, ".st-key-download_capture_price_against_lcoe button").click()
    (file,) = wait_for(browser, lambda: list(folder.glob("capture_price_against_lcoe_synthetic.csv")))
    stored = query(demo, "from mart_plant_case").set_index("case_id").lcoe_eur_per_mwh.dropna()
    saved = pd.read_csv(file).set_index("case_id").lcoe_eur_per_mwh
    assert saved.to_dict() == stored.to_dict()

    publish_by_hand(folder, "update mart_plant_case set npv_eur = 987.65e6", source=demo)
    wait_for(browser, lambda: find(browser, "[data-testid=stMetricValue]").text == "987.65")


def test_neither_the_pages_nor_the_server_have_gone_beyond_the_loopback(visit, folder):
    assert requests_beyond(*visit) == set()
    (server,) = (child for child in psutil.Process().children() if str(folder) in child.cmdline())
    ends = {end.ip for link in server.net_connections() for end in (link.laddr, link.raddr) if end}
    assert ends == {"127.0.0.1"}
