"""A chronological Monte Carlo of outages and repairs. It uses nothing of the outage table.

One sample is one pass through the whole period. Samples are independent, so standard errors come
from their spread.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from gridworth.adequacy.outage_table import TOLERANCE_MW
from gridworth.adequacy.risk import Balance, UndefinedCredit
from gridworth.adequacy.settings import Battery, Sampling
from gridworth.adequacy.system import System
from gridworth.arrays import Floats
from gridworth.errors import InputError, Problem

FEWEST_PASSES = 30
MOST_OUTAGES = 2e9
_SHORTEST_REPAIR_H = 1.0
_TRIED_LOADS = 33
_FEWEST_TELLING_HOURS = 10


@dataclass(frozen=True)
class Estimate:
    mean: float
    standard_error: float

    @classmethod
    def of(cls, samples: Floats) -> "Estimate":
        return cls(float(samples.mean()), float(samples.std(ddof=1) / math.sqrt(len(samples))))


@dataclass(frozen=True)
class Simulation:
    years: int
    lole_h_per_year: Estimate
    lole_d_per_year: Estimate
    """Days whose peak hour is short, as the table counts them."""
    eens_mwh_per_year: Estimate
    shortfall_d_per_year: Estimate
    """Days on which any hour is short."""
    shortfalls_per_year: Estimate
    """A shortfall is a run of short hours."""
    shortfall_length_h: Estimate | None
    longest_shortfall_h: int


def _margins_mw(system: System, balance: Balance, sampling: Sampling) -> Iterator[Floats]:
    """Available capacity less net load in each hour, once for each pass."""
    from gridworth.adequacy.chronology import draw_outages

    units, passes = system.units, max(math.ceil(sampling.simulated_years / system.years), FEWEST_PASSES)
    repair_h = units.repair_h.clip(_SHORTEST_REPAIR_H)
    if (outages := passes * len(system.load_mw) * (units.outage_rate / repair_h).sum()) > MOST_OUTAGES:
        message = f"that means {outages:.1e} outages to draw, and the limit is {MOST_OUTAGES:.0e}. Lower it."
        raise InputError(Problem(message, column="simulated_years"))

    groups: list[tuple[np.ndarray, Floats | float]] = [(~system.scheduled, 1.0)]
    if balance.hydro_mw is not None:
        groups.append((system.scheduled, balance.hydro_mw / units[system.scheduled].total_mw))
    intact_mw = sum(share * units[chosen].total_mw for chosen, share in groups) - balance.net_load_mw
    rng, out_mw = np.random.default_rng(sampling.seed), np.empty(len(system.load_mw))
    for _ in range(passes):
        margin_mw = intact_mw
        for chosen, share in groups:
            draw_outages(rng, units.capacity_mw[chosen], units.outage_rate[chosen], repair_h[chosen], out_mw)
            margin_mw = margin_mw - share * out_mw
        yield margin_mw


def simulate(system: System, sampling: Sampling | None = None) -> Simulation:
    """The indices of the system without a resource."""
    is_peak = np.zeros(len(system.day), bool)
    is_peak[system.base.daily_peaks(system.day)] = True
    samples, longest_h = [], 0
    for margin_mw in _margins_mw(system, system.base, sampling or Sampling()):
        short = np.flatnonzero(margin_mw < -TOLERANCE_MW)
        starts = np.flatnonzero(np.diff(short, prepend=-2) > 1)
        longest_h = max(longest_h, int(np.diff(starts, append=len(short)).max(initial=0)))
        days = len(np.unique(system.day[short]))
        samples.append((len(short), is_peak[short].sum(), abs(margin_mw[short].sum()), days, len(starts)))

    hours, peak_days, energy, any_days, shortfalls = np.transpose(samples) / system.years
    length = None
    if shortfalls.any():
        mean_h = float(hours.mean() / shortfalls.mean())
        length = Estimate(
            mean_h, Estimate.of((hours - mean_h * shortfalls) / shortfalls.mean()).standard_error
        )
    hourly, daily, unserved, days_short, frequency = map(
        Estimate.of, (hours, peak_days, energy, any_days, shortfalls)
    )
    years = len(samples) * system.years
    return Simulation(years, hourly, daily, unserved, days_short, frequency, length, longest_h)


def battery_elcc(
    system: System, balance: Balance, extra_mw: float, battery: Battery, sampling: Sampling
) -> tuple[float, float]:
    """The load that a battery carries on top of `balance` and `extra_mw`, and its standard error.

    Every tried load meets the same outages as the system without the battery, so most noise cancels.
    """
    from gridworth.adequacy.chronology import run_battery

    tried_mw = np.linspace(0, min(battery.battery_mw, battery.battery_mwh), _TRIED_LOADS)
    ratings = float(battery.battery_mw), float(battery.battery_mwh), float(battery.battery_efficiency)
    samples = []
    for margin_mw in _margins_mw(system, balance, sampling):
        margin_mw = margin_mw - extra_mw
        tight = np.flatnonzero(margin_mw < tried_mw[-1])
        short_h = []
        for load_mw in tried_mw:
            # It starts with what a pass from empty leaves. It then ends with no less, so nothing is a gift.
            opening_mwh = run_battery(margin_mw, tight, load_mw, *ratings, 0.0)[-1]
            short_h.append(run_battery(margin_mw, tight, load_mw, *ratings, opening_mwh)[0])
        samples.append(np.subtract(short_h, np.count_nonzero(margin_mw[tight] < -TOLERANCE_MW)))

    added_h = np.array(samples, float)
    mean_h = added_h.mean(axis=0)
    if (telling := round((mean_h[-1] - mean_h[0]) * len(added_h))) < _FEWEST_TELLING_HOURS:
        raise UndefinedCredit(
            f"the battery's ELCC cannot be measured: only {telling} simulated hours depend on it. "
            "Raise simulated_years, or study a larger battery or a less reliable system."
        )
    last = int(np.flatnonzero(mean_h <= 0)[-1])
    if last == len(tried_mw) - 1:
        return float(tried_mw[-1]), 0.0
    part = mean_h[last] / (mean_h[last] - mean_h[last + 1])
    near = np.clip([last - 3, last + 4], 0, len(tried_mw) - 1)
    slope = np.diff(mean_h[near])[0] / np.diff(tried_mw[near])[0]
    noise = Estimate.of(added_h[:, last : last + 2] @ [1 - part, part]).standard_error
    return float(tried_mw[last] + part * tried_mw[1]), float(noise / slope)
