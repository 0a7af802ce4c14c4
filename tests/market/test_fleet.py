import numpy as np
import pytest

from gridworth.market.fleet import THERMAL, Unit, efficiency_at, tranches, with_efficiencies
from gridworth.market.projection import weather_hours


@pytest.mark.parametrize(
    ("technology", "low", "mean", "high"),
    [
        ("gas", 25, 44, 60),
        ("hard_coal", 30, 40, 46),
        ("lignite", 30, 40, 46),
        ("oil", 25, 36, 43),
        ("nuclear", 30, 33, 35),
    ],
)
def test_efficiencies_follow_table_2(technology, low, mean, high):
    percent = 100 * efficiency_at(technology, np.linspace(0, 1, 2001))
    assert low < percent.min() < percent.max() < high
    assert percent.mean() == pytest.approx(mean, abs=0.05)


@pytest.mark.parametrize("technology", THERMAL)
def test_the_worst_plants_retire_first_and_new_ones_are_among_the_best(technology):
    before, fewer, more = (tranches(technology, mw, 1000.0) for mw in (1000.0, 500.0, 1400.0))
    assert [plants.mw.sum() for plants in (before, fewer, more)] == pytest.approx([1000, 500, 1400])
    assert fewer.best.max() == before.best.max()
    assert fewer.worst.min() == pytest.approx(efficiency_at(technology, np.array(0.5)))
    assert more.mw[more.worst >= before.worst.max()].sum() >= 400


def test_a_technology_that_is_new_to_the_zone_has_only_new_plants():
    plants = tranches("gas", 300.0, 0.0)
    assert plants.mw.sum() == 300
    assert plants.worst[plants.mw > 0].min() > 0.5


def test_a_unit_runs_from_its_commissioning_until_its_retirement():
    unit = Unit("a", "gas", 1, commissioned_year=2020, retired_year=2022)
    assert [unit.runs_in(year) for year in range(2019, 2023)] == [False, True, True, False]
    assert Unit("b", "gas", 1).runs_in(2100)


def test_units_without_an_efficiency_get_one_by_age():
    units = [
        Unit("old", "gas", 100, None, 1970),
        Unit("given", "gas", 100, 0.3, 2000),
        Unit("new", "gas", 100, None, 2020),
    ]
    efficiency = {unit.unit: unit.efficiency for unit in with_efficiencies(units)}
    assert efficiency["given"] == 0.3
    assert 0.25 < efficiency["old"] < 0.44 < efficiency["new"] < 0.6


def test_weather_keeps_its_dates_across_leap_years():
    march = 59 * 24
    assert (weather_hours(8760, 8760) == np.arange(8760)).all()
    assert weather_hours(8784, 8760)[[march - 1, march, march + 24, -1]].tolist() == [
        march - 1,
        march - 24,
        march,
        8759,
    ]
    assert weather_hours(8760, 8784)[[march - 1, march, -1]].tolist() == [march - 1, march + 24, 8783]
