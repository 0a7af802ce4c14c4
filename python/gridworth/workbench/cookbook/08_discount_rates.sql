-- What would each plant be worth at other discount rates?
-- The cash flows are nominal and after tax, so use nominal rates after tax.
select
    case_id,
    round(sum(free_cash_flow_eur / pow(1.05, project_year)) / 1e6, 1) as npv_at_5_percent_meur,
    round(sum(free_cash_flow_eur / pow(1.07, project_year)) / 1e6, 1) as npv_at_7_percent_meur,
    round(sum(free_cash_flow_eur / pow(1.09, project_year)) / 1e6, 1) as npv_at_9_percent_meur
from mart_cash_flow
group by case_id
order by npv_at_7_percent_meur desc, case_id asc
limit 20
