from dataclasses import replace
from statistics import mean

import pytest

from gridworth.demo.projects import PARKS
from gridworth.errors import InputError
from gridworth.finance.project import Project, levelised_cost
from gridworth.scenarios.loading import load_scenarios
from support.workspaces import write

SIX = [Project.from_row(dict(zip(PARKS, park, strict=True))) for park in zip(*PARKS.values(), strict=True)]


@pytest.mark.parametrize(("rate", "published"), [(0.05, 57.85), (0.07, 68.99)])
def test_the_six_parks_mean_at_a_commercial_rate(rate, published):
    costs = [levelised_cost(replace(park, wacc=None, real_wacc=rate)).lcoe_eur_per_mwh for park in SIX]
    assert mean(costs) == pytest.approx(published, abs=0.03)


def test_two_years_by_hand():
    project = Project(
        capacity_mw=2,
        lifetime_years=2,
        yield_mwh_per_mw=1000,
        degradation=0.1,
        capex_eur_per_mw=50_000,
        fixed_om_eur_per_mw=1000,
        variable_om_eur_per_mwh=-1,
        reinvestment_1_eur_per_mw=500,
        reinvestment_1_year=1,
        reinvestment_2_eur_per_mw=250,
        reinvestment_2_year=2,
        residual_cost_eur_per_mw=-125,
        subsidy_eur=20_000,
        real_wacc=0.25,
        certificate_eur_per_mwh=10,
        certificate_years=1,
    )
    energy = 900 * 0.8 + 810 * 0.64
    costs = 50_000 - 10_000 + (1000 - 900 + 500) * 0.8 + (1000 - 810 + 250 - 125) * 0.64
    found = levelised_cost(project)
    assert found.lcoe_eur_per_mwh == pytest.approx(costs / energy)
    assert found.discounted_energy_mwh == pytest.approx(2 * energy)
    assert found.levelised_certificate_eur_per_mwh == pytest.approx(10 * 720 / energy)


@pytest.mark.parametrize(
    ("financing", "nominal"),
    [
        ({}, 0.0342),
        ({"wacc": 0.0}, 0),
        ({"real_wacc": 0.0}, 0.02),
        ({"cost_of_equity": 0.065}, 0.065),
        ({"debt_share": 1, "cost_of_debt": 0.01}, 0.00794),
        ({"debt_share": 0.6, "cost_of_debt": 0.03, "cost_of_equity": 0.08, "tax_rate": 0.25}, 0.0455),
    ],
)
def test_the_cost_of_capital(financing, nominal):
    project = Project(**financing)
    assert (project.nominal_rate, project.real_rate) == pytest.approx((nominal, (nominal - 0.02) / 1.02))


def projects(folder, columns, cells):
    files = {"projects.csv": f"case_id,{columns}\npark,{cells}\n", "sites.csv": "site,zone\nlund,SE4\n"}
    return load_scenarios(write(folder / "scenarios", files))


@pytest.mark.parametrize(
    ("columns", "cells", "message"),
    [
        ("debt_share,cost_of_debt", "120 %,3 %", "debt_share: 1.2 is out of range"),
        ("debt_share,cost_of_equity", "0.5,0.08", "cost_of_debt: 50% of the capital is debt"),
        ("debt_share,cost_of_debt", "0.5,0.03", "cost_of_equity: not all the capital is debt"),
        ("cost_of_debt,cost_of_equity", "0.03,0.08", "debt_share: there is a cost of debt and no debt"),
        ("wacc,cost_of_equity", "0.05,0.08", "wacc: cost_of_equity sets the cost of capital too"),
        ("wacc,real_wacc", "0.05,0.03", "wacc: real_wacc sets"),
        ("wacc", "5", "wacc: .* write 0.05 or 5 %"),
        ("wacc", "-1", "wacc: -1 is out of range"),
        ("subsidy_eur", "1e6", "subsidy_eur: it exceeds the investment of 684,715 EUR"),
        ("lifetime_years,reinvestment_2_eur_per_mw", "25,100", "reinvestment_2_year: year 30 is outside"),
        ("price_from,price_to", "2023,2020", "price_to: 2020 is before"),
        ("site,zone", "lund,FI", "zone: the site 'lund' is in SE4"),
    ],
)
def test_an_impossible_project_is_refused_at_its_cell(tmp_path, columns, cells, message):
    with pytest.raises(InputError, match=f"^scenarios/projects.csv, row 2, column {message}"):
        projects(tmp_path, columns, cells)


def test_a_wind_project_on_solar_defaults_is_warned_of(tmp_path):
    warnings = projects(tmp_path, "technology,site,capex_eur_per_mw", "wind,lund,1300").warnings
    assert [warning.column for warning in warnings] == ["capex_eur_per_mw", "fixed_om_eur_per_mw"]
