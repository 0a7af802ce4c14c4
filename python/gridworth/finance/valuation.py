"""From one simulated year to a plant's cash flows and the figures that sum them up."""

from dataclasses import dataclass

import numpy as np

from gridworth.arrays import Floats
from gridworth.finance.returns import (
    InternalRate,
    discount_factors,
    internal_rate,
    payback_years,
    present_value,
)
from gridworth.finance.terms import FinanceTerms


@dataclass(frozen=True, kw_only=True)
class Asset:
    """What was built, and what it did in the simulated year, in year-0 money."""

    revenue_eur: float
    wind_mw: float = 0.0
    solar_mw: float = 0.0
    battery_mwh: float = 0.0
    grid_mw: float = 0.0
    wind_mwh: float = 0.0
    solar_mwh: float = 0.0
    discharged_mwh: float = 0.0


@dataclass(frozen=True)
class CashFlows:
    """Nominal amounts for years 0 to the last. Costs are positive; a negative tax is a credit."""

    energy_mwh: Floats
    revenue_eur: Floats
    fixed_om_eur: Floats
    variable_om_eur: Floats
    investment_eur: Floats
    depreciation_eur: Floats
    tax_eur: Floats

    @property
    def free_cash_flow_eur(self) -> Floats:
        """Equations 14 and 18."""
        return (
            self.revenue_eur - self.fixed_om_eur - self.variable_om_eur - self.tax_eur - self.investment_eur
        )


@dataclass(frozen=True)
class Valuation:
    cash_flows: CashFlows
    npv_eur: float
    irr: InternalRate
    lcoe_eur_per_mwh: float | None
    """Without battery and tax (Equation 26). None for a plant that generates nothing."""
    lroe_eur_per_mwh: float | None
    """All revenue, levelised over the same energy as the LCOE."""
    payback_years: float | None
    discounted_payback_years: float | None


def depreciation(investment: Floats, max_rate: float) -> Floats:
    """Each investment in a straight line from the next year to the last, at no more than `max_rate`."""
    last = len(investment) - 1
    written_off = np.zeros_like(investment)
    for year in np.flatnonzero(investment[:last]):
        written_off[year + 1 :] += investment[year] * min(1 / (last - year), max_rate)
    return written_off


def value_plant(asset: Asset, terms: FinanceTerms) -> Valuation:
    year = np.arange(terms.lifetime_years + 1)
    operating = year > 0
    price_level = (1 + terms.inflation) ** year

    wind = asset.wind_mwh * operating * (1 - terms.wind_degradation) ** (year - 1.0)
    solar = asset.solar_mwh * operating * (1 - terms.solar_degradation) ** (year - 1.0)
    energy = wind + solar
    output_share = energy / energy[1] if energy[1] > 0 else operating
    revenue = asset.revenue_eur * output_share * (1 + terms.escalation) ** year

    # The generating plant and the battery are kept apart, because the LCOE leaves the battery out.
    plant_capex = (
        asset.wind_mw * terms.wind_capex_eur_per_mw
        + asset.solar_mw * terms.solar_capex_eur_per_mw
        + asset.grid_mw * terms.grid_capex_eur_per_mw
    )
    inverters = asset.solar_mw * terms.inverter_replacement_eur_per_mw
    plant_investment = plant_capex * ~operating + inverters * (year == terms.inverter_replacement_year)
    plant_fixed = operating * (
        asset.wind_mw * terms.wind_fixed_om_eur_per_mw + asset.solar_mw * terms.solar_fixed_om_eur_per_mw
    )
    plant_variable = wind * terms.wind_variable_om_eur_per_mwh + solar * terms.solar_variable_om_eur_per_mwh
    battery_investment = asset.battery_mwh * (
        terms.battery_capex_eur_per_mwh * ~operating
        + terms.battery_replacement_eur_per_mwh * (year == terms.battery_replacement_year)
    )
    battery_fixed = operating * asset.battery_mwh * terms.battery_fixed_om_eur_per_mwh
    battery_variable = operating * asset.discharged_mwh * terms.battery_variable_om_eur_per_mwh

    investment = (plant_investment + battery_investment) * price_level
    fixed = (plant_fixed + battery_fixed) * price_level
    variable = (plant_variable + battery_variable) * price_level
    written_off = depreciation(investment, terms.max_depreciation_rate)
    tax = terms.tax_rate * (revenue - fixed - variable - written_off)
    flows = CashFlows(energy, revenue, fixed, variable, investment, written_off, tax)

    levelised_energy = present_value(energy, terms.real_wacc)

    def levelised(amounts: Floats) -> float | None:
        return present_value(amounts, terms.nominal_wacc) / levelised_energy if levelised_energy else None

    free = flows.free_cash_flow_eur
    return Valuation(
        cash_flows=flows,
        npv_eur=present_value(free, terms.nominal_wacc),
        irr=internal_rate(free),
        lcoe_eur_per_mwh=levelised((plant_investment + plant_fixed + plant_variable) * price_level),
        lroe_eur_per_mwh=levelised(revenue),
        payback_years=payback_years(free),
        discounted_payback_years=payback_years(free * discount_factors(terms.nominal_wacc, len(free))),
    )
