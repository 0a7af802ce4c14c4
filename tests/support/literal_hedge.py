"""The hedge in plain Python, one hour and one euro at a time, as the thesis's chapter 5 words it."""

import calendar
from collections import Counter
from statistics import fmean, pstdev


def one_hour(strategy, futures_price, spot, output, stored):
    """The hour's trades in MWh, and the energy stored after it."""
    trades = dict.fromkeys(("surplus", "support_a", "support_b", "charge", "discharge"), 0.0)
    deficit = strategy.futures_mw - output
    if deficit < 0:
        trades["surplus"] = -deficit
    if spot <= futures_price + strategy.opportunity_cost_eur_per_mwh:
        if deficit > 0:
            trades["support_a"] = deficit
        room = strategy.battery_mwh - stored
        trades["charge"] = min(strategy.battery_mw, room / strategy.charge_efficiency)
        stored += trades["charge"] * strategy.charge_efficiency
    elif deficit > 0:
        trades["discharge"] = min(deficit, strategy.battery_mw, stored * strategy.discharge_efficiency)
        trades["support_b"] = deficit - trades["discharge"]
        stored -= trades["discharge"] / strategy.discharge_efficiency
    return trades, stored


def literal_path(strategy, curve, spots, winds, solars, mean_ppa_price):
    """The hours, yearly net cash flows, NPV and metrics of one path of prices and output."""
    thesis, years = strategy.convention == "thesis", len(curve.future)
    flows, energy, value, hours = [0.0] * (years + 1), Counter(), Counter(), []
    stored, above = strategy.battery_mwh, 0
    flows[0] -= strategy.battery_mwh * strategy.battery_cost_eur_per_mwh
    flows[years] += strategy.battery_residual_share * strategy.battery_mwh * strategy.battery_cost_eur_per_mwh
    for n in range(years):
        future, epad = (price[n] * (1 + strategy.risk_premium) for price in (curve.future, curve.epad))
        length = 8784 if calendar.isleap(curve.first_year + n) else 8760
        margin = length * (strategy.future_margin * future + strategy.epad_margin * abs(epad))
        margin *= 1 if thesis else strategy.futures_mw
        flows[n] -= margin
        flows[n + 1] += margin
        for hour in range(len(hours), len(hours) + length):
            spot, wind, solar = spots[hour], winds[hour], solars[hour]
            trades, stored = one_hour(strategy, future + epad, spot, wind + solar, stored)
            hours.append(trades | {"stored": stored})
            wind_price, solar_price = strategy.wind_price_eur_per_mwh, strategy.solar_price_eur_per_mwh
            if thesis:
                wind_price = solar_price = solar_price + strategy.wind_share * (wind_price - solar_price)
            # As the money really moves: everything physical at spot, and the futures settled against spot.
            flows[n + 1] += spot * (wind + solar + trades["discharge"] - trades["charge"])
            flows[n + 1] += strategy.futures_mw * (future + epad - spot)
            flows[n + 1] -= wind * wind_price + solar * solar_price
            above += spot > future + epad
            for name, amount in (trades | {"output": wind + solar}).items():
                energy[name] += amount
                value[name] += amount * spot

    outputs, price = [wind + solar for wind, solar in zip(winds, solars, strict=True)], fmean(spots)
    deficit = sum(max(strategy.futures_mw - output, 0) for output in outputs)
    factor = {name: value[name] / mwh / price if mwh > 0 else float("nan") for name, mwh in energy.items()}
    metrics = {
        "output_mw": fmean(outputs),
        "production_volatility": pstdev(outputs) / fmean(outputs),
        "mean_price_eur_per_mwh": price,
        "price_volatility": pstdev(spots) / price,
        "share_hours_below_ppa": fmean(spot < mean_ppa_price for spot in spots),
        "share_hours_above_futures": above / len(spots),
        "capture_rate": factor["output"],
        "deficit_mw": deficit / len(spots),
        "share_deficit_support_a": energy["support_a"] / deficit,
        "share_deficit_support_b": energy["support_b"] / deficit,
        "share_deficit_battery": energy["discharge"] / deficit,
        "capture_factor_support_a": factor["support_a"],
        "capture_factor_support_b": factor["support_b"],
        "capture_factor_charging": factor["charge"],
        "avoided_cost_factor": factor["discharge"],
    }
    npv = sum(flow / (1 + strategy.discount_rate) ** (n + thesis) for n, flow in enumerate(flows))
    return hours, flows, npv, metrics
