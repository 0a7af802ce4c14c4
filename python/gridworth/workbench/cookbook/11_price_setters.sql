-- Which technology sets the price in the last modelled year?
-- The share of the hours in which it would supply one more MW, and the mean price of those hours.
select
    case_id,
    price_setter,
    round(100 * count(*) / sum(count(*)) over (partition by case_id), 1) as hours_percent,
    round(avg(price_eur_per_mwh), 1) as mean_price_eur_per_mwh
from fct_model_price_hourly
where
    (case_id, year) in (
        select (case_id, max(year))
        from mart_market_year
        group by case_id
    )
group by case_id, price_setter
order by case_id asc, hours_percent desc, price_setter asc
