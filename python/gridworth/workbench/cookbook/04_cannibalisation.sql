-- How fast do wind and solar lose value as their share grows?
-- A line through the complete months. A slope of -1 means that ten more points of market share take 0.1 off the
-- value factor. Seasons move both figures too, so read it as a description, not as a forecast.
select
    zone,
    technology,
    round(regr_slope(value_factor, market_share), 2) as slope,
    round(regr_r2(value_factor, market_share), 2) as r_squared,
    regr_count(value_factor, market_share) as months
from mart_market_value
where technology in ('wind_onshore', 'wind_offshore', 'solar') and is_complete and month is not null
group by zone, technology
having months >= 12
order by zone, technology
