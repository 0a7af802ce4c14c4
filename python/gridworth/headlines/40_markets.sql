-- Market prices in EUR/MWh (mart_market_year, mart_market_backtest)
select
    years.case_id,
    concat_ws('-', min(years.year), nullif(max(years.year), min(years.year))) as period,
    arg_min(years.mean_price_eur_per_mwh, years.year)::decimal(18, 1) as first_year_mean,
    arg_max(years.mean_price_eur_per_mwh, years.year)::decimal(18, 1) as last_year_mean,
    avg(scores.mae_eur_per_mwh)::decimal(18, 2) as backtest_mae,
    sum(years.shortage_hours)::bigint as shortage_hours_at_cap
from mart_market_year as years
left join mart_market_backtest as scores on years.case_id = scores.case_id and years.year = scores.year
group by years.case_id, years.scenario_row
order by years.scenario_row, years.case_id
