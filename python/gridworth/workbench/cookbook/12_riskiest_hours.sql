-- How much of the risk of a shortage lies in the worst 24 hours?
-- The nearer to 100 %, the more a capacity credit rests on the weather of a few hours, and the more years it needs.
select
    case_id,
    round(100 * list_sum(max(lolp, 24)) / sum(lolp), 1) as risk_in_worst_24_hours_percent,
    arg_max(ts_utc, lolp) as worst_hour_utc,
    count(*) as hours
from fct_lolp_hourly
group by case_id
having sum(lolp) > 0
order by risk_in_worst_24_hours_percent desc, case_id asc
