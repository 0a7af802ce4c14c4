"""One plant's dispatch over one horizon."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from gridworth.arrays import Floats, Ints
from gridworth.dispatch.contracts import Terms, contract_terms
from gridworth.dispatch.curves import Connection, net_discharge_mw, revenue_curves
from gridworth.dispatch.plant import Contract, Plant, SolverSettings
from gridworth.errors import InputError

_ROUNDING_MW = 1e-9
_YEAR_H, _LEAP_YEAR_H = 8760, 8784


@dataclass(frozen=True)
class Dispatch:
    """Mean power in each step, and the energy stored at its end."""

    step_h: Floats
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
    """The optimum is proven to lie within this share of the revenue less wear (of 1 EUR, if that is more).

    Under limited foresight it is the sum of the daily plans' gaps.
    """

    def total(self, per_hour: Floats) -> float:
        """MW as MWh, or EUR an hour as EUR."""
        return float((self.step_h * per_hour).sum())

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
        return self.total(at_spot + self.contract_price_eur_per_mwh * self.contract_mw)


def _output_mw(name: str, rating_mw: float, capacity_factor: ArrayLike | None, price: Floats) -> Floats:
    if rating_mw == 0:
        return np.zeros_like(price)
    factor = np.asarray(capacity_factor, dtype=float)
    if factor.shape != price.shape or not (np.isfinite(factor) & (factor >= 0)).all():
        raise InputError(f"`{name}` needs one capacity factor of at least 0 for each price.")
    return rating_mw * factor


def _budget_mwh(plant: Plant, hours: float) -> float:
    """A year gets the yearly limit on cycles, and any other horizon its share of that."""
    if plant.max_cycles_per_year is None:
        return np.inf
    years = 1.0 if round(hours) == _LEAP_YEAR_H else hours / _YEAR_H
    return plant.max_cycles_per_year * plant.battery_mwh * years


def _run_battery(
    site: Connection, terms: Terms, settings: SolverSettings, step_h: Floats, day: Ints, initial_mwh: float
) -> tuple[Floats, Floats, float]:
    """The change in stored energy, the stored energy, and the proven gap."""
    # HiGHS and Numba take a second to import, which a build with nothing to solve is spared.
    from gridworth.dispatch.foresight import daily_schedule
    from gridworth.dispatch.programs import Store
    from gridworth.dispatch.search import best_schedule

    plant, curves = site.plant, revenue_curves(site, step_h)
    retention = (1 - plant.self_discharge_per_h) ** step_h
    store = Store(plant.battery_mwh, retention, initial_mwh, _budget_mwh(plant, step_h.sum()))
    fixed_revenue = float((step_h * terms.fixed_mw * (terms.price_eur_per_mwh - site.price)).sum())
    if plant.foresight_h is None:
        schedule, gap = best_schedule(curves, store, settings, fixed_revenue)
        return schedule.change_mwh, schedule.stored_mwh, gap
    change, stored, gap_eur = daily_schedule(curves, store, settings, step_h, day, plant.foresight_h - 24)
    return change, stored, gap_eur / max(abs(float(curves.revenue_at(change).sum()) + fixed_revenue), 1.0)


def _per_step(name: str, values: ArrayLike, price: Floats) -> Any:
    if np.shape(values) not in ((), price.shape):
        raise InputError(f"`{name}` needs one value for each price.")
    return np.broadcast_to(values, price.shape)


def dispatch(
    plant: Plant,
    price: ArrayLike,
    wind: ArrayLike | None = None,
    solar: ArrayLike | None = None,
    *,
    contract: Contract | None = None,
    month: ArrayLike | None = None,
    day: ArrayLike | None = None,
    settings: SolverSettings | None = None,
    step_h: ArrayLike = 1.0,
    initial_mwh: float = 0.0,
) -> Dispatch:
    """Maximise revenue less wear at `price` (EUR/MWh), given capacity factors for `wind` and `solar`.

    `step_h` is one length or one for each step. `month` labels each step, for a monthly baseload contract,
    and `day` for limited foresight; without it a day starts every 24 hours. Under `surplus_only` the plant
    buys when its export is below the fixed contract volume, or below zero where there is none.
    """
    spot = np.asarray(price, dtype=float)
    if spot.ndim != 1 or not len(spot) or not np.isfinite(spot).all():
        raise InputError("`price` must be a series of numbers without gaps.")
    wind_mw = _output_mw("wind", plant.wind_mw, wind, spot)
    solar_mw = _output_mw("solar", plant.solar_mw, solar, spot)
    available = wind_mw + solar_mw
    lengths = _per_step("step_h", step_h, spot).astype(float)
    if not (np.isfinite(lengths) & (lengths > 0)).all():
        raise InputError("`step_h` must be above 0.")
    if not 0 <= initial_mwh <= plant.battery_mwh:
        raise InputError("`initial_mwh` must lie between 0 and the battery's capacity.")
    months = None if month is None else _per_step("month", month, spot)
    days = np.floor((np.cumsum(lengths) - lengths / 2) / 24) if day is None else _per_step("day", day, spot)
    terms = contract_terms(contract or Contract(), spot, available, lengths, months)

    # A volume above the connection can never be met, so there the connection itself marks a surplus.
    surplus_from = np.minimum(terms.fixed_mw, plant.grid_mw)
    floor = surplus_from if plant.curtailment == "surplus_only" else np.full_like(spot, -plant.grid_mw)
    site = Connection(plant, spot, available, terms.generation_value(spot), floor)

    battery, stored, gap = np.zeros_like(spot), np.zeros_like(spot), 0.0
    if plant.has_battery:
        change, stored, gap = _run_battery(
            site, terms, settings or SolverSettings(), lengths, days, initial_mwh
        )
        battery = net_discharge_mw(plant, change, lengths)
        battery[np.abs(battery) < _ROUNDING_MW] = 0

    generation = site.generation_mw(battery)
    return Dispatch(
        step_h=lengths,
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
