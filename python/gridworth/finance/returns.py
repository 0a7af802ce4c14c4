"""Present value, internal rate of return and payback of yearly cash flows that start in year 0."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from gridworth.arrays import Floats


@dataclass(frozen=True)
class InternalRate:
    rate: float | None
    status: str
    """`unique`, `multiple` or `none`."""
    note: str | None
    """Why there is no rate, or which rates there are."""
    roots: tuple[float, ...] = ()


def discount_factors(rate: float, years: int) -> Floats:
    """The factors of years 0 to `years - 1`."""
    return (1.0 + rate) ** -np.arange(years, dtype=float)


def present_value(flows: ArrayLike, rate: float) -> float:
    amounts = np.asarray(flows, dtype=float)
    return float((amounts * discount_factors(rate, len(amounts))).sum())


def internal_rate(flows: ArrayLike) -> InternalRate:
    """Every rate above -100 % at which the present value is zero (Equation 20).

    Of several, `rate` is the one nearest zero at which the present value falls through zero, as it
    does for an ordinary investment.
    """
    amounts = np.trim_zeros(np.asarray(flows, dtype=float))
    if not (amounts > 0).any():
        return InternalRate(None, "none", "No year has a positive cash flow.")
    if not (amounts < 0).any():
        return InternalRate(None, "none", "No year has a negative cash flow.")

    value = np.polynomial.Polynomial(amounts / np.abs(amounts).max())  # in the discount factor
    candidates = value.roots()
    factors = np.sort(candidates.real[(np.abs(candidates.imag) < 1e-7) & (candidates.real > 0)])[::-1]
    factors = factors[np.abs(np.diff(factors, prepend=np.inf)) > 1e-6]
    if not len(factors):
        sign = "negative" if amounts[0] < 0 else "positive"
        return InternalRate(None, "none", f"The NPV is {sign} at every discount rate.")

    rates = 1 / factors - 1
    roots = tuple(rates.tolist())
    if len(roots) == 1:
        return InternalRate(roots[0], "unique", None, roots)
    falling = rates[value.deriv()(factors) > 0].tolist()
    note = f"The NPV is zero at {', '.join(f'{root:.2%}' for root in roots)}; rely on the NPV."
    return InternalRate(min(falling or roots, key=abs), "multiple", note, roots)


def payback_years(flows: ArrayLike) -> float | None:
    """When the running total turns positive for good, interpolated within the year; else None."""
    amounts = np.asarray(flows, dtype=float)
    total = np.cumsum(amounts)
    if total[-1] < 0:
        return None
    if (total >= 0).all():
        return 0.0
    last = int(np.flatnonzero(total < 0)[-1])
    return last - float(total[last] / amounts[last + 1])
