-- Does the battery earn its keep?
-- Its trading revenue in the simulated year, against its fixed O&M and an annuity on its first investment.
-- Cell replacement and tax are left out. For the whole answer, sweep `battery_mwh` from 0 and compare NPVs.
select
    case_id,
    round(battery_revenue_eur / battery_mwh) as revenue_eur_per_mwh_of_capacity,
    round(
        battery_fixed_om_eur_per_mwh + battery_capex_eur_per_mwh
        / if(real_wacc = 0, lifetime_years, (1 - pow(1 + real_wacc, -lifetime_years)) / real_wacc)
    ) as cost_eur_per_mwh_of_capacity,
    round(battery_cycles) as cycles
from mart_plant_case
where battery_mwh > 0
order by revenue_eur_per_mwh_of_capacity desc, case_id asc
limit 20
