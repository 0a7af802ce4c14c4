-- Which plant and contract are worth most at each site?
-- `qualify` keeps the best row of each site. A negative NPV means that even the best case does not earn its WACC.
select
    site,
    round(npv_eur / 1e6, 1) as npv_meur,
    round(100 * irr, 1) as irr_percent,
    round(100 * wacc, 1) as wacc_percent,
    case_id
from mart_plant_case
qualify row_number() over (partition by site order by npv_eur desc, case_id asc) = 1
order by npv_eur desc
