{% set metrics = [
    'output_mw', 'production_volatility', 'mean_price_eur_per_mwh', 'price_volatility', 'share_hours_below_ppa',
    'share_hours_above_futures', 'capture_rate', 'deficit_mw', 'share_deficit_support_a', 'share_deficit_support_b',
    'share_deficit_battery', 'capture_factor_support_a', 'capture_factor_support_b', 'capture_factor_charging',
    'avoided_cost_factor'
] %}

with counts as (
    select
        case_id,
        count(*) filter (npv_eur < 0) / count(*) as loss_probability,
        count(irr) / count(*) as share_paths_with_irr
    from {{ ref('mart_hedge_path') }}
    group by all
),

means as (
    select
        case_id,
        {% for name in metrics %}
            max(mean) filter (metric = '{{ name }}') as {{ name }},
        {% endfor %}
        max(p5) filter (metric = 'break_even_ppa_price_eur_per_mwh') as break_even_ppa_price_p5_eur_per_mwh
    from {{ ref('mart_hedge_metric') }}
    group by all
)

select
    cases.case_id,
    figures.* exclude (case_id, case_key),
    counts.* exclude (case_id),
    best.futures_mw as best_futures_mw,
    best.npv_eur as best_npv_eur,
    best.npv_cvar_eur as best_npv_cvar_eur,
    means.* exclude (case_id),
    cases.* exclude (case_id, wind_share)
from {{ ref('raw_hedges') }} as cases
inner join {{ case_output('eng_hedge', 'figures') }} as figures on cases.case_id = figures.case_id
inner join counts on cases.case_id = counts.case_id
inner join means on cases.case_id = means.case_id
left join {{ ref('mart_hedge_frontier') }} as best on cases.case_id = best.case_id and best.is_best
order by cases.scenario_row, cases.case_id
