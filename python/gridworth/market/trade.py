"""Trade as offers. A border is a demand for its export capacity, and an offer of that plus its imports."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gridworth.arrays import Floats
from gridworth.market.behaviour import Behaviour
from gridworth.market.stack import STEP_EUR_PER_MWH, reference_cost
from gridworth.market.zone import Neighbour, ZoneYear


@dataclass(frozen=True)
class Border:
    """The zone exports in full at or below the `low` price, and imports in full at or above the `high`."""

    import_mw: float
    export_mw: float
    low: Floats
    high: Floats


def _unnamed_neighbour(zone: ZoneYear, b: Behaviour, reference: Floats) -> Neighbour:
    """The surrounding market as one. It burns the same fuels, and shares the working day and the weather."""
    mean_mw = zone.demand_mw.mean()
    pull_mw = (
        b.foreign_demand_effect * (zone.demand_mw - mean_mw)
        - b.foreign_wind_effect * zone.output_mw("wind")
        - b.foreign_solar_effect * zone.output_mw("solar")
    )
    capacity_mw = b.trade_share * mean_mw
    return Neighbour(reference * (1 + pull_mw / mean_mw).clip(0), capacity_mw, capacity_mw)


def borders(
    zone: ZoneYear, behaviour: Behaviour | None, neighbours: Sequence[Neighbour], price_cap: float
) -> list[Border]:
    """In the paper a border flips at the neighbour's price. With a `behaviour` it fills gradually.

    No border bids above the cap, so that a zone in shortage exports nothing and imports all it can.
    """

    def border(neighbour: Neighbour, share: float, low: Floats, high: Floats) -> Border:
        low = np.minimum(low, price_cap - STEP_EUR_PER_MWH)
        high = np.minimum(np.maximum(high, low + STEP_EUR_PER_MWH), price_cap)
        return Border(share * neighbour.import_mw, share * neighbour.export_mw, low, high)

    if behaviour is None:
        return [border(n, 1, n.price_eur_per_mwh, n.price_eur_per_mwh) for n in neighbours]
    reference = reference_cost(zone.fuel, behaviour)[zone.period]
    spread, share = behaviour.trade_spread * reference, behaviour.link_share if neighbours else 1
    found = []
    for neighbour in neighbours or [_unnamed_neighbour(zone, behaviour, reference)]:
        price = behaviour.foreign_price_factor * neighbour.price_eur_per_mwh
        low = np.maximum(price - spread, -behaviour.negative_bid_eur_per_mwh)
        found.append(border(neighbour, share, low, price + spread))
    return found
