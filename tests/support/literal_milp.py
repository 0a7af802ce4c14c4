"""Seppälä and Syri's Equations 2 to 13 written out one by one, with our options, as an independent answer."""

import math

import highspy


def _premium(contract, spot):
    """What the contract pays above spot for a MWh of delivered generation."""
    if contract.contract in ("spot", "baseload") or (spot < 0 and not contract.paid_at_negative_prices):
        return 0.0
    difference = contract.contract_price_eur_per_mwh - spot
    return contract.contract_share * (max(difference, 0.0) if contract.contract == "floor" else difference)


def literal_dispatch(
    plant, contract, price, wind, step_h, *, initial_mwh=0.0, budget_mwh=math.inf, levels=()
):
    """The optimal revenue less wear. `levels` fixes the energy stored after the first steps."""
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.setOptionValue("mip_feasibility_tolerance", 1e-9)
    volume = float(contract.contract_mw) if contract.contract == "baseload" else 0.0
    revenue, stored, drawn = 0, float(initial_mwh), 0
    for t in range(len(price)):
        spot, output, hours = float(price[t]), float(plant.wind_mw * wind[t]), float(step_h[t])
        sold, bought, charge, discharge = (highs.addVariable(0) for _ in range(4))
        curtailed, level = highs.addVariable(0, output), highs.addVariable(0, plant.battery_mwh)
        charging, selling = highs.addBinary(), highs.addBinary()
        highs.addConstr(sold - bought + charge - discharge + curtailed == output - volume)
        flow = charge * plant.charge_efficiency - discharge * (1 / plant.discharge_efficiency)
        highs.addConstr(level == stored * (1 - plant.self_discharge_per_h) ** hours + hours * flow)
        highs.addConstr(charge <= charging * plant.battery_mw)
        highs.addConstr(discharge <= (1 - charging) * plant.battery_mw)
        highs.addConstr(sold <= selling * (plant.grid_mw - volume))
        highs.addConstr(bought <= (1 - selling) * (plant.grid_mw + volume))
        if plant.curtailment == "surplus_only":
            highs.addConstr(curtailed <= selling * output)
        if t < len(levels):
            highs.addConstr(level >= float(levels[t]) - 1e-7)
            highs.addConstr(level <= float(levels[t]) + 1e-7)
        contracted = contract.contract_price_eur_per_mwh * volume + _premium(contract, spot) * (
            output - curtailed
        )
        revenue = revenue + hours * (
            spot * (sold - bought) + contracted - plant.battery_wear_eur_per_mwh * discharge
        )
        stored, drawn = level, drawn + discharge * (hours / plant.discharge_efficiency)
    if budget_mwh < math.inf:
        highs.addConstr(drawn <= float(budget_mwh))
    highs.maximize(revenue)
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return highs.getObjectiveValue()
