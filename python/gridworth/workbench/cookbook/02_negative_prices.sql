-- How often are prices negative?
-- Years follow each zone's market calendar. Those with less than 8,600 priced hours are left out.
select
    zone,
    year,
    count(*) filter (price_eur_per_mwh < 0) as negative_hours,
    round(min(price_eur_per_mwh), 1) as lowest_eur_per_mwh,
    round(avg(price_eur_per_mwh), 1) as mean_eur_per_mwh
from fct_price_hourly
group by zone, year
having count(*) >= 8600
order by zone, year
