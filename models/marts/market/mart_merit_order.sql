select
    * exclude (case_key),
    sum(offered_mw) over (
        partition by case_id, from_utc order by low_eur_per_mwh + high_eur_per_mwh, block
    ) as cumulative_mw
from {{ case_output('eng_market', 'blocks') }}
order by case_id, from_utc, cumulative_mw
