"""Contracts as two quantities in each step: a fixed volume, and a share of the delivered generation."""

from dataclasses import dataclass

import numpy as np

from gridworth.arrays import Floats, Ints
from gridworth.dispatch.plant import Contract
from gridworth.errors import InputError

_FLOOR_QUANTILES = np.linspace(0, 1, 101)


@dataclass(frozen=True)
class Terms:
    """The contract sells `fixed_mw + share * generation` at `price_eur_per_mwh` in place of spot."""

    fixed_mw: Floats
    share: Floats
    price_eur_per_mwh: Floats

    def volume_mw(self, generation_mw: Floats) -> Floats:
        return self.fixed_mw + self.share * generation_mw

    def generation_value(self, spot: Floats) -> Floats:
        """What one more MWh of delivered generation earns, in EUR."""
        return spot + self.share * (self.price_eur_per_mwh - spot)


def _median_in_time(values: Floats, step_h: Floats) -> float:
    return float(np.median(np.repeat(values, np.rint(step_h / step_h.min()).astype(int))))


def contract_terms(
    contract: Contract, spot: Floats, available_mw: Floats, step_h: Floats, month: Ints | None
) -> Terms:
    fixed, share = np.zeros((2, len(spot)))
    if contract.contract == "spot":
        return Terms(fixed, share, spot)
    price = np.full_like(spot, contract.contract_price_eur_per_mwh)
    if not contract.has_fixed_volume:
        share[(spot >= 0) | contract.paid_at_negative_prices] = contract.contract_share
        return Terms(fixed, share, np.maximum(price, spot) if contract.contract == "floor" else price)
    if contract.contract_mw is not None:
        fixed[:] = contract.contract_mw
    elif contract.contract == "baseload":
        fixed[:] = _median_in_time(available_mw, step_h)
    elif month is None:
        raise InputError("A monthly_baseload contract needs the month of each step: pass `month`.")
    else:
        for number in np.unique(month):
            inside = month == number
            fixed[inside] = _median_in_time(available_mw[inside], step_h[inside])
    return Terms(fixed, share, price)


def repricing(contract: Contract, spot: Floats, volume_mwh: Floats) -> tuple[Floats, Floats]:
    """Rising contract prices from 0, and what the same volumes would gain in EUR at each of them.

    Past the last price the gain grows by the whole volume. Between two prices it is a straight line:
    exactly so for a fixed price, and closely for a floor, which gets a point for each percent of its volume.
    """
    stated = contract.contract_price_eur_per_mwh
    if contract.contract == "spot" or stated is None:
        return np.zeros(1), np.zeros(1)
    if contract.contract != "floor" or not volume_mwh.any():
        prices = np.unique([0.0, stated])
        return prices, (prices - stated) * volume_mwh.sum()

    order = np.argsort(spot, kind="stable")
    ranked, below = spot[order], np.cumsum(volume_mwh[order])
    quantiles = ranked[np.searchsorted(below, _FLOOR_QUANTILES * below[-1])]
    prices = np.unique(np.append(quantiles.clip(0), [0.0, stated]))
    count = np.searchsorted(ranked, prices)
    value_below = np.append(0, np.cumsum(ranked * volume_mwh[order]))
    top_up = prices * np.append(0, below)[count] - value_below[count]
    return prices, top_up - top_up[prices == stated]
