-- A case has each hour of its years once, and the hours settle to its totals.
-- The key is tested by the hours' count, span and sum, which needs no sort of the largest table.
with sums as (
    select
        case_id,
        year,
        weather_year,
        count(*) as hours,
        min(epoch_ms(ts_utc)) // 3600000 as first_hour,
        max(epoch_ms(ts_utc)) // 3600000 as last_hour,
        sum(epoch_ms(ts_utc) // 3600000) as hour_sum,
        sum(available_mw) as available_mwh,
        sum(revenue_eur) as revenue_eur,
        sum(abs(revenue_eur)) as turnover_eur,
        sum(price_eur_per_mwh * (discharge_mw - charge_mw)) as battery_revenue_eur,
        count(*) filter (intervals > 1) as split_hours,
        sum(charge_mw) as charged_mwh,
        sum(discharge_mw) as discharged_mwh,
        sum(stored_mwh) as stored_mwh,
        arg_max(stored_mwh, ts_utc) as final_mwh
    from {{ ref('fct_dispatch_hourly') }}
    group by all
)

select cases.case_id
from {{ ref('mart_plant_year') }} as cases
left join sums on cases.case_id = sums.case_id and cases.year = sums.year and cases.weather_year = sums.weather_year
where cases.keep_hours and (
    sums.hours = cases.hours
    and sums.split_hours = cases.split_hours
    and sums.last_hour - sums.first_hour + 1 = sums.hours
    and 2 * sums.hour_sum = (sums.first_hour + sums.last_hour) * sums.hours
    and abs(sums.available_mwh - cases.available_mwh) <= 1e-9 * (1 + cases.available_mwh)
    and abs(sums.revenue_eur - cases.revenue_eur) <= 1e-9 * sums.turnover_eur + 0.01
    -- These two do not follow from the hourly means of shorter intervals.
    and (
        cases.split_hours > 0
        or abs(sums.battery_revenue_eur - cases.battery_revenue_eur) <= 1e-9 * sums.turnover_eur + 0.01
        and abs(
            sums.charged_mwh * cases.charge_efficiency - sums.discharged_mwh / cases.discharge_efficiency
            - cases.self_discharge_per_h * (sums.stored_mwh - sums.final_mwh) - sums.final_mwh
        ) <= 1e-6 * sums.charged_mwh + 1e-3
    )
) is not true
