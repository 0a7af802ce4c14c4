"""Discounted cash flow of a plant: Seppälä and Syri (2025), Equations 14 to 26."""

from gridworth.finance.returns import InternalRate, internal_rate, payback_years, present_value
from gridworth.finance.terms import FinanceTerms
from gridworth.finance.valuation import Asset, CashFlows, Valuation, value_plant

__all__ = [
    "Asset",
    "CashFlows",
    "FinanceTerms",
    "InternalRate",
    "Valuation",
    "internal_rate",
    "payback_years",
    "present_value",
    "value_plant",
]
