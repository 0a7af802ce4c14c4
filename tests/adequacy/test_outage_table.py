from fractions import Fraction
from itertools import product

import numpy as np
import pytest

from gridworth.adequacy import OutageTable, System, Units
from gridworth.errors import InputError
from support.systems import rts79, small_system


def enumerated(sizes, rates, load):
    """LOLP and expected shortfall over every combination of units, in exact arithmetic."""
    lolp = unserved = 0
    for running in product((0, 1), repeat=len(sizes)):
        chance = np.prod([1 - q if up else q for up, q in zip(running, rates, strict=True)])
        lack = Fraction(str(load)) - sum(Fraction(str(s)) * up for s, up in zip(sizes, running, strict=True))
        if lack > 0:
            lolp, unserved = lolp + chance, unserved + chance * float(lack)
    return lolp, unserved


def test_the_published_indices_of_the_rts():
    system = rts79()
    assert round(system.lole_h_per_year, 5) == 9.39418
    assert round(system.lole_d_per_year, 5) == 1.36886
    assert round(system.eens_mwh_per_year) == 1176
    assert round(rts79(1.1).lole_d_per_year, 5) == 6.68051
    assert round(rts79(0.84).lole_d_per_year, 5) == 0.04756


@pytest.mark.parametrize("digits", [0, 1, 2])
@pytest.mark.parametrize("seed", range(4))
def test_the_table_equals_an_enumeration_of_all_states(seed, digits):
    rng = np.random.default_rng(seed)
    sizes, rates = rng.uniform(1, 60, 6).round(digits), [0, 1, *rng.uniform(0, 0.4, 4)]
    on_an_edge = [sizes[0], (sizes[0] + sizes[2:4].sum()).round(digits)]
    loads = np.array([-5, 0, *on_an_edge, *rng.uniform(0, 1.2 * sizes.sum(), 6)])
    table = OutageTable.of(Units.of(sizes, rates))
    lolp, unserved = np.transpose([enumerated(sizes, rates, load) for load in loads])
    assert table.lolp(loads) == pytest.approx(lolp, abs=1e-14)
    assert table.unserved_mw(loads) == pytest.approx(unserved, abs=1e-11)


def test_load_is_lost_only_when_capacity_is_strictly_below_it():
    table = OutageTable.of(Units.of([3135], 0.1))
    assert 2850 * 1.1 > 3135
    assert table.lolp(np.array([2850 * 1.1, 3135.001])) == pytest.approx([0.1, 1])


def test_units_between_steps_keep_their_capacity_and_their_mean_outage():
    units = Units.of([5000, *np.full(1000, 0.4123)], 0.1)
    table = OutageTable.of(units)
    assert table.step_mw == 1
    assert table.installed_mw == pytest.approx(5412.3)
    assert table.probability @ table.outage_mw == pytest.approx(541.23)


@pytest.mark.parametrize("size_mw", [0.0123456, 12.3456, 1234567.8])
def test_the_step_suits_the_size_of_the_system(size_mw):
    table = OutageTable.of(Units.of([size_mw] * 3, 0.1))
    assert 2_000 <= len(table.probability) <= 250_010
    assert table.lolp(np.array([1.99, 2.01]) * size_mw) == pytest.approx([0.028, 0.271])


def test_yearly_figures_are_the_total_over_the_years():
    load_mw = np.tile([50.0] * 23 + [150.0], 4)
    system = System.of(Units.of([100, 100], 0.1), load_mw, years=2)
    assert system.lole_h_per_year == pytest.approx(2 * (23 * 0.01 + 0.19))
    assert system.lole_d_per_year == pytest.approx(2 * 0.19)
    assert system.eens_mwh_per_year == pytest.approx(2 * (23 * 0.5 + 0.18 * 50 + 0.01 * 150))


def test_a_missing_rate_or_repair_time_is_the_papers_for_the_technology():
    units = Units.of([1, 1, 1], [np.nan, 0.3, np.nan], [np.nan, np.nan, 5], ["nuclear", "gas", "hard_coal"])
    assert units.outage_rate.tolist() == [0.02, 0.3, 0.1]
    assert units.repair_h.tolist() == [168, 24, 5]


@pytest.mark.parametrize("rate", [-0.01, 1.01, 7.5, np.inf])
def test_an_outage_rate_outside_0_to_1_is_refused(rate):
    with pytest.raises(InputError, match=r"unit 2 has a forced outage rate of .* from 0 to 1"):
        Units.of([10, 10], [0.1, rate])


@pytest.mark.parametrize("target", [0.5, 2.1, 20])
def test_imports_are_scaled_to_the_least_that_meets_the_target(target):
    system = small_system()
    scale = system.import_scale_for(target)
    assert system.with_imports(scale).lole_h_per_year == pytest.approx(target, rel=0.01)
    assert system.with_imports(scale).lole_h_per_year <= target
    assert system.with_imports(scale - 1e-4).lole_h_per_year > target


def test_a_target_that_imports_cannot_set():
    assert small_system().import_scale_for(1000) == 0
    with pytest.raises(InputError, match="since they fail too"):
        small_system().import_scale_for(1e-4)
    with pytest.raises(InputError, match="there are none"):
        System.of(Units.of([100], 0.1), np.full(24, 50)).import_scale_for(1)
