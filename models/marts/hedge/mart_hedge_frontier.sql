select
    points.case_id,
    points.futures_mw,
    points.futures_mw / cases.mean_output_mw as hedge_ratio,
    points.* exclude (case_id, case_key, filled_hours, futures_mw, is_efficient, is_best),
    points.is_efficient,
    points.is_best,
    points.futures_mw = cases.futures_mw as is_case_volume
from {{ case_output('eng_hedge', 'frontier') }} as points
inner join {{ ref('raw_hedges') }} as cases on points.case_id = cases.case_id
order by points.case_id, points.futures_mw
