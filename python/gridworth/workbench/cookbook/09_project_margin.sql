-- How far must a project's investment fall for it to break even?
-- The margin over the investment's part of the LCOE. A positive change is room to spare.
select
    case_id,
    round(100 * margin_eur_per_mwh / nullif(levelised_capex_eur_per_mwh, 0), 1) as break_even_capex_change_percent,
    round(lcoe_eur_per_mwh, 1) as lcoe_eur_per_mwh,
    round(market_value_eur_per_mwh, 1) as market_value_eur_per_mwh
from mart_project_lcoe
where margin_eur_per_mwh is not null
order by break_even_capex_change_percent desc, case_id asc
