"""One hybrid plant-year on one thread, against PyPSA with HiGHS. The target is 10 times faster."""

import time
from collections.abc import Callable
from statistics import median

from pypsa_plant import HYBRID, pypsa_revenue, synthetic_year

from gridworth.dispatch import dispatch

TARGET = 10


def seconds(solve: Callable[[], object], repeats: int) -> float:
    times = []
    for _ in range(repeats):
        started = time.perf_counter()
        solve()
        times.append(time.perf_counter() - started)
    return median(times)


def main() -> None:
    price, wind, solar = synthetic_year()

    # Without negative prices the two solve the same problem. This also warms both up.
    positive = price.clip(0.01)
    ours, theirs = dispatch(HYBRID, positive, wind, solar), pypsa_revenue(HYBRID, positive, wind, solar)
    assert abs(ours.revenue_eur / theirs - 1) < 1e-7, (ours.revenue_eur, theirs)

    ours, theirs = dispatch(HYBRID, price, wind, solar), pypsa_revenue(HYBRID, price, wind, solar)
    assert 0 <= 1 - ours.revenue_eur / theirs < 1e-3, (ours.revenue_eur, theirs)
    assert not (ours.charge_mw * ours.discharge_mw).any()

    our_s = seconds(lambda: dispatch(HYBRID, price, wind, solar), 15)
    their_s = seconds(lambda: pypsa_revenue(HYBRID, price, wind, solar), 3)
    print(f"Synthetic year: {len(price)} hours, {(price < 0).sum()} of them at negative prices")
    print(f"Gridworth {our_s:7.3f} s  {ours.revenue_eur:,.0f} EUR, proven gap {ours.optimality_gap:.1e}")
    print(f"PyPSA     {their_s:7.3f} s  {theirs:,.0f} EUR, free to charge and discharge at once")
    print(f"Ratio     {their_s / our_s:7.1f}    (target: at least {TARGET})")


if __name__ == "__main__":
    main()
