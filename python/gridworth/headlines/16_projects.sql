-- Projects (mart_project_lcoe)
select
    case_id,
    (100 * real_wacc)::decimal(18, 2) as real_wacc_percent,
    lcoe_eur_per_mwh::decimal(18, 2) as lcoe_eur_per_mwh,
    market_value_eur_per_mwh::decimal(18, 2) as market_value_eur_per_mwh,
    margin_eur_per_mwh::decimal(18, 2) as margin_eur_per_mwh
from mart_project_lcoe
order by scenario_row, case_id
