"""Who generated, traded and set the price in a cleared year."""

from dataclasses import dataclass

import numpy as np

from gridworth.arrays import Floats, Ints
from gridworth.market.simulation import Clearing

SHORTAGE = "shortage"
_ROUNDING_MW = 0.01


@dataclass(frozen=True)
class Settlement:
    generation_mw: dict[str, Floats]
    """By technology, after curtailment, and without storage."""
    co2_t: dict[str, float]
    curtailed_mw: Floats
    net_import_mw: Floats
    unserved_mw: Floats
    setters: tuple[str, ...]
    setter: Ints
    """Each hour's price-setter, as an index into `setters`: whoever would supply most of one more MW."""


def _settle_stack(clearing: Clearing) -> tuple[dict[str, Floats], dict[str, Floats], dict[str, float]]:
    """By technology: output, MW more for one EUR/MWh more, and emissions."""
    stack, price, markup = clearing.stack, clearing.price_eur_per_mwh, clearing.markup_factor
    knots, period = stack.knots, clearing.zone.period
    scale = np.where(price > 0, markup, 1)
    bid, at = price / scale, period * knots.shape[1] + clearing.segment
    for hour in np.flatnonzero(bid < knots.flat[at]):  # the cap lay below the crossing
        at[hour] = period[hour] * knots.shape[1] + np.searchsorted(knots[period[hour]], bid[hour]) - 1
    start = knots.ravel()[at]
    width = np.maximum(knots.ravel()[at + 1] - start, 1e-12)
    along = ((bid - start) / width).clip(0, 1)

    def accepted(amounts: Floats) -> tuple[Floats, Floats]:
        curve = stack.curve(amounts).ravel()
        below = curve[at] * clearing.availability_factor
        rise = curve[at + 1] * clearing.availability_factor - below
        return (below + along * rise).clip(0), rise / (width * scale)

    technologies = np.array([block.technology for block in stack.blocks for _ in block.mw])
    output, slopes, co2 = {}, {}, {}
    for name in dict.fromkeys(block.technology for block in stack.blocks):
        mw = stack.each("mw") * (technologies == name)
        output[name], slopes[name] = accepted(mw)
        co2_t = mw * stack.each("co2_t_per_mwh")
        co2[name] = float(accepted(co2_t)[0].sum()) if co2_t.any() else 0.0
    return output, slopes, co2


def settle(clearing: Clearing) -> Settlement:
    zone, price = clearing.zone, clearing.price_eur_per_mwh
    generation, slopes, co2 = _settle_stack(clearing)

    mw, low, high = np.ascontiguousarray(clearing.ramps.T)
    share = ((price - low) / (high - low)).clip(0, 1)
    slope = np.where((low < price) & (price <= high), mw / (high - low), 0)
    for name, available in zone.weather_mw.items():
        generation[name] = share[0] * available
        slopes[name] = slope[0] * available / np.maximum(mw[0], 1e-9)
    first_store = len(mw) - 2 * len(clearing.storage_mw)
    net_import = (share * mw)[1:first_store].sum(axis=0) - clearing.export_mw
    slopes["interconnector"] = slope[1:first_store].sum(axis=0)
    for j, name in enumerate(clearing.storage_mw):
        slopes[name] = slope[first_store + 2 * j] + slope[first_store + 2 * j + 1]

    unserved = zone.demand_mw - net_import - sum(generation.values()) - sum(clearing.storage_mw.values())
    unserved[(price < clearing.price_cap) | (unserved < _ROUNDING_MW)] = 0
    setter = np.where(unserved > 0, len(slopes), np.argmax(list(slopes.values()), axis=0))
    return Settlement(
        generation, co2, (1 - share[0]) * mw[0], net_import, unserved, (*slopes, SHORTAGE), setter
    )
