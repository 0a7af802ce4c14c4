with counts as (
    select
        case_id,
        count(*) filter (npv_eur < 0) / count(*) as loss_probability,
        count(irr) / count(*) as share_paths_with_irr
    from {{ ref('mart_hedge_path') }}
    group by all
)

select
    cases.case_id,
    figures.* exclude (case_id, case_key),
    counts.* exclude (case_id),
    best.futures_mw as best_futures_mw,
    best.npv_eur as best_npv_eur,
    best.npv_cvar_eur as best_npv_cvar_eur,
    cases.* exclude (case_id, wind_share)
from {{ ref('raw_hedges') }} as cases
inner join {{ case_output('eng_hedge', 'figures') }} as figures on cases.case_id = figures.case_id
inner join counts on cases.case_id = counts.case_id
left join {{ ref('mart_hedge_frontier') }} as best on cases.case_id = best.case_id and best.is_best
order by cases.scenario_row, cases.case_id
