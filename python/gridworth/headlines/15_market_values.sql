-- Market value of wind and solar in the last whole year (mart_market_value)
select
    zone,
    technology,
    year,
    market_value_eur_per_mwh::decimal(18, 1) as market_value_eur_per_mwh,
    value_factor::decimal(18, 2) as value_factor,
    (100 * market_share)::decimal(18, 1) as market_share_percent
from mart_market_value
where month is null and is_complete and technology in ('wind_onshore', 'wind_offshore', 'solar')
qualify year = max(year) over (partition by zone, technology)
order by zone, technology
