select
    * exclude (case_key, filled_hours),
    std / nullif(abs(mean), 0) as relative_std
from {{ case_output('eng_hedge', 'metrics') }}
order by case_id, metric
