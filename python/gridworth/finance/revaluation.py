"""Value a case again from its rows in the warehouse, without dispatching it."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import pandas as pd

from gridworth.errors import InputError
from gridworth.finance.asset import Asset, Outlook, Run
from gridworth.finance.terms import FinanceTerms
from gridworth.finance.valuation import HIGHEST_PRICE_EUR_PER_MWH, Valuation, value_plant
from gridworth.parameters import parameters_of

_SIZES = ("wind_mw", "solar_mw", "battery_mwh", "grid_mw")
_CAPEX = (
    "wind_capex_eur_per_mw",
    "solar_capex_eur_per_mw",
    "battery_capex_eur_per_mwh",
    "grid_capex_eur_per_mw",
)
_RUN_KEY = ["year", "weather_year", "under_contract", "battery_health"]
_RUN_TOTALS = ["revenue_eur", "wind_mwh", "solar_mwh", "discharged_mwh", "contract_mwh"]


def asset_of(case: Mapping[str, Any], runs: tuple[Run, ...]) -> Asset:
    """`case` holds the columns of the plants table."""
    return Asset(
        runs=runs,
        **{name: case[name] for name in _SIZES},
        contract_price_eur_per_mwh=None if case["contract"] == "spot" else case["contract_price_eur_per_mwh"],
        outlook=Outlook.from_row(case),
        consecutive=case.get("market_case") is not None,
    )


def _plain(case: Mapping[str, Any]) -> dict[str, Any]:
    """Undo what pandas does to a row: nulls as NaN, and whole numbers as floats."""
    whole = {p.name for part in (FinanceTerms, Outlook) for p in parameters_of(part) if p.type is int}
    return {
        name: int(value) if name in whole else value for name, value in case.items() if not pd.isna(value)
    }


def _runs(points: pd.DataFrame) -> Iterator[Run]:
    for _, own in points.sort_values("contract_price_eur_per_mwh").groupby(_RUN_KEY):
        yield Run(
            **{name: own[name].iloc[0].item() for name in _RUN_KEY + _RUN_TOTALS},
            contract_prices=own["contract_price_eur_per_mwh"].to_numpy(float),
            contract_gains_eur=own["revenue_change_eur"].to_numpy(float),
        )


def revalue(
    case: Mapping[str, Any],
    revenue_curve: pd.DataFrame,
    *,
    wacc: float | None = None,
    capex_factor: float = 1.0,
    contract_price_eur_per_mwh: float | None = None,
) -> Valuation:
    """`case` is a row of `mart_plant_case`, and `revenue_curve` holds its rows of `fct_revenue_curve`.

    `capex_factor` scales the investments of year 0. A contract price has no effect on a plant at spot.
    """
    row = _plain(case)
    points = revenue_curve[revenue_curve["case_id"] == row["case_id"]]
    if points.empty:
        raise InputError(f"`revenue_curve` has no rows of the case '{row['case_id']}'.")
    asset, terms = asset_of(row, tuple(_runs(points))), FinanceTerms.from_row(row | {"wacc": None})
    if row["wacc"] != terms.nominal_wacc:  # the mart shows the WACC whether it was given or made from parts
        terms = replace(terms, wacc=row["wacc"])
    if contract_price_eur_per_mwh is not None and asset.contract_price_eur_per_mwh is not None:
        if not 0 <= contract_price_eur_per_mwh <= HIGHEST_PRICE_EUR_PER_MWH:
            raise InputError(
                f"The contract price must lie between 0 and {HIGHEST_PRICE_EUR_PER_MWH:g} EUR/MWh."
            )
        asset = replace(asset, contract_price_eur_per_mwh=contract_price_eur_per_mwh)
    changes: dict[str, Any] = {name: getattr(terms, name) * capex_factor for name in _CAPEX}
    return value_plant(asset, replace(terms, **changes, wacc=terms.wacc if wacc is None else wacc))
