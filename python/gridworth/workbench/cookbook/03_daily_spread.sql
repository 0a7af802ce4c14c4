-- How wide is the daily spread that a two-hour battery could trade?
-- The day's two dearest hours less its two cheapest, on the market's clock. It ignores losses and the order of the
-- hours, so it is a guide to the trend; a `plants` case gives the revenue.
with days as (
    select
        prices.zone,
        year,
        list_avg(max(price_eur_per_mwh, 2)) - list_avg(min(price_eur_per_mwh, 2)) as spread
    from fct_price_hourly as prices
    inner join dim_zone on prices.zone = dim_zone.zone
    group by prices.zone, year, timezone(market_timezone, ts_utc)::date
    having count(*) >= 23
)

select
    zone,
    year,
    round(avg(spread), 1) as mean_spread_eur_per_mwh,
    count(*) as days
from days
group by zone, year
order by zone, year
