import numpy as np
import pytest
from scipy.optimize import Bounds, LinearConstraint, milp

from gridworth.adequacy import Hydro, Reservoir, System, Units, capacity_credit, hydro
from gridworth.adequacy.hydro import objective, schedule_hydro
from gridworth.errors import InputError
from support.systems import daily_load, small_system

THERMAL_MW = 600


def river(hours, inflow_mw=50, **reservoir):
    """A flood in the second quarter."""
    flood = np.arange(hours) * 4 // hours == 1
    series = np.where(flood, 90.0, 30), np.where(flood, 190.0, 200), np.where(flood, 2.5, 1) * inflow_mw
    return Hydro(*series, Reservoir(**reservoir))


def schedule(water, demand_mw):
    return schedule_hydro(water, demand_mw, demand_mw - THERMAL_MW, np.zeros(len(demand_mw), int))


def literal_optimum(water, demand_mw):
    """Equations 3 to 9 with a binary for each hour."""
    store, flexible_mw = water.reservoir, water.capacity_mw - water.run_of_river_mw
    off, on = (
        objective(demand_mw - THERMAL_MW - mw, demand_mw) for mw in (water.run_of_river_mw, water.capacity_mw)
    )
    start = store.reservoir_start * store.reservoir_mwh
    low, high = np.full((len(off), 2), [store.reservoir_minimum * store.reservoir_mwh, store.reservoir_mwh]).T
    low[-1], high[-1] = (
        start * (1 - store.reservoir_end_tolerance),
        start * (1 + store.reservoir_end_tolerance),
    )
    unused = start + np.cumsum(water.inflow_mw)
    levels = LinearConstraint(np.tri(len(off)) * flexible_mw, unused - high, unused - low)
    result = milp(
        on - off, constraints=levels, integrality=1, bounds=Bounds(0, 1), options={"mip_rel_gap": 1e-9}
    )
    assert result.success
    return off.sum() + result.fun


@pytest.mark.parametrize("reservoir_mwh", [2_000, 4_000, 20_000])
@pytest.mark.parametrize("peak_mw", [750, 800, 950])
def test_the_gap_covers_the_distance_to_the_literal_milp(reservoir_mwh, peak_mw):
    demand_mw = daily_load(4, peak_mw)
    water = river(96, reservoir_mwh=reservoir_mwh, reservoir_end_tolerance=0.1)
    hydro_mw, gap = schedule(water, demand_mw)
    reached, best = (
        objective(demand_mw - THERMAL_MW - hydro_mw, demand_mw).sum(),
        literal_optimum(water, demand_mw),
    )
    assert (reached - best) / reached <= gap + 1e-9


@pytest.mark.parametrize("reservoir_mwh", [3e4, 3e5])
def test_a_whole_year_has_a_gap_too_small_for_a_note(reservoir_mwh):
    assert schedule(river(8760, reservoir_mwh=reservoir_mwh), daily_load(365, 850))[1] < 0.01


@pytest.mark.parametrize("seed", range(20))
def test_a_schedule_is_on_or_off_and_within_its_water(seed):
    rng = np.random.default_rng(seed)
    water = river(
        480,
        rng.choice([0, 20, 60, 400]),
        reservoir_mwh=10 ** rng.uniform(1.5, 5),
        reservoir_start=rng.choice([0.05, 0.5, 1]),
        reservoir_end_tolerance=rng.choice([0, 0.01]),
    )
    hydro_mw, gap = schedule(water, daily_load(20, rng.uniform(500, 1000), seed))
    assert ((hydro_mw == water.run_of_river_mw) | (hydro_mw == water.capacity_mw)).all()
    assert 0 <= gap <= 1

    store = water.reservoir
    level = start = store.reservoir_start * store.reservoir_mwh
    for gain in water.inflow_mw - (hydro_mw - water.run_of_river_mw):
        level = min(level + gain, store.reservoir_mwh)
        assert level >= store.reservoir_minimum * store.reservoir_mwh - 1e-3
    assert level >= (1 - store.reservoir_end_tolerance) * start - 1e-3


def test_scarce_water_goes_to_the_highest_loads_even_when_all_lack_more_than_it_gives():
    demand_mw = daily_load(10, 2000)
    water = Hydro(
        np.zeros(240), np.full(240, 100.0), np.full(240, 10.0), Reservoir(reservoir_end_tolerance=0)
    )
    hydro_mw, _ = schedule(water, demand_mw)
    assert set(np.flatnonzero(hydro_mw)) == set(np.argsort(demand_mw)[-24:])


def test_checking_every_hour_gives_the_same_schedule(monkeypatch):
    water, demand_mw = river(480, reservoir_mwh=3000), daily_load(20, 800)
    lazy = schedule(water, demand_mw)
    monkeypatch.setattr(hydro, "_MOST_ROUNDS", 0)
    assert schedule(water, demand_mw)[0].tolist() == lazy[0].tolist()


def test_a_solve_that_hits_its_limit_is_an_error_and_never_a_worse_schedule(monkeypatch):
    monkeypatch.setattr(hydro, "_MOST_PIVOTS", 0)
    with pytest.raises(InputError, match="did not finish"):
        schedule(river(480, reservoir_mwh=3000), daily_load(20, 800))


def test_hydro_with_water_to_spare_is_as_good_as_any_unit():
    plenty = Hydro(
        np.full(1440, 30.0), np.full(1440, 200.0), np.full(1440, 500.0), Reservoir(reservoir_mwh=1e4)
    )
    assert small_system(hydro=plenty).lole_h_per_year == pytest.approx(small_system().lole_h_per_year)


def test_less_water_is_more_risk_and_a_firm_unit_keeps_its_size():
    wet, dry = (small_system(hydro=river(1440, inflow, reservoir_mwh=1e5)) for inflow in (60, 15))
    assert small_system().lole_h_per_year < wet.lole_h_per_year < dry.lole_h_per_year
    assert capacity_credit(dry, 80).elcc_mw == pytest.approx(80, rel=1e-3)


def test_seasons_must_suit_the_hydro_units():
    with pytest.raises(InputError, match="reach 200 MW of hydro, but the hydro units add up to 50 MW"):
        System.of(
            Units.of([500, 50], technology=["gas", "hydro_reservoir"]), daily_load(4, 500), hydro=river(96)
        )
