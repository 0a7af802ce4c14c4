"""Seppälä and Syri's Equations 2 to 13 written out one by one, as an independent answer."""

import highspy


def literal_revenue(plant, price, available, fixed_mw=None, contract_price=0.0, share=0.0):
    """The optimal revenue with a fixed contract volume, or a share of generation, at `contract_price`."""
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.setOptionValue("mip_feasibility_tolerance", 1e-9)
    revenue, stored = 0, 0
    for t, (spot, output) in enumerate(zip(map(float, price), map(float, available), strict=True)):
        volume = 0.0 if fixed_mw is None else float(fixed_mw[t])
        sold, bought, charge, discharge = (highs.addVariable(0) for _ in range(4))
        curtailed, level = highs.addVariable(0, output), highs.addVariable(0, plant.battery_mwh)
        charging, selling = highs.addBinary(), highs.addBinary()
        highs.addConstr(sold - bought + charge - discharge + curtailed == output - volume)
        flow = charge * plant.charge_efficiency - discharge * (1 / plant.discharge_efficiency)
        highs.addConstr(level == stored * (1 - plant.self_discharge_per_h) + flow)
        highs.addConstr(charge <= charging * plant.battery_mw)
        highs.addConstr(discharge <= (1 - charging) * plant.battery_mw)
        highs.addConstr(sold <= selling * (plant.grid_mw - volume))
        highs.addConstr(bought <= (1 - selling) * (plant.grid_mw + volume))
        if plant.curtailment == "surplus_only":
            highs.addConstr(curtailed <= selling * output)
        revenue = revenue + spot * (sold - bought) + contract_price * volume
        revenue = revenue + share * (contract_price - spot) * (output - curtailed)
        stored = level
    highs.maximize(revenue)
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return highs.getObjectiveValue()
