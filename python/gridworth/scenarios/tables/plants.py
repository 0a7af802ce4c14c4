from dataclasses import dataclass

from gridworth.dispatch.plant import Contract, Plant, SolverSettings
from gridworth.finance.terms import FinanceTerms
from gridworth.parameters import REQUIRED, parameter
from gridworth.scenarios.declaration import Named, Table
from gridworth.scenarios.tables.finance import with_finance


@dataclass(frozen=True, kw_only=True)
class PlantCase(Named):
    site: str = parameter(REQUIRED, "", "A row of `sites`.")
    year: int = parameter(2023, "year", "The market year of prices and output.", minimum=1900, maximum=2200)
    finance: str | None = parameter(None, "", "A row of `finance`.", otherwise="the site's country")
    keep_hours: bool = parameter(True, "", "Whether the case's hours go into `fct_dispatch_hourly`.")


TABLE = Table(
    "plants",
    "Wind, solar and battery plants to dispatch and value.",
    (PlantCase, Plant, Contract, SolverSettings),
    references={"site": "sites"},
    needs=("finance",),
    finish=with_finance,
    gains=(FinanceTerms,),
    examples=(
        {"case_id": "wind", "site": "vaasa", "year": 2023, "wind_mw": 128, "contract": "spot|baseload"},
        {
            "case_id": "hybrid",
            "site": "vaasa",
            "year": 2023,
            "wind_mw": 64,
            "solar_mw": 178,
            "grid_mw": 181.5,
            "battery_mwh": "0|20|40",
            "battery_mw": 5,
        },
    ),
)
