"""Depreciation and corporate tax. Years 0 to the last lie on the last axis."""

import numpy as np

from gridworth.arrays import Floats


def depreciation(investment: Floats, max_rate: float, last_year: float | Floats) -> Floats:
    """Each investment in a straight line from the next year to the last, at no more than `max_rate`."""
    year = np.arange(investment.shape[-1])
    yearly = investment * np.minimum(1 / np.maximum(last_year - year, 1), max_rate)
    written_off = np.zeros_like(yearly)
    written_off[..., 1:] = np.cumsum(yearly[..., :-1], axis=-1)
    return written_off * (year <= last_year)


def income_tax(profit: Floats, rate: float | Floats, carry_years: float | None) -> Floats:
    """A loss offsets the profits of the next `carry_years`, oldest first. None credits it at once."""
    if carry_years is None:
        return rate * profit
    taxable, losses = np.maximum(profit, 0), np.cumsum(np.maximum(-profit, 0), axis=-1)
    spent = np.zeros(profit.shape[:-1])  # the losses that were used or have expired
    for year in range(profit.shape[-1]):
        if year > carry_years:
            spent = np.maximum(spent, losses[..., year - int(carry_years) - 1])
        used = np.clip(losses[..., year] - spent, 0, taxable[..., year])
        taxable[..., year] -= used
        spent = spent + used
    return rate * taxable
