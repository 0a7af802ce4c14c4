-- How likely is each hedge to clear a hurdle of 5 MEUR?
-- Every simulated path is a row, so any risk measure is an aggregate.
select
    case_id,
    round(100 * avg((npv_eur >= 5e6)::int), 1) as chance_percent,
    round(quantile_cont(npv_eur, 0.01) / 1e6, 2) as npv_p1_meur,
    count(*) as paths
from mart_hedge_path
group by case_id
order by chance_percent desc, npv_p1_meur desc, case_id asc
