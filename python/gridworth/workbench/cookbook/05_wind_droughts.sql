-- What was the longest wind drought at each site?
-- Consecutive hours below 10 % of the rating. In an unbroken run, the time less the row's number is constant.
with calm as (
    select
        site,
        ts_utc,
        ts_utc - to_hours(row_number() over (partition by site order by ts_utc)) as run
    from fct_profile_hourly
    where technology = 'wind' and capacity_factor < 0.1
)

select
    site,
    count(*) as hours,
    min(ts_utc) as start_utc
from calm
group by site, run
qualify row_number() over (partition by site order by hours desc, start_utc asc) = 1
order by hours desc, site asc
