"""Small power systems, and the IEEE Reliability Test System from the validation data."""

import numpy as np
import pandas as pd

from gridworth.adequacy import System, Units
from support.workspaces import shared


def rts79(load_scale=1.0):
    units = pd.read_csv(shared("rts79/data/units.csv"))
    load_mw = pd.read_csv(shared("rts79/data/load.csv")).load_mw.to_numpy()
    return System.of(
        Units.of(units.capacity_mw, units.forced_outage_rate, units.repair_h), load_scale * load_mw
    )


def daily_load(days, peak_mw, seed=0):
    """Evening peaks, highest in the middle of the period."""
    hour = np.arange(24 * days)
    shape = 0.75 + 0.15 * np.cos((hour - 18) * np.pi / 12) + 0.1 * np.sin(hour * np.pi / len(hour))
    return peak_mw * (shape + np.random.default_rng(seed).normal(0, 0.01, len(hour)))


def gusts(hours, seed=1):
    """A capacity factor that changes over about half a day."""
    knots = np.random.default_rng(seed).beta(1.2, 2.2, hours // 12 + 2)
    return np.interp(np.arange(hours) / 12, np.arange(len(knots)), knots)


def small_units():
    """1000 MW: 600 thermal, 200 hydro and 200 of imports."""
    technology = ["gas"] * 8 + ["hydro_reservoir"] * 4 + ["interconnector"] * 2
    return Units.of([150, 100, 80, 70, 60, 50, 50, 40, 50, 50, 50, 50, 120, 80], technology=technology)


def small_system(days=60, peak_mw=830, **options):
    return System.of(small_units(), daily_load(days, peak_mw), **options)
