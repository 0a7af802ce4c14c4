"""Power curves: from a table of points, or generic from a turbine's specific power."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from gridworth.arrays import Floats
from gridworth.errors import InputError, Problem

STANDARD_DENSITY_KG_PER_M3 = 1.225
BETZ_LIMIT = 16 / 27
_MIN_POINTS = 3
_TOLERATED_DIP = 0.02
_RATED_SPEEDS_M_PER_S = (6.0, 18.0)


@dataclass(frozen=True)
class PowerCurve:
    """Output at standard air density, from where the turbine starts to where it stops."""

    speed_m_per_s: Floats
    output: Floats
    """As a share of the rating, which some makers' curves pass a little."""
    specific_power_w_per_m2: float | None = None

    def at(self, speed_m_per_s: Floats) -> Floats:
        """Interpolated and capped at the rating. Past its last point the curve is held level."""
        return np.minimum(np.interp(speed_m_per_s, self.speed_m_per_s, self.output, left=0), 1)

    @property
    def peak_power_coefficient(self) -> float | None:
        """The largest share of the wind's power that the curve claims, if the rotor's size is known."""
        if self.specific_power_w_per_m2 is None:
            return None
        moving = self.speed_m_per_s > 0
        wind_w_per_m2 = STANDARD_DENSITY_KG_PER_M3 / 2 * self.speed_m_per_s[moving] ** 3
        return float((self.output[moving] * self.specific_power_w_per_m2 / wind_w_per_m2).max())


def _fault(speed: Floats, power: Floats) -> tuple[int, str] | None:
    """The first point that no turbine could have, and why."""
    if len(speed) < _MIN_POINTS:
        return 0, f"has only {len(speed)} of at least {_MIN_POINTS} points. Add a row for each wind speed."
    if (unusable := ~np.isfinite(speed + power) | (speed < 0) | (power < 0)).any():
        return int(unusable.argmax()), "has a speed or a power that is negative or missing. Correct it."
    if (repeated := np.diff(speed) == 0).any():
        point = int(repeated.argmax()) + 1
        return point, f"has two powers at {speed[point]:g} m/s. Delete one."
    if power.max() == 0:
        return 0, "has no power at any speed. Fill in the powers."
    share, peak = power / power.max(), int(power.argmax())
    if (in_calm := (speed < 1) & (share > 0)).any():
        point = int(in_calm.argmax())
        return point, f"gives power at {speed[point]:g} m/s, where there is no wind to take it from."
    # Output rises to its peak. It may fall in a storm, but never falls and then rises again.
    ceiling = np.minimum(np.maximum.accumulate(share), np.maximum.accumulate(share[::-1])[::-1])
    if (dips := ceiling - share > _TOLERATED_DIP).any():
        point = int(dips.argmax())
        return point, (
            f"falls to {power[point]:g} at {speed[point]:g} m/s and then rises again. Correct that point."
        )
    if (collapsed := (np.arange(len(speed)) > peak) & (speed < 18) & (share > 0) & (share < 0.7)).any():
        point = int(collapsed.argmax())
        return point, (
            f"falls from {power[peak]:g} at {speed[peak]:g} m/s to {power[point]:g} at {speed[point]:g} m/s, "
            "long before a storm. Correct one of them."
        )
    rated, (low, high) = speed[(share >= 0.95).argmax()], _RATED_SPEEDS_M_PER_S
    if not low <= rated <= high:
        return peak, (
            f"reaches full power at {rated:g} m/s, and turbines do so between {low:g} and {high:g}. "
            "Check that speeds are in m/s and that the curve is whole."
        )
    return None


def tabulated_curve(
    speed_m_per_s: ArrayLike,
    power_kw: ArrayLike,
    rating_kw: float | None = None,
    rotor_diameter_m: float | None = None,
) -> PowerCurve:
    """A curve through points in any order. The rating is the highest power unless given.

    The `row` of an `InputError` is the faulty point's place in the arguments, from 1.
    """
    order = np.argsort(speed_m_per_s, kind="stable")
    speed, power = np.asarray(speed_m_per_s, dtype=float)[order], np.asarray(power_kw, dtype=float)[order]
    if fault := _fault(speed, power):
        raise InputError(Problem(f"the power curve {fault[1]}", row=int(order[fault[0]]) + 1))
    rating_kw = rating_kw or float(power.max())
    running = np.flatnonzero(power)
    kept = slice(max(running[0] - 1, 0), running[-1] + 1)
    specific_power = 1000 * rating_kw / (np.pi * rotor_diameter_m**2 / 4) if rotor_diameter_m else None
    return PowerCurve(speed[kept], power[kept] / rating_kw, specific_power)


def generic_curve(specific_power_w_per_m2: float) -> PowerCurve:
    """A pitch-regulated turbine with this rating for each square metre of rotor, from 3 to 25 m/s.

    Below rated speed it takes 46 % of the wind's power, the median peak of windpowerlib's library, less
    what keeps it turning at 2.5 m/s. The knee at rated power is rounded, as turbulence rounds it.
    """
    speed = np.arange(3, 25.1, 0.25)
    unlimited = 0.46 * STANDARD_DENSITY_KG_PER_M3 / 2 * (speed**3 - 2.5**3) / specific_power_w_per_m2
    return PowerCurve(speed, (1 + unlimited**-5) ** (-1 / 5), specific_power_w_per_m2)
