with hourly as (
    select
        case_id,
        year,
        count(*) as hours,
        avg(price_eur_per_mwh) as mean_price_eur_per_mwh,
        stddev_pop(price_eur_per_mwh) as price_std_eur_per_mwh,
        min(price_eur_per_mwh) as min_price_eur_per_mwh,
        max(price_eur_per_mwh) as max_price_eur_per_mwh,
        count(*) filter (price_eur_per_mwh < 0) as negative_hours,
        count(*) filter (unserved_mw > 0) as shortage_hours,
        sum(unserved_mw) as unserved_mwh,
        sum(demand_mw) as demand_mwh,
        sum(net_import_mw) as net_import_mwh
    from {{ ref('fct_model_price_hourly') }}
    group by all
),

supply as (
    select
        plants.case_id,
        plants.year,
        sum(plants.generation_mwh) as generation_mwh,
        sum(plants.generation_mwh * coalesce(technologies.is_renewable, false)::integer) as renewable_mwh,
        sum(plants.curtailed_mwh) as curtailed_mwh,
        sum(plants.charged_mwh) as charged_mwh,
        sum(plants.co2_t) as co2_t
    from {{ ref('mart_market_technology') }} as plants
    left join {{ ref('dim_technology') }} as technologies on plants.technology = technologies.technology
    group by all
)

select
    hourly.*,
    supply.* exclude (case_id, year, renewable_mwh),
    supply.renewable_mwh / hourly.demand_mwh as renewable_share,
    years.* exclude (case_id, case_key, year),
    cases.* exclude (case_id)
from hourly
left join supply on hourly.case_id = supply.case_id and hourly.year = supply.year
inner join {{ case_output('eng_market', 'years') }} as years
    on hourly.case_id = years.case_id and hourly.year = years.year
inner join {{ ref('raw_markets') }} as cases on hourly.case_id = cases.case_id
order by cases.scenario_row, hourly.case_id, hourly.year
