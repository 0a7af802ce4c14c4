"""The compiled loops: draw a year, run the hourly rule on it, add it up (sections 5.2.2 to 5.2.5).

They share one file because Numba's cache does not notice a change in a function of another file.
A random number is a hash of the seed, path, year and hour, so it depends on no thread and no other draw.
Only one year of one path is in memory at a time.
"""

from typing import NamedTuple

import numpy as np
from numba import njit

from gridworth.arrays import Floats, Ints
from gridworth.hedge.inputs import Draws, Rule, Totals

# Nothing here allocates, and without reference counting (`_nrt`) it compiles and runs a quarter faster.
_OPTIONS = {"cache": True, "nogil": True, "error_model": "numpy", "_nrt": False}
_compiled = njit(**_OPTIONS, fastmath={"nnan", "nsz"})
_summing = njit(**_OPTIONS, fastmath={"nnan", "nsz", "reassoc"})

_PRICE_STREAM, _OUTPUT_STREAM = 0, 1
_TOTALS = len(Totals._fields)


class Year(NamedTuple):
    """The hours of one simulated year."""

    spot: Floats
    wind: Floats
    solar: Floats
    flow: Floats
    """Power into the battery; negative when it discharges."""
    stored: Floats


def empty_year() -> Year:
    return Year(*np.empty((len(Year._fields), 366 * 24)))


@njit("uint64(uint64, int64)", **_OPTIONS)
def splitmix64(state: np.uint64, index: int) -> np.uint64:
    """Output `index` of the SplitMix64 generator of Steele, Lea and Flood (2014)."""
    z = state + np.uint64(index + 1) * np.uint64(0x9E3779B97F4A7C15)
    z = (z ^ (z >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return z ^ (z >> np.uint64(31))


@_compiled
def _below(count: int, stream: np.uint64, index: int) -> np.int64:
    return (np.int64(splitmix64(stream, index) >> np.uint64(32)) * count) >> 32


@_compiled
def draw_year(draws: Draws, path: int, year: int, hours: Year) -> int:
    """Fill in the spot price and the output of the horizon's `year`. Returns its number of hours."""
    key = splitmix64(splitmix64(splitmix64(np.uint64(draws.seed), 0), path), draws.first_year + year)
    price_stream, output_stream = splitmix64(key, _PRICE_STREAM), splitmix64(key, _OUTPUT_STREAM)
    prices, outputs, level = draws.price_pools, draws.output_pools, draws.level[path, year]
    days = draws.year_start[year + 1] - draws.year_start[year]
    for day in range(days):
        today = draws.year_start[year] + day
        chosen = _below(prices.size[today], price_stream, day // draws.block_days)
        source, start = np.uint64(24 * prices.days[prices.first[today] + chosen]), np.uint64(24 * day)
        for hour in range(np.uint64(24)):
            hours.spot[start + hour] = level * draws.price_scale[source + hour]
        if draws.joint:
            for hour in range(np.uint64(24)):
                hours.wind[start + hour] = draws.wind_mw[source + hour]
                hours.solar[start + hour] = draws.solar_mw[source + hour]
        else:
            first, count = outputs.first[today], outputs.size[today]
            for hour in range(np.uint64(24)):
                chosen = _below(count, output_stream, np.int64(start + hour))
                source = np.uint64(24 * outputs.days[np.uint64(first + chosen)])
                hours.wind[start + hour] = draws.wind_mw[source + hour]
                hours.solar[start + hour] = draws.solar_mw[source + hour]
    return 24 * days


@_compiled
def run_battery(rule: Rule, year: int, hours: Year, count: int, stored: float) -> float:
    """Refill at or below the threshold price, and cover a deficit above it. Returns the energy left."""
    threshold = rule.threshold[year]
    per_stored, per_discharged = 1 / rule.charge_efficiency, 1 / rule.discharge_efficiency
    refill = rule.battery_mw * rule.charge_efficiency
    for hour in range(count):
        deficit = max(rule.futures_mw - (hours.wind[hour] + hours.solar[hour]), 0.0)
        dear = hours.spot[hour] > threshold
        wanted = -min(deficit, rule.battery_mw) * per_discharged if dear else refill
        after = min(max(stored + wanted, 0.0), rule.battery_mwh)
        hours.flow[hour] = (after - stored) * (rule.discharge_efficiency if dear else per_stored)
        hours.stored[hour] = stored = after
    return stored


@_summing
def _add_up(rule: Rule, year: int, hours: Year, count: int, totals: Floats) -> None:
    threshold = rule.threshold[year]
    futures_price, ppa_price = rule.futures_price[year], rule.ppa_price
    prices = squared_prices = below_ppa = above_futures = wind = solar = squared_output = output_eur = 0.0
    sold = sold_eur = a = a_eur = b = b_eur = charged = charged_eur = discharged = discharged_eur = 0.0
    for hour in range(count):
        spot, output = hours.spot[hour], hours.wind[hour] + hours.solar[hour]
        charge, discharge = max(hours.flow[hour], 0.0), max(-hours.flow[hour], 0.0)
        surplus, bought = max(output - rule.futures_mw, 0.0), max(rule.futures_mw - output - discharge, 0.0)
        support_a, support_b = (0.0, bought) if spot > threshold else (bought, 0.0)
        prices, squared_prices = prices + spot, squared_prices + spot * spot
        below_ppa += 1.0 if spot < ppa_price else 0.0
        above_futures += 1.0 if spot > futures_price else 0.0
        wind, solar = wind + hours.wind[hour], solar + hours.solar[hour]
        squared_output, output_eur = squared_output + output * output, output_eur + output * spot
        sold, sold_eur = sold + surplus, sold_eur + surplus * spot
        a, a_eur = a + support_a, a_eur + support_a * spot
        b, b_eur = b + support_b, b_eur + support_b * spot
        charged, charged_eur = charged + charge, charged_eur + charge * spot
        discharged, discharged_eur = discharged + discharge, discharged_eur + discharge * spot
    sums = (
        *(prices, squared_prices, below_ppa, above_futures, wind, solar, squared_output, output_eur),
        *(sold, sold_eur, a, a_eur, b, b_eur, charged, charged_eur, discharged, discharged_eur),
    )
    for item in range(_TOTALS):
        totals[item] = sums[item]


@_compiled
def _value_batteries(
    rule: Rule, year: int, hours: Year, count: int, volumes: Floats, stored: Floats, value: Floats
) -> None:
    """`run_battery` for many futures volumes side by side, adding up only its discounted earnings."""
    threshold, discount = rule.threshold[year], rule.discount[year]
    per_stored, per_discharged = 1 / rule.charge_efficiency, 1 / rule.discharge_efficiency
    refill, power, capacity = rule.battery_mw * rule.charge_efficiency, rule.battery_mw, rule.battery_mwh
    room = capacity  # no battery has more, so most cheap hours can be passed over
    for hour in range(count):
        if hours.spot[hour] > threshold:
            output = hours.wind[hour] + hours.solar[hour]
            price = discount * hours.spot[hour] * rule.discharge_efficiency
            for k in range(len(volumes)):
                taken = min(min(max(volumes[k] - output, 0.0), power) * per_discharged, stored[k])
                stored[k] -= taken
                value[k] += taken * price
            room = capacity
        elif room > 0:
            price = discount * hours.spot[hour] * per_stored
            for k in range(len(volumes)):
                added = min(refill, capacity - stored[k])
                stored[k] += added
                value[k] -= added * price
            room -= refill


@_compiled
def _run_paths(
    draws: Draws, rule: Rule, paths: Ints, hours: Year, lanes: Floats, totals: Floats, value: Floats
) -> None:
    volumes, levels = lanes[0], lanes[1]
    for path in paths:
        stored = rule.battery_mwh
        for k in range(len(levels)):
            levels[k] = stored
        for year in range(totals.shape[1]):
            count = draw_year(draws, path, year, hours)
            stored = run_battery(rule, year, hours, count, stored)
            _add_up(rule, year, hours, count, totals[path, year])
            if len(volumes) > 0 and rule.battery_mwh > 0:
                _value_batteries(rule, year, hours, count, volumes, levels, value[path])


def run_paths(draws: Draws, rule: Rule, paths: Ints, volumes: Floats, totals: Floats, value: Floats) -> None:
    """Fill in `totals[path, year]`, and add to `value[path]` what the battery earns at each of `volumes`."""
    _run_paths(draws, rule, paths, empty_year(), np.stack([volumes, np.empty_like(volumes)]), totals, value)
