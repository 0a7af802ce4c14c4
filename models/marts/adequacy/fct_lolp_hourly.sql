select * exclude (case_key, units, default_rate_units, left_out_mw)
from {{ case_output('eng_adequacy', 'hours') }}
