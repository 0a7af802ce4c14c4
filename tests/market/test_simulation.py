import numpy as np
import pytest
from scipy.optimize import brentq, linprog

from gridworth.market.behaviour import Behaviour
from gridworth.market.fleet import PAPER_PRICES, Unit, build_fleet
from gridworth.market.settlement import mean_output_mw, settle
from gridworth.market.simulation import ONE_WAY_EFFICIENCY, simulate
from gridworth.market.zone import FuelPrices, Neighbour, ZoneYear
from support.markets import CAPACITY_MW, synthetic_zone

UNITS = [Unit("old", "lignite", 100, 0.4), Unit("new", "gas", 100, 0.5)]
# Equation 2 with Table 2, at 18 EUR/t.
LIGNITE = 3.96 / 0.4 + 3.3 + 18 / 0.4 * 0.3636
GAS = 21.96 / 0.5 + 1.46 + 18 / 0.5 * 0.2052


def small_zone(demand, wind=0.0, units=UNITS, fuel=None):
    demand = np.array(demand, dtype=float)
    fuel = fuel or FuelPrices.constant(PAPER_PRICES)
    return ZoneYear(demand, {"wind_onshore": np.full(len(demand), wind)}, build_fleet({}, units), fuel)


def setters(settled):
    return [settled.setters[index] for index in settled.setter]


def test_the_dearest_plant_needed_sets_the_price_and_a_shortage_clears_at_the_cap():
    clearing = simulate(small_zone([30, 120, 150, 200, 290], wind=50), None, price_cap=3000)
    settled = settle(clearing)
    assert clearing.price_eur_per_mwh == pytest.approx([0, LIGNITE, LIGNITE, GAS, 3000], abs=1e-4)
    assert setters(settled) == ["wind_onshore", "lignite", "lignite", "gas", "shortage"]
    assert settled.generation_mw["wind_onshore"] == pytest.approx([30, 50, 50, 50, 50])
    assert settled.generation_mw["gas"] == pytest.approx([0, 0, 0, 50, 100], abs=1e-4)
    assert settled.unserved_mw == pytest.approx([0, 0, 0, 0, 40], abs=1e-4)
    assert settled.co2_t == pytest.approx({"lignite": 370 / 0.4 * 0.3636, "gas": 150 / 0.5 * 0.2052})


def test_a_plant_that_bids_above_the_cap_does_not_run():
    settled = settle(simulate(small_zone([150, 500]), None, price_cap=40))
    assert settled.generation_mw["gas"] == pytest.approx([0, 0], abs=1e-4)
    assert settled.unserved_mw == pytest.approx([50, 400])


def test_a_dearer_co2_price_swaps_lignite_and_gas_from_the_hour_it_starts():
    prices = {name: np.full(2, price) for name, price in PAPER_PRICES.items()} | {
        "co2": np.array([18.0, 100])
    }
    zone = small_zone([50, 50, 50], fuel=FuelPrices(np.array([0, 2]), prices))
    assert setters(settle(simulate(zone, None))) == ["lignite", "lignite", "gas"]


def test_a_neighbour_sells_when_it_is_cheaper_and_buys_when_it_is_dearer():
    neighbour = Neighbour(np.array([10.0, 80, 40, 4000]), import_mw=40, export_mw=30)
    clearing = simulate(small_zone([120, 90, 110, 190]), None, [neighbour])
    settled = settle(clearing)
    assert clearing.price_eur_per_mwh == pytest.approx([LIGNITE, GAS, 40, 4000], abs=1e-4)
    assert settled.net_import_mw == pytest.approx([40, -30, 10, -10], abs=1e-4)
    assert setters(settled) == ["lignite", "gas", "interconnector", "interconnector"]
    assert not settled.unserved_mw.any()


def test_a_zone_without_plants_lives_on_its_wind():
    clearing = simulate(small_zone([10, 80], wind=50, units=[]), None)
    assert clearing.price_eur_per_mwh == pytest.approx([0, 4000], abs=1e-4)
    assert settle(clearing).unserved_mw == pytest.approx([0, 30])


def test_the_papers_prices_are_the_duals_of_an_economic_dispatch():
    random, hours = np.random.default_rng(1), 40
    kinds = random.choice(["gas", "hard_coal", "lignite", "oil", "nuclear"], 30)
    units = [
        Unit(str(i), kind, random.uniform(20, 200), random.uniform(0.3, 0.6)) for i, kind in enumerate(kinds)
    ]
    zone = small_zone(random.uniform(300, 2500, hours), wind=400, units=units)
    links = [Neighbour(random.uniform(5, 90, hours), *random.uniform(50, 300, 2)) for _ in range(3)]
    costs = [zone.fuel.cost(unit.technology, unit.efficiency).item() for unit in units]
    bounds = [(0, 400), *((0, u.capacity_mw) for u in units), *((-n.export_mw, n.import_mw) for n in links)]

    clearing = simulate(zone, None, links)
    net_import = settle(clearing).net_import_mw
    for t in range(hours):
        prices = [0, *costs, *(link.price_eur_per_mwh[t] for link in links)]
        best = linprog(prices, A_eq=np.ones((1, len(prices))), b_eq=[zone.demand_mw[t]], bounds=bounds)
        assert clearing.price_eur_per_mwh[t] == pytest.approx(best.eqlin.marginals[0], abs=1e-4)
        assert net_import[t] == pytest.approx(best.x[-3:].sum(), abs=1e-3)


def test_extended_prices_are_where_a_literal_sum_of_the_offers_meets_demand():
    zone = synthetic_zone(fleet=build_fleet(CAPACITY_MW | {"pumped_storage": 0, "battery": 0}))
    clearing = simulate(zone, Behaviour(availability=0.55, cycling=0.7))
    mw, low, high = (clearing.stack.each(field) for field in ("mw", "low", "high"))

    def excess(price, t):
        bid, period = price / clearing.markup_factor[t] if price > 0 else price, zone.period[t]
        stack = sum(
            np.interp(bid, [a, b], [0, size])
            for size, a, b in zip(mw, low[period], high[period], strict=True)
        )
        others = sum(np.interp(price, [a, b], [0, size]) for size, a, b in clearing.ramps[t])
        return stack * clearing.availability_factor[t] + others - zone.demand_mw[t] - clearing.export_mw

    hours = np.argsort(clearing.price_eur_per_mwh)[[*range(0, 672, 16), -1]]
    literal = [brentq(excess, -500, 4000, args=(t,)) for t in hours]
    assert clearing.price_eur_per_mwh[hours] == pytest.approx(literal, abs=1e-6)
    assert literal[0] < 0 < 100 < literal[-1]


@pytest.mark.parametrize("seed", range(12))
def test_every_hour_balances_and_every_limit_holds(seed):
    random = np.random.default_rng(seed)
    zone = synthetic_zone(seed, scale=random.uniform(0.4, 2), merchant_share={"solar": random.uniform()})
    links = [Neighbour(random.uniform(-20, 400, 672), 3000, 1000) for _ in range(seed % 3)]
    behaviour = Behaviour(
        availability=random.uniform(0.3, 0.9),
        negative_bid_eur_per_mwh=random.choice([0, 80]),
        scarcity_eur_per_mwh=random.choice([0, 4000]),
        cycling=random.uniform(0, 3),
        maintenance=3,
    )
    cap = random.choice([60, 4000])
    clearing = simulate(zone, behaviour, links, cap)
    settled = settle(clearing)

    supply = sum(settled.generation_mw.values()) + sum(clearing.storage_mw.values()) + settled.net_import_mw
    assert supply + settled.unserved_mw == pytest.approx(zone.demand_mw, abs=0.02)
    assert clearing.price_eur_per_mwh.max() <= cap
    assert (clearing.price_eur_per_mwh[settled.unserved_mw > 0] == cap).all()
    for name, mw in settled.generation_mw.items():
        assert (mw >= 0).all()
        assert (mw <= zone.weather_mw.get(name, CAPACITY_MW.get(name)) + 1e-3).all()
    for name, mean_mw in mean_output_mw(clearing).items():
        assert mean_mw == pytest.approx(settled.generation_mw[name].mean(), abs=1e-3)
    if links:
        assert (
            -1000 * len(links)
            <= settled.net_import_mw.min()
            <= settled.net_import_mw.max()
            <= 3000 * len(links)
        )
    for name, size_mwh in (("pumped_storage", 48_000), ("battery", 6_000)):
        output, efficiency = clearing.storage_mw[name], ONE_WAY_EFFICIENCY[name]
        level = -np.where(output > 0, output / efficiency, output * efficiency).cumsum()
        assert -1e-6 <= level.min() <= level.max() <= size_mwh + 1e-6
        assert np.abs(output).max() <= CAPACITY_MW[name] + 1e-6


def test_storage_earns_money_and_narrows_the_spread():
    without = synthetic_zone(fleet=build_fleet(CAPACITY_MW | {"pumped_storage": 0, "battery": 0}))
    clearing = simulate(synthetic_zone(), Behaviour())
    assert clearing.price_eur_per_mwh.std() < simulate(without, Behaviour()).price_eur_per_mwh.std()
    for output in clearing.storage_mw.values():
        assert output @ clearing.price_eur_per_mwh > 0


def test_merchant_renewables_stop_at_zero_where_supported_ones_bid_below_it():
    supported = simulate(synthetic_zone(scale=0.35), Behaviour())
    merchant = simulate(synthetic_zone(scale=0.35, merchant_share={"wind_onshore": 1}), Behaviour())
    negative = merchant.price_eur_per_mwh < 0
    assert 0 < negative.sum() < (supported.price_eur_per_mwh < 0).sum()
    assert not settle(merchant).generation_mw["wind_onshore"][negative].any()
