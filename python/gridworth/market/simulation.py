"""Clear every hour of one year in one zone."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gridworth.arrays import Floats, Ints
from gridworth.market.auction import clear
from gridworth.market.behaviour import TECHNICAL_AVAILABILITY, Behaviour
from gridworth.market.fleet import Fleet
from gridworth.market.stack import STEP_EUR_PER_MWH, Stack
from gridworth.market.trade import borders
from gridworth.market.zone import Neighbour, ZoneYear, moving_mean

SUPPORTED, MERCHANT, FIRST_BORDER = range(3)
PUMPED_HOURS = 6.0
ONE_WAY_EFFICIENCY = {"pumped_storage": 0.87, "battery": 0.95}


@dataclass(frozen=True)
class Clearing:
    """A cleared year, with the offers that `settlement.settle` needs to say who ran."""

    zone: ZoneYear
    price_eur_per_mwh: Floats
    price_cap: float
    stack: Stack
    segment: Ints
    """The knot of the stack below each hour's crossing."""
    availability_factor: Floats
    markup_factor: Floats
    ramps: Floats
    """Hours x offers x (MW, low, high): supported and merchant renewables, each border, two a store."""
    export_mw: float
    """The export capacity of all borders."""
    storage_mw: dict[str, Floats]
    """Each store's output; negative when it charges."""


def _stores(fleet: Fleet, behaviour: Behaviour) -> dict[str, tuple[float, float, float]]:
    pumped_mw = fleet.other_mw.get("pumped_storage", 0.0)
    sizes = {
        "pumped_storage": (behaviour.pumped_share * pumped_mw, PUMPED_HOURS * pumped_mw),
        "battery": (fleet.other_mw.get("battery", 0.0), fleet.battery_mwh),
    }
    return {name: (*size, ONE_WAY_EFFICIENCY[name]) for name, size in sizes.items() if min(size) > 0}


def simulate(
    zone: ZoneYear,
    behaviour: Behaviour | None,
    neighbours: Sequence[Neighbour] = (),
    price_cap: float = 4000.0,
) -> Clearing:
    """Hourly prices in EUR/MWh. Without a `behaviour` this is Section 2 of Blickwedel et al. (2021).

    With storage the year is cleared twice. The first time, without it, gives the prices that its owners
    expect: they value their energy at the mean of the surrounding day.
    """
    hours, stack = len(zone.demand_mw), Stack.of(zone, behaviour)
    available, markup, stores, deepest = np.ones(hours), np.ones(hours), {}, 0.0
    if behaviour:
        available = (1 + behaviour.maintenance * zone.season).clip(0, 1 / TECHNICAL_AVAILABILITY)
        markup = np.exp(behaviour.cycling * zone.peakiness)
        stores, deepest = _stores(zone.fleet, behaviour), -behaviour.negative_bid_eur_per_mwh

    trade = borders(zone, behaviour, neighbours, price_cap)
    ramps = np.zeros((hours, FIRST_BORDER + len(trade) + 2 * len(stores), 3))
    ramps[:, :, 2] = STEP_EUR_PER_MWH
    ramps[:, SUPPORTED, 0] = zone.output_mw() - zone.merchant_mw
    ramps[:, SUPPORTED, 1:] = deepest, max(0.0, deepest + STEP_EUR_PER_MWH)
    ramps[:, MERCHANT, 0] = zone.merchant_mw
    for j, border in enumerate(trade, FIRST_BORDER):
        ramps[:, j, 0], ramps[:, j, 1], ramps[:, j, 2] = (
            border.import_mw + border.export_mw,
            border.low,
            border.high,
        )
    export_mw = float(sum(border.export_mw for border in trade))

    supply = stack.curve(stack.each("mw"))
    offers = (zone.demand_mw + export_mw, zone.period, stack.knots, supply, available, markup, ramps)
    price, segment, outputs = np.zeros(hours), np.zeros(hours, np.int64), np.zeros((hours, len(stores)))
    results = (float(price_cap), price, segment, outputs)
    clear(*offers, np.empty((0, 3)), price, price, *results)
    if stores:
        worth = moving_mean(price, 25)
        swing = moving_mean(np.abs(price - worth), 49) + 1
        clear(*offers, np.array(list(stores.values())), worth, swing, *results)
    storage_mw = dict(zip(stores, outputs.T, strict=True))
    return Clearing(zone, price, price_cap, stack, segment, available, markup, ramps, export_mw, storage_mw)
