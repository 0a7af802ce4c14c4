"""Six ELCCs over 18 years with 400 units, whose target is 1 s, and one LOLE against gen-adequacy."""

import time
from collections.abc import Callable
from statistics import median

import numpy as np
from gen_adequacy import Generator, SingleNodeSystem
from scipy.signal import lfilter
from scipy.special import ndtr

from gridworth.adequacy import System, Units, elcc_mw
from gridworth.arrays import Floats

YEARS, UNITS, TARGET_S = 18, 400, 1.0
WIND_MW = (5677, 7000, 10000, 15000, 20000, 30000)


def synthetic_system() -> tuple[Units, Floats, Floats]:
    """Units in whole MW, so that both tools have the same table; a load; a wind capacity factor."""
    rng, hour = np.random.default_rng(1), np.arange(YEARS * 8760)
    sizes = np.concatenate([[1600, 1500, 1200, 1000, 890, 890], rng.integers(5, 45, UNITS - 6)])
    weather = lfilter([0.2], [1, -0.98], rng.standard_normal((2, len(hour))))
    seasons, days = np.cos(2 * np.pi * hour / 8760), np.cos(2 * np.pi * (hour - 17) / 24)
    load_mw = 10_000 + 1800 * seasons + 700 * days + 500 * weather[0]
    return Units.of(sizes, rng.uniform(0.02, 0.1, UNITS)), load_mw, 0.9 * ndtr(weather[1]) ** 1.7


def timed(work: Callable[[], float | list[float]], repeats: int) -> tuple[float, Floats]:
    times = []
    for _ in range(repeats):
        started = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - started)
    return median(times), np.asarray(result)


def main() -> None:
    units, load_mw, wind = synthetic_system()

    def our_elccs() -> list[float]:
        system = System.of(units, load_mw, YEARS)
        return [elcc_mw(system, size * wind) for size in WIND_MW]

    def their_lole(loads_mw: Floats) -> float:
        pairs = zip(units.capacity_mw, units.outage_rate, strict=True)
        generators = [Generator(size, 1 - rate, unit_mtbf=1000) for size, rate in pairs]
        return SingleNodeSystem(generators, loads_mw, resolution=1).lole() / YEARS

    elcc_s, elccs = timed(our_elccs, 5)
    our_s, ours = timed(lambda: System.of(units, load_mw, YEARS).lole_h_per_year, 15)
    their_s, theirs = timed(lambda: their_lole(load_mw), 3)
    assert abs(ours / theirs - 1) < 1e-6, (ours, theirs)
    restored = their_lole(load_mw - WIND_MW[0] * wind + elccs[0])
    assert abs(restored / theirs - 1) < 1e-3, (restored, theirs)

    print(f"Synthetic system: {UNITS} units, {units.total_mw:,.0f} MW, {len(load_mw):,} hours")
    print(f"Six ELCCs, table included {elcc_s:7.3f} s  (target: under {TARGET_S:g} s)  {elccs.round(1)} MW")
    print(f"Table and LOLE, Gridworth {our_s:7.3f} s  {ours:.6f} h a year")
    print(f"The same, gen-adequacy    {their_s:7.3f} s  {theirs:.6f} h a year")
    print(f"Ratio                     {their_s / our_s:7.1f}")


if __name__ == "__main__":
    main()
