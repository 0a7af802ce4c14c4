import tracemalloc

import numpy as np
import pytest

from gridworth.errors import InputError
from gridworth.hedge import ForwardCurve, Simulation, kernel, simulate
from gridworth.hedge.history import month_of_day
from gridworth.hedge.sampling import price_level_factors
from support.hedges import CURVE, HOURS, YEARS, hedge, history

SAMPLERS = pytest.mark.parametrize("sampling", ["joint", "independent"])


def drawn_hours(**parameters):
    """The historical hour behind each simulated hour's price, and behind its output."""
    prepared = hedge(**parameters)
    numbers = np.arange(HOURS, dtype=float)
    draws = prepared.draws._replace(
        price_scale=numbers,
        output_mw=np.stack([numbers] * 2, axis=1),
        level=np.ones_like(prepared.draws.level),
    )
    hours = kernel.empty_year()
    kernel.draw_days(draws, 2, 1, 0, 366, hours)
    return hours.spot.astype(int), hours.wind.astype(int)


def test_the_generator_gives_the_reference_sequence_of_splitmix64():
    expected = [6457827717110365317, 3203168211198807973, 9817491932198370423]
    assert [kernel.splitmix64(1234567, index) for index in range(3)] == expected


def test_independent_draws_whole_days_of_prices_and_single_hours_of_output_from_the_same_month():
    price, output = drawn_hours(sampling="independent")
    for source in (price, output):
        assert (source % 24 == np.arange(8784) % 24).all()
        assert (month_of_day(YEARS)[source // 24] == month_of_day(range(2028, 2029)).repeat(24)).all()
    assert (np.diff(price.reshape(-1, 24)) == 1).all()
    assert (np.diff(output) == 1).mean() < 0.03
    assert (price == output).mean() < 0.03
    assert len(np.unique(output // 24)) == 731


def test_joint_draws_unbroken_blocks_of_the_same_season_with_prices_and_output_together():
    price, output = drawn_hours(block_days=10, season_days=5)
    assert (price == output).all()
    seams = np.flatnonzero(np.diff(price) % HOURS != 1) + 1
    assert len(seams) > 30
    assert (seams % 240 == 0).all()
    shift = (price - np.arange(8784)) // 24
    assert set(shift % 731) <= {(start + days) % 731 for start in (0, 365) for days in range(-5, 6)}
    assert (price < 8760).any() and (price >= 8760).any()


def test_joint_keeps_persistence_and_cannibalisation_and_independent_erases_them():
    past = history()

    def persistence(wind):
        return np.corrcoef(wind[:-24], wind[24:])[0, 1]

    capture = np.average(past.price, weights=past.wind) / past.price.mean()
    joint, independent = (hedge(sampling=s, wind_share=1, paths=200) for s in ("joint", "independent"))
    kept = np.mean([persistence(joint.hours(path).wind_output_mw) for path in range(20)])
    assert kept == pytest.approx(persistence(past.wind) * 13 / 14, abs=0.03)  # one day in 14 ends a block
    assert persistence(independent.hours(0).wind_output_mw) < 0.2 < 0.5 < persistence(past.wind)
    joint, independent = simulate(joint), simulate(independent)
    assert joint.metrics.capture_rate.mean() == pytest.approx(capture, abs=0.01)
    assert independent.metrics.capture_rate.mean() > capture + 0.15
    assert joint.npv_eur.std() > 2 * independent.npv_eur.std()


@SAMPLERS
def test_mean_price_and_output_meet_the_curve_and_the_wanted_output(sampling):
    metrics = simulate(hedge(sampling=sampling, paths=1000, mean_output_mw=7)).metrics
    spot = np.average(CURVE.spot, weights=[365, 366])
    for values, wanted in ((metrics.mean_price_eur_per_mwh, spot), (metrics.output_mw, 7)):
        assert abs(values.mean() - wanted) < 3 * values.std() / np.sqrt(len(values))


@pytest.mark.parametrize("persistence", [0, 0.6, 1])
def test_an_uncertain_level_keeps_its_mean_and_spreads_as_stated(persistence):
    terms = Simulation(paths=50_000, price_level_volatility=0.2, price_level_persistence=persistence)
    factors = price_level_factors(terms, range(2030, 2034))
    assert factors.mean(axis=0) == pytest.approx(1, abs=0.006)
    spread = 0.2 * np.sqrt(np.cumsum(persistence ** (2 * np.arange(4))))
    assert np.log(factors).std(axis=0) == pytest.approx(spread, rel=0.015)


def test_the_level_is_certain_by_default():
    assert (price_level_factors(Simulation(), range(2030, 2034)) == 1).all()


@SAMPLERS
def test_the_same_seed_gives_the_same_bits_on_any_number_of_threads(sampling):
    prepared = hedge(sampling=sampling, paths=130, price_level_volatility=0.1, frontier_points=5)
    one, *others = (simulate(prepared, threads) for threads in (1, 2, 7))
    for other in others:
        assert (other.npv_eur == one.npv_eur).all()
        assert other.frontier == one.frontier
        np.testing.assert_equal(vars(other.metrics), vars(one.metrics))


@SAMPLERS
def test_more_paths_keep_the_first_and_another_seed_shares_none(sampling):
    def npv(**parameters):
        return simulate(hedge(sampling=sampling, price_level_volatility=0.1, **parameters)).npv_eur

    assert (npv(paths=60)[:8] == npv(paths=8)).all()
    assert len({*npv(paths=60), *npv(paths=60, seed=1)}) == 120


@SAMPLERS
def test_cases_share_their_random_numbers(sampling):
    base, cheap, small = (
        simulate(hedge(sampling=sampling, paths=50, **changes)).npv_eur
        for changes in ({}, {"battery_cost_eur_per_mwh": 0}, {"battery_mwh": 5})
    )
    assert np.ptp(cheap - base) < 1e-6
    assert (small - base).std() < 0.1 * base.std()


def test_memory_does_not_grow_with_paths_times_hours():
    def peak(paths):
        tracemalloc.start()
        simulate(hedge(paths=paths, frontier_points=16), threads=1)
        size = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return size

    simulate(hedge())
    assert (peak(1100) - peak(100)) / 1000 < 2000  # one column of one path's hours has 140,000 bytes


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: history(price=np.ones(5000)), "price history must be one or more whole years.*5,000 hours"),
        (lambda: history(wind=np.append(np.nan, np.ones(HOURS - 1))), "wind history .* without gaps"),
        (lambda: hedge(past=history(price=np.ones(8760), price_years=range(2019, 2020))), "same years"),
        (lambda: hedge(past=history(solar=None)), "no solar profile"),
        (lambda: hedge(past=history(solar=np.zeros(HOURS))), "solar profile has no output"),
        (lambda: hedge(past=history(price=np.zeros(HOURS))), "mean price of 2019 is 0.00"),
        (lambda: hedge(ForwardCurve.of(2030, [50] * 20), paths=60_000), "at most 50,000 paths"),
        (lambda: ForwardCurve.of(2030, [50, np.nan]), "finite prices"),
        (lambda: hedge().hours(8), "no path 8"),
    ],
)
def test_unfit_input_is_refused(make, message):
    with pytest.raises(InputError, match=message):
        make()
