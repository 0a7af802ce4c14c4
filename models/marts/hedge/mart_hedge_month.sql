select * exclude (case_key, filled_hours)
from {{ case_output('eng_hedge', 'months') }}
order by case_id, month
