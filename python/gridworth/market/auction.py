"""The hourly uniform-price auction, solved exactly. Power is in MW, energy in MWh, prices in EUR/MWh.

The *stack* is a supply curve for each fuel period: `supply` at each of its `knots`, and straight between.
Each hour stretches it by an availability and a mark-up. *Ramps* are the few offers that change by the
hour. Each is (MW, low, high), and rises from nothing at the low price to its whole volume at the high one.
"""

import numpy as np
from numba import njit

from gridworth.arrays import Floats, Ints


@njit(cache=True, nogil=True, error_model="numpy", forceinline=True)
def _offered(price: float, ramps: Floats) -> float:
    total = 0.0
    for j in range(len(ramps)):
        total += ramps[j, 0] * min(max((price - ramps[j, 1]) / (ramps[j, 2] - ramps[j, 1]), 0.0), 1.0)
    return total


@njit(cache=True, nogil=True, error_model="numpy", forceinline=True)
def _crossing(
    demand: float, knots: Floats, supply: Floats, available: float, markup: float, ramps: Floats, guess: int
) -> tuple[float, int]:
    """The lowest price that meets demand, and the knot below it. Only positive bids are marked up.

    The search starts at the knot `guess`, and takes ever longer strides from there.
    """
    below, above, middle, stride = 0, len(knots) - 1, guess, 1
    while above - below > 1:
        if not below < middle < above:
            middle, stride = (below + above) // 2, len(knots)
        price = knots[middle] * (markup if knots[middle] > 0 else 1.0)
        if available * supply[middle] + _offered(price, ramps) < demand:
            below, middle = middle, middle + stride
        else:
            above, middle = middle, middle - stride
        stride *= 2
    low = knots[below] * (markup if knots[below] > 0 else 1.0)
    high = knots[above] * (markup if knots[above] > 0 else 1.0)
    if high <= low:
        return low, below
    origin, base = low, available * supply[below] - demand
    slope = available * (supply[above] - supply[below]) / (high - low)
    short = base + _offered(low, ramps)
    spare = base + slope * (high - low) + _offered(high, ramps)
    for j in range(len(ramps)):
        for end in range(1, 3):
            price = ramps[j, end]
            if low < price < high:
                excess = base + slope * (price - origin) + _offered(price, ramps)
                if excess < 0:
                    low, short = price, excess
                else:
                    high, spare = price, excess
    if short >= 0:
        return low, below
    return (high if spare < 0 else low + (high - low) * short / (short - spare)), below


@njit(cache=True, nogil=True, error_model="numpy")
def clear(
    demand: Floats,
    period: Ints,
    knots: Floats,
    supply: Floats,
    available: Floats,
    markup: Floats,
    ramps: Floats,
    stores: Floats,
    worth: Floats,
    swing: Floats,
    price_cap: float,
    prices: Floats,
    segments: Ints,
    outputs: Floats,
) -> None:
    """Fill in each hour's price, the stack's knot below the crossing, and each store's net output.

    `ramps` is hours x offers x 3. Its last offers, two for each store, are written here.
    A store is (MW, MWh, one-way efficiency) and starts empty. It values its energy at `worth`, up to
    `swing` less when full and more when empty, and runs at full power once the price is `swing` beyond
    that value and its losses. A buyer is a fixed demand together with an offer to do without it.
    """
    levels, own = np.zeros(len(stores)), ramps.shape[1] - 2 * len(stores)
    for t in range(len(demand)):
        offers, wanted = ramps[t], demand[t]
        for s in range(len(stores)):
            power, size, efficiency, j = stores[s, 0], stores[s, 1], stores[s, 2], own + 2 * s
            value = worth[t] + swing[t] * (1 - 2 * levels[s] / size)
            loss = abs(value) * (1 / efficiency - 1)
            buy = min(value - loss, price_cap)
            offers[j, 0] = min(power, (size - levels[s]) / efficiency)
            offers[j, 1], offers[j, 2] = buy - swing[t], buy
            sell = min(value + loss, price_cap)
            offers[j + 1, 0] = min(power, levels[s] * efficiency)
            offers[j + 1, 1], offers[j + 1, 2] = (
                min(sell, price_cap - swing[t]),
                min(sell + swing[t], price_cap),
            )
            wanted += offers[j, 0]
        guess = segments[t] if len(stores) else segments[t - 1]
        price, segments[t] = _crossing(
            wanted, knots[period[t]], supply[period[t]], available[t], markup[t], offers, guess
        )
        prices[t] = min(price, price_cap)
        for s in range(len(stores)):
            j = own + 2 * s
            output = outputs[t, s] = _offered(prices[t], offers[j : j + 2]) - offers[j, 0]
            drawn = output / stores[s, 2] if output > 0 else output * stores[s, 2]
            levels[s] = min(max(levels[s] - drawn, 0.0), stores[s, 1])
