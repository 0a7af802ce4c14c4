"""One plant's dispatch over one horizon, with perfect foresight."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from gridworth.arrays import Floats
from gridworth.dispatch.contracts import contract_terms
from gridworth.dispatch.curves import Connection, net_discharge_mw, revenue_curves
from gridworth.dispatch.plant import Contract, Plant, SolverSettings
from gridworth.dispatch.programs import Store
from gridworth.dispatch.search import best_schedule
from gridworth.errors import InputError

_ROUNDING_MW = 1e-9


@dataclass(frozen=True)
class Dispatch:
    """Mean power in each step, and the energy stored at its end."""

    step_h: float
    price_eur_per_mwh: Floats
    wind_mw: Floats
    solar_mw: Floats
    curtailed_mw: Floats
    charge_mw: Floats
    discharge_mw: Floats
    stored_mwh: Floats
    contract_mw: Floats
    contract_price_eur_per_mwh: Floats
    optimality_gap: float
    """The optimum is proven to lie within this share of the revenue (of 1 EUR, for a smaller revenue)."""

    @property
    def available_mw(self) -> Floats:
        return self.wind_mw + self.solar_mw

    @property
    def export_mw(self) -> Floats:
        return self.available_mw - self.curtailed_mw + self.discharge_mw - self.charge_mw

    @property
    def revenue_eur(self) -> float:
        """Equation 2."""
        at_spot = self.price_eur_per_mwh * (self.export_mw - self.contract_mw)
        return self.step_h * float((at_spot + self.contract_price_eur_per_mwh * self.contract_mw).sum())


def _output_mw(name: str, rating_mw: float, capacity_factor: ArrayLike | None, price: Floats) -> Floats:
    if rating_mw == 0:
        return np.zeros_like(price)
    factor = np.asarray(capacity_factor, dtype=float)
    if factor.shape != price.shape or not (np.isfinite(factor) & (factor >= 0)).all():
        raise InputError(f"`{name}` needs one capacity factor of at least 0 for each price.")
    return rating_mw * factor


def dispatch(
    plant: Plant,
    price: ArrayLike,
    wind: ArrayLike | None = None,
    solar: ArrayLike | None = None,
    *,
    contract: Contract | None = None,
    month: ArrayLike | None = None,
    settings: SolverSettings | None = None,
    step_h: float = 1.0,
    initial_mwh: float = 0.0,
) -> Dispatch:
    """Maximise revenue at `price` (EUR/MWh), given capacity factors for `wind` and `solar`.

    `month` labels each step, for a monthly baseload contract. Under `surplus_only` the plant buys
    when its export is below the fixed contract volume, or below zero where there is none.
    """
    spot = np.asarray(price, dtype=float)
    if spot.ndim != 1 or not len(spot) or not np.isfinite(spot).all():
        raise InputError("`price` must be a series of numbers without gaps.")
    wind_mw = _output_mw("wind", plant.wind_mw, wind, spot)
    solar_mw = _output_mw("solar", plant.solar_mw, solar, spot)
    available = wind_mw + solar_mw
    months = None if month is None else np.asarray(month)
    terms = contract_terms(contract or Contract(), spot, available, months)

    # A volume above the connection can never be met, so there the connection itself marks a surplus.
    surplus_from = np.minimum(terms.fixed_mw, plant.grid_mw)
    floor = surplus_from if plant.curtailment == "surplus_only" else np.full_like(spot, -plant.grid_mw)
    site = Connection(plant, spot, available, terms.generation_value(spot), floor)

    battery, stored, gap = np.zeros_like(spot), np.zeros_like(spot), 0.0
    if plant.has_battery:
        store = Store(plant.battery_mwh, (1 - plant.self_discharge_per_h) ** step_h, initial_mwh)
        fixed_revenue = step_h * float((terms.fixed_mw * (terms.price_eur_per_mwh - spot)).sum())
        curves = revenue_curves(site, step_h)
        schedule, gap = best_schedule(curves, store, settings or SolverSettings(), fixed_revenue)
        battery, stored = net_discharge_mw(plant, schedule.change_mwh, step_h), schedule.stored_mwh
        battery[np.abs(battery) < _ROUNDING_MW] = 0

    generation = site.generation_mw(battery)
    return Dispatch(
        step_h=step_h,
        price_eur_per_mwh=spot,
        wind_mw=wind_mw,
        solar_mw=solar_mw,
        curtailed_mw=available - generation,
        charge_mw=np.clip(-battery, 0, plant.battery_mw) + 0.0,
        discharge_mw=np.clip(battery, 0, plant.battery_mw) + 0.0,
        stored_mwh=stored,
        contract_mw=terms.volume_mw(generation),
        contract_price_eur_per_mwh=terms.price_eur_per_mwh,
        optimality_gap=gap,
    )
