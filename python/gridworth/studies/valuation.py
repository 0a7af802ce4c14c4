"""Value each dispatched plant case."""

from dataclasses import fields
from typing import Any

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyRelation

from gridworth.finance import Asset, CashFlows, FinanceTerms, value_plant
from gridworth.studies.series import rows
from gridworth.warehouse.runner import Step, Task, case_tasks, run_cases, schema

FIGURES = ("npv_eur", "lcoe_eur_per_mwh", "lroe_eur_per_mwh", "payback_years", "discounted_payback_years")
RATES = ("nominal_wacc", "real_wacc", "cost_of_equity", "cost_of_debt")


def solve(case: tuple[Asset, FinanceTerms]) -> dict[str, Any]:
    asset, terms = case
    value = value_plant(asset, terms)
    figures = {name: getattr(value, name) for name in FIGURES} | {
        name: getattr(terms, name) for name in RATES
    }
    figures |= {"irr": value.irr.rate, "irr_status": value.irr.status, "irr_note": value.irr.note}
    years = {"project_year": np.arange(terms.lifetime_years + 1)} | vars(value.cash_flows)
    return {"figures": [figures], "years": years}


VALUATION = Step(
    "eng_valuation",
    "Valuation",
    solve,
    {
        "figures": schema(*FIGURES, *RATES, "irr", irr_status=pa.string(), irr_note=pa.string()),
        "years": schema(*(field.name for field in fields(CashFlows)), project_year=pa.int64()),
    },
)


def value_plants(dispatched: DuckDBPyRelation) -> pa.Table:
    def task(case: dict[str, Any]) -> Task:
        asset = Asset(**{field.name: case[field.name] for field in fields(Asset)})
        return Task({"case_id": case["case_id"]}, (asset, FinanceTerms.from_row(case)))

    return run_cases(VALUATION, case_tasks(rows(dispatched, "scenario_row, case_id"), task))
