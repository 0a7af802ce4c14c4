"""A small synthetic history, and hedges on it."""

from functools import cache

import numpy as np
from scipy.signal import lfilter

from gridworth.hedge import ForwardCurve, History, Simulation, Strategy, prepare

YEARS = range(2019, 2021)
HOURS = 8760 + 8784
CURVE = ForwardCurve.of(2027, [60, 50], [12, -4])


def history(**changes):
    return History(**_series() | {"price_years": YEARS, "production_years": YEARS} | changes)


@cache
def _series():
    """Wind that lasts for days, and prices that fall with it, at times below zero."""
    random, hour = np.random.default_rng(5), np.arange(HOURS)
    winter = np.cos(2 * np.pi * hour / 8766)
    weather = lfilter([0.2], [1, -0.98], random.standard_normal(HOURS))
    wind = 1 / (1 + np.exp(0.7 - 1.3 * weather - 0.4 * winter))
    solar = np.maximum(-np.cos(2 * np.pi * hour / 24), 0) * (0.45 - 0.35 * winter)
    price = 85 - 90 * wind + 15 * winter + 12 * np.sin(hour * np.pi / 6) + 10 * random.standard_normal(HOURS)
    return {"price": price, "wind": wind, "solar": solar}


def hedge(curve=CURVE, past=None, **parameters):
    """A prepared hedge, from the parameters of `Strategy` and `Simulation` together."""
    parameters = {"paths": 8, "frontier_points": 0} | parameters
    strategy, simulation = Strategy.from_row(parameters), Simulation.from_row(parameters)
    assert parameters.keys() <= vars(strategy).keys() | vars(simulation).keys()
    return prepare(strategy, simulation, curve, past or history())
