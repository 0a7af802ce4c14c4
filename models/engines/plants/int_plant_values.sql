select * exclude (case_key)
from {{ case_output('eng_valuation', 'values') }}
