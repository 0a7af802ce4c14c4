import pytest

from gridworth.finance import revalue
from support.workspaces import query


@pytest.fixture(scope="module")
def cases(demo):
    return query(demo, "from mart_plant_case").set_index("case_id", drop=False)


def test_revaluing_with_no_change_gives_every_cases_own_figures(demo, cases):
    curves = query(demo, "from fct_revenue_curve")
    for _, case in cases.iterrows():
        assert revalue(case, curves).npv_eur == pytest.approx(case.npv_eur, abs=1e-3), case.case_id


def test_every_break_even_price_zeroes_the_npv(demo, cases):
    curves = query(demo, "from fct_revenue_curve")
    contracted = cases[cases.break_even_price_eur_per_mwh > 0]
    assert set(contracted.contract) == {"baseload", "monthly_baseload", "pay_as_produced", "floor", "cfd"}
    for _, case in contracted.iterrows():
        value = revalue(case, curves, contract_price_eur_per_mwh=case.break_even_price_eur_per_mwh)
        assert value.npv_eur == pytest.approx(0, abs=1), case.case_id


def test_the_papers_54_cases_are_there(cases):
    paper = cases[cases.case_id.str.fullmatch(r"[a-z]+_(hybrid|wind|solar)_(spot|baseload|pay_as_produced)")]
    assert paper.groupby("site").size().tolist() == [9] * 6
