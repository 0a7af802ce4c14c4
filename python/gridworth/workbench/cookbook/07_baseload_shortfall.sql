-- What does it cost to cover a baseload contract when the plant falls short?
-- A plant tends to fall short when the whole fleet does, so it often buys above the mean price.
with hours as (
    select
        case_id,
        price_eur_per_mwh,
        greatest(contract_mw - export_mw, 0) as short_mw
    from fct_dispatch_hourly
)

select
    hours.case_id,
    round(sum(short_mw) / dispatched_years) as bought_mwh_per_year,
    round(sum(short_mw * price_eur_per_mwh) / sum(short_mw), 1) as paid_eur_per_mwh,
    round(avg(price_eur_per_mwh), 1) as mean_price_eur_per_mwh
from hours
inner join mart_plant_case as cases on hours.case_id = cases.case_id
where contract in ('baseload', 'monthly_baseload')
group by hours.case_id, dispatched_years
having sum(short_mw) > 0
order by paid_eur_per_mwh desc, hours.case_id asc
limit 20
