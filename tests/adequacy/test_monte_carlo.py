import numpy as np
import pytest

from gridworth.adequacy import (
    Battery,
    Hydro,
    Reservoir,
    Sampling,
    System,
    UndefinedCredit,
    Units,
    capacity_credit,
    simulate,
)
from gridworth.adequacy.chronology import run_battery
from gridworth.errors import InputError
from support.systems import gusts, rts79, small_system

INDICES = ("lole_h_per_year", "lole_d_per_year", "eens_mwh_per_year")
QUICK = Sampling(simulated_years=500)


def with_hydro():
    series = (np.full(1440, mw) for mw in (30.0, 200.0, 40.0))
    return small_system(hydro=Hydro(*series, Reservoir(reservoir_mwh=1e5)), years=2)


def within_three_errors(estimate, exact):
    return abs(estimate.mean - exact) <= 3 * estimate.standard_error < 0.25 * exact


@pytest.mark.parametrize("make", [rts79, small_system, with_hydro])
def test_it_agrees_with_the_table_within_three_standard_errors(make):
    system = make()
    result = simulate(system, Sampling(simulated_years=5000))
    for index in INDICES:
        assert within_three_errors(getattr(result, index), getattr(system, index)), index
    assert result.shortfall_d_per_year.mean > result.lole_d_per_year.mean


def test_frequency_and_length_of_one_units_outages_are_those_of_its_markov_chain():
    rate, repair_h, hours = 0.1, 20, 2400
    result = simulate(System.of(Units.of([100], rate, repair_h), np.full(hours, 50)), QUICK)
    fails_within_an_hour = rate * (1 - np.exp(-1 / (repair_h * (1 - rate))))
    shortfalls = rate + (hours - 1) * (1 - rate) * fails_within_an_hour
    assert within_three_errors(result.shortfalls_per_year, shortfalls)
    assert within_three_errors(result.shortfall_length_h, rate * hours / shortfalls)


def test_units_that_never_or_always_fail():
    system = System.of(Units.of([100, 500], [0, 1], 0), np.tile([100, 100, 130, 110.0], 12))
    result = simulate(system, Sampling(simulated_years=1))
    assert (result.years, result.longest_shortfall_h) == (30, 2)
    assert (result.lole_h_per_year.mean, result.lole_h_per_year.standard_error) == (24, 0)
    assert (result.eens_mwh_per_year.mean, result.shortfalls_per_year.mean) == (480, 12)


def test_no_shortfall_has_no_length():
    assert simulate(System.of(Units.of([100], 0), np.ones(24)), QUICK).shortfall_length_h is None


def test_the_seed_sets_the_result_and_the_standard_error_is_the_spread_between_seeds():
    def lole(seed):
        return simulate(small_system(), Sampling(simulated_years=100, seed=seed)).lole_h_per_year

    estimates = [lole(seed) for seed in range(40)]
    assert lole(0) == estimates[0] != estimates[1]
    spread = np.std([estimate.mean for estimate in estimates], ddof=1)
    assert np.mean([estimate.standard_error for estimate in estimates]) == pytest.approx(spread, rel=0.3)


def test_too_much_work_is_refused():
    system = System.of(Units.of(np.ones(2000), 0.1, 1), np.ones(8760))
    with pytest.raises(InputError, match="outages to draw"):
        simulate(system)


@pytest.mark.parametrize("seed", range(20))
def test_a_battery_never_creates_energy_and_skipping_hours_changes_nothing(seed):
    rng = np.random.default_rng(seed)
    margin_mw, extra_mw = rng.normal(rng.uniform(0, 150), 60, 500), rng.uniform(0, 30)
    power_mw, size_mwh, efficiency = rng.uniform([5, 1, 0.3], [80, 400, 1])
    ratings = extra_mw, power_mw, size_mwh, efficiency, 0.0
    short_h, charged, discharged, left = run_battery(
        margin_mw, np.flatnonzero(margin_mw < extra_mw), *ratings
    )
    assert discharged + left == pytest.approx(efficiency * charged)
    assert charged <= (margin_mw - extra_mw).clip(0, power_mw).sum() + 1e-9
    assert discharged <= (extra_mw - margin_mw).clip(0, power_mw).sum() + 1e-9
    assert 0 <= left <= size_mwh
    assert (short_h, charged, discharged, left) == run_battery(margin_mw, np.arange(500), *ratings)


def battery_credit(size_mwh, *resource, power_mw=60, system=None, sampling=QUICK):
    battery = Battery(battery_mw=power_mw, battery_mwh=size_mwh)
    return capacity_credit(system or small_system(), *resource, battery=battery, sampling=sampling)


def test_a_batterys_elcc_rises_with_its_energy_up_to_its_power():
    credits = [battery_credit(size_mwh) for size_mwh in (15, 60, 240, 1e6)]
    assert (np.diff([0] + [credit.elcc_mw for credit in credits]) > 0).all()
    assert credits[0].elcc_mw < 15
    assert 0 < credits[1].standard_error_mw < 0.1 * credits[1].elcc_mw
    assert credits[-1].capacity_credit == 1


def test_a_battery_carries_its_energy_over_the_length_of_the_peak():
    # 40 MW more in the four peak hours fits 160 MWh. Beyond that the last hour is lost every day.
    system = System.of(Units.of([100], 0.01, 1), np.tile([20.0] * 20 + [99.5] * 4, 30))
    assert battery_credit(160, power_mw=64, system=system).elcc_mw == pytest.approx(40, abs=64 / 32)


def test_a_battery_adds_to_the_credit_of_wind_and_to_its_rating():
    wind = 200, gusts(1440)
    alone, both = capacity_credit(small_system(), *wind), battery_credit(240, *wind)
    assert alone.elcc_mw < both.elcc_mw < alone.elcc_mw + 60
    assert (both.credited_mw, both.marginal_credit) == (260, None)


def test_a_battery_that_too_few_simulated_hours_depend_on_gets_a_message():
    with pytest.raises(UndefinedCredit, match="Raise simulated_years"):
        battery_credit(0.01, power_mw=0.01, sampling=Sampling(simulated_years=30))
