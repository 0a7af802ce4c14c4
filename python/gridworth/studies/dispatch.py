"""Dispatch each plant case on its year."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyRelation

from gridworth.arrays import Floats
from gridworth.dispatch import Contract, Plant, SolverSettings, dispatch
from gridworth.errors import Problems
from gridworth.studies.series import HourlyFacts, Period, rows, timestamps_us
from gridworth.warehouse.runner import TIMESTAMP, Step, Task, case_tasks, run_cases, schema

HOURLY = (
    "price_eur_per_mwh",
    "available_mw",
    "curtailed_mw",
    "charge_mw",
    "discharge_mw",
    "stored_mwh",
    "export_mw",
    "contract_mw",
    "contract_price_eur_per_mwh",
)


@dataclass(frozen=True)
class DispatchCase:
    plant: Plant
    contract: Contract
    settings: SolverSettings
    period: Period
    keep_hours: bool


def solve(
    case: DispatchCase, price: Floats, wind: Floats | None = None, solar: Floats | None = None
) -> dict[str, Any]:
    month = case.period.local_times.month if case.contract.contract == "monthly_baseload" else None
    result = dispatch(
        case.plant, price, wind, solar, contract=case.contract, month=month, settings=case.settings
    )
    # Totals come from here because a case need not keep its hours. A dbt test compares the two.
    hourly = {
        "wind_mwh": result.wind_mw,
        "solar_mwh": result.solar_mw,
        "curtailed_mwh": result.curtailed_mw,
        "charged_mwh": result.charge_mw,
        "discharged_mwh": result.discharge_mw,
        "export_mwh": result.export_mw,
        "contract_mwh": result.contract_mw,
        "spot_revenue_eur": price * (result.export_mw - result.contract_mw),
        "contract_revenue_eur": result.contract_price_eur_per_mwh * result.contract_mw,
        "battery_revenue_eur": price * (result.discharge_mw - result.charge_mw),
    }
    totals = {name: values.sum() for name, values in hourly.items()}
    totals |= {
        "hours": len(price),
        "mean_price_eur_per_mwh": price.mean(),
        "optimality_gap": result.optimality_gap,
    }
    hours = {"ts_utc": timestamps_us(case.period.hours)} | {name: getattr(result, name) for name in HOURLY}
    return {"totals": [totals], "hours": hours if case.keep_hours else []}


DISPATCH = Step(
    "eng_dispatch",
    "Dispatch",
    solve,
    {
        "totals": schema(
            "wind_mwh",
            "solar_mwh",
            "curtailed_mwh",
            "charged_mwh",
            "discharged_mwh",
            "export_mwh",
            "contract_mwh",
            "spot_revenue_eur",
            "contract_revenue_eur",
            "battery_revenue_eur",
            "mean_price_eur_per_mwh",
            "optimality_gap",
            hours=pa.int64(),
        ),
        "hours": schema(*HOURLY, ts_utc=TIMESTAMP),
    },
    labels=schema(case_id=pa.string(), filled_hours=pa.int64()),
)


def dispatch_plants(
    cases: DuckDBPyRelation, prices: DuckDBPyRelation, profiles: DuckDBPyRelation
) -> pa.Table:
    price = HourlyFacts(prices, "price_eur_per_mwh", "the {zone} price")
    profile = HourlyFacts(profiles, "capacity_factor", "the {technology} profile of {site}")

    def task(case: dict[str, Any]) -> Task:
        period, series, problems = Period(case["market_timezone"], case["year"], case["year"]), {}, Problems()
        with problems.collect(column="year"):
            series["price"] = price.filled(period, zone=case["zone"])
        for technology in ("wind", "solar"):
            if case[f"{technology}_mw"] > 0:
                with problems.collect(column=f"{technology}_mw"):
                    series[technology] = profile.filled(period, site=case["site"], technology=technology)
        problems.raise_any()
        parts = Plant.from_row(case), Contract.from_row(case), SolverSettings.from_row(case)
        filled_hours = int(np.any([s.filled for s in series.values()], axis=0).sum())
        return Task(
            {"case_id": case["case_id"], "filled_hours": filled_hours},
            DispatchCase(*parts, period, case["keep_hours"]),
            {name: s.values for name, s in series.items()},
        )

    return run_cases(DISPATCH, case_tasks(rows(cases, "scenario_row, case_id"), task))
