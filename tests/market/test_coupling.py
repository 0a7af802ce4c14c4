"""Linked zones, against linear programmes in HiGHS and against the conditions of an equilibrium."""

from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest
from scipy.optimize import linprog

from gridworth.market.auction import clear
from gridworth.market.behaviour import Behaviour
from gridworth.market.fleet import PAPER_PRICES, Unit, build_fleet
from gridworth.market.region import Region, run_hours
from gridworth.market.settlement import settle
from gridworth.market.simulation import simulate, simulate_region
from gridworth.market.targets import daily_spread
from gridworth.market.zone import FuelPrices, ZoneYear
from support.markets import CAPACITY_MW, synthetic_zone

FUEL, CAP = FuelPrices.constant(PAPER_PRICES), 4000.0


def random_limits(random, count, mw):
    return random.uniform(0, mw, (count, count)) * (random.random((count, count)) < 0.6) * (1 - np.eye(count))


def dispatch(offers, demand, limits):
    """The cheapest way to meet each zone's demand from its (MW, price) offers. Shortage costs the cap."""
    links = list(permutations(range(len(demand)), 2))
    owned = [(z, mw, price) for z, own in enumerate(offers) for mw, price in [*own, (demand[z], CAP)]]
    balance = np.zeros((len(demand), len(owned) + len(links)))
    balance[[z for z, _, _ in owned], np.arange(len(owned))] = 1
    for column, (source, sink) in enumerate(links, len(owned)):
        balance[[source, sink], column] = -1, 1
    bounds = [(0, mw) for _, mw, _ in owned] + [(0, limits[link]) for link in links]
    costs = [price for _, _, price in owned] + [0] * len(links)
    return linprog(
        costs, A_eq=balance, b_eq=demand, bounds=bounds, method="highs", options={"presolve": False}
    )


@pytest.mark.parametrize("seed", range(10))
def test_prices_are_the_duals_of_a_linear_programme_on_any_network(seed):
    random, hours, count = np.random.default_rng(seed), 20, 2 + seed % 6
    fleets = [
        [
            Unit(str(i), kind, random.uniform(20, 200), random.uniform(0.3, 0.6))
            for i, kind in enumerate(random.choice(["gas", "hard_coal", "lignite", "oil"], 8))
        ]
        for _ in range(count)
    ]
    demand, wind = random.uniform(100, 1200, (count, hours)), random.uniform(0, 600, (count, hours))
    zones = [
        ZoneYear(demand[z], {"wind_onshore": wind[z]}, build_fleet({}, fleets[z]), FUEL) for z in range(count)
    ]
    limits = random_limits(random, count, 300)
    cleared = simulate_region(Region(tuple(zones), limits), None)
    plants = [[(u.capacity_mw, FUEL.cost(u.technology, u.efficiency).item()) for u in own] for own in fleets]
    unserved = sum(settle(clearing).unserved_mw for clearing in cleared)
    for t in range(hours):
        offers = [[(wind[z, t], 0), *plants[z]] for z in range(count)]
        best = dispatch(offers, demand[:, t], limits)
        prices = [clearing.price_eur_per_mwh[t] for clearing in cleared]
        assert prices == pytest.approx(best.eqlin.marginals, abs=1e-4)
        assert unserved[t] == pytest.approx(best.x[9 : 10 * count : 10].sum(), abs=0.02)


def test_sloping_bids_clear_as_a_linear_programme_of_thin_slices_of_them():
    no_stores = build_fleet(CAPACITY_MW | {"pumped_storage": 0, "battery": 0})
    zones = tuple(synthetic_zone(seed, 7, scale, fleet=no_stores) for seed, scale in enumerate((0.6, 1, 1.3)))
    limits = np.array([[0, 9000, 4000], [6000, 0, 8000], [4000, 8000, 0.0]])
    cleared, slices = (
        simulate_region(Region(zones, limits), Behaviour(link_share=1)),
        (np.arange(100) + 0.5) / 100,
    )
    for t in range(0, 168, 19):
        offers = []
        for c in cleared:
            period = c.zone.period[t]
            bids = np.array([c.stack.each(end)[period] for end in ("low", "high")])
            bids = np.where(bids > 0, bids * c.markup_factor[t], bids)
            blocks = [*zip(c.stack.each("mw") * c.availability_factor[t], *bids, strict=True), *c.ramps[t]]
            offers.append([(mw / 100, low + (high - low) * at) for mw, low, high in blocks for at in slices])
        best = dispatch(offers, [c.zone.demand_mw[t] + c.export_mw for c in cleared], limits)
        assert [c.price_eur_per_mwh[t] for c in cleared] == pytest.approx(best.eqlin.marginals, abs=0.3)


@pytest.mark.parametrize("seed", range(8))
def test_every_zone_balances_and_prices_differ_only_across_full_links(seed):
    random, count = np.random.default_rng(seed), 2 + seed
    weeks = np.repeat(random.choice([0, 3000, 7000, np.nan], 4), 168)
    zones = [synthetic_zone(seed + z, scale=random.uniform(0.3, 2)) for z in range(count)]
    zones[1] = replace(zones[1], nuclear_mw=weeks, fleet=build_fleet(CAPACITY_MW | {"battery": 0}))
    limits, cap = random_limits(random, count, 15_000), random.choice([90, 4000])
    cleared = simulate_region(Region(tuple(zones), limits), Behaviour(link_share=0.8), cap)
    price, flow = np.array([c.price_eur_per_mwh for c in cleared]), np.array([c.flow_mw for c in cleared])
    room = 0.8 * limits[:, :, None] - flow
    assert room.min() > -1e-6
    assert np.abs(room[price[:, None] < price[None, :] - 1e-9]).max() < 1e-6
    assert np.abs(flow + flow.transpose(1, 0, 2)).max() < 1e-6
    for clearing in cleared:
        settled = settle(clearing)
        supply = (
            sum(settled.generation_mw.values()) + sum(clearing.storage_mw.values()) + settled.net_import_mw
        )
        assert np.abs(supply + settled.unserved_mw - clearing.zone.demand_mw).max() < 0.05
    nuclear, known = settle(cleared[1]).generation_mw["nuclear"], np.isfinite(weeks)
    assert (nuclear[known] <= weeks[known] + 0.01).all()


@pytest.mark.parametrize("link_mw", [0, 10_000])
def test_a_neighbours_sun_and_reactors_move_the_price_through_a_link(link_mw):
    home, other = synthetic_zone(0), synthetic_zone(1)

    def price(neighbour):
        region = Region((home, neighbour), link_mw * (1 - np.eye(2)))
        return simulate_region(region, Behaviour())[0].price_eur_per_mwh

    sunnier = replace(other, weather_mw=other.weather_mw | {"solar": 2 * other.weather_mw["solar"]})
    at_noon = (price(sunnier) - price(other))[12::24].mean()
    in_outage = (price(replace(other, nuclear_mw=np.zeros(672))) - price(other)).mean()
    if link_mw:
        assert at_noon < -1 < 1 < in_outage
    else:
        assert (at_noon, in_outage) == pytest.approx((0, 0), abs=1e-6)


def test_a_growing_battery_fleet_flattens_the_day():
    def spread(mw):
        fleet = build_fleet(CAPACITY_MW | {"battery": mw}, battery_mwh=4 * mw)
        return daily_spread(simulate(synthetic_zone(fleet=fleet), Behaviour()).price_eur_per_mwh)

    spreads = [spread(mw) for mw in (0, 3000, 10_000, 30_000, 80_000)]
    assert spreads == sorted(spreads, reverse=True)
    assert spreads[-1] < 0.7 * spreads[0]


def test_a_short_peak_bears_a_whole_start_and_a_plateau_shares_one():
    assert run_hours(np.array([0, 1, 0, 0.5, 0.5, 0, 0.0]))[[1, 3, 4]].tolist() == [1, 1.5, 1.5]


@pytest.mark.parametrize("seed", range(20))
def test_demand_that_exactly_fills_some_plants_clears_at_the_dearest_of_them(seed):
    random = np.random.default_rng(seed)
    mw, efficiency = random.uniform(1, 3000, 30).round(1), np.linspace(0.6, 0.3, 30)
    units = [Unit(str(i), "gas", *pair) for i, pair in enumerate(zip(mw, efficiency, strict=True))]
    clearing = simulate(ZoneYear(mw.cumsum().round(1), {}, build_fleet({}, units), FUEL), None)
    assert clearing.price_eur_per_mwh == pytest.approx(FUEL.cost("gas", efficiency)[0], abs=1e-4)


def test_one_zone_clears_on_plain_arrays():
    knots, supply = np.array([[-1e6, 0, 100, 1e6]]), np.array([[0, 0, 50, 50.0]])
    demand, ones, price = np.array([10, 40, 60.0]), np.ones(3), np.zeros(3)
    offers = demand, np.zeros(3, int), knots, supply, ones, ones, np.zeros((3, 0, 3))
    clear(*offers, np.empty((0, 3)), ones, ones, 500, price, np.zeros(3, int), np.zeros((3, 0)))
    assert price == pytest.approx([20, 80, 500])
