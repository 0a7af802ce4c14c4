select * exclude (case_key, filled_hours)
from {{ case_output('eng_hedge', 'paths') }}
order by case_id, path
