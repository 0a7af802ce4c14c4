"""Contracts as two hourly quantities: a fixed volume, and a share of the delivered generation."""

from dataclasses import dataclass

import numpy as np

from gridworth.arrays import Floats, Ints
from gridworth.dispatch.plant import Contract
from gridworth.errors import InputError


@dataclass(frozen=True)
class Terms:
    """The contract sells `fixed_mw + share * generation` at `price_eur_per_mwh` in place of spot."""

    fixed_mw: Floats
    share: float
    price_eur_per_mwh: Floats

    def volume_mw(self, generation_mw: Floats) -> Floats:
        return self.fixed_mw + self.share * generation_mw

    def generation_value(self, spot: Floats) -> Floats:
        """What one more MWh of delivered generation earns, in EUR."""
        return spot + self.share * (self.price_eur_per_mwh - spot)


def contract_terms(contract: Contract, spot: Floats, available_mw: Floats, month: Ints | None) -> Terms:
    fixed = np.zeros_like(spot)
    if contract.contract == "spot":
        return Terms(fixed, 0.0, spot)
    price = np.full_like(spot, contract.contract_price_eur_per_mwh)
    if not contract.has_fixed_volume:
        return Terms(fixed, contract.contract_share, price)
    if contract.contract_mw is not None:
        fixed[:] = contract.contract_mw
    elif contract.contract == "baseload":
        fixed[:] = np.median(available_mw)
    elif month is None:
        raise InputError("A monthly_baseload contract needs the month of each step: pass `month`.")
    else:
        for number in np.unique(month):
            fixed[month == number] = np.median(available_mw[month == number])
    return Terms(fixed, 0.0, price)
