select
    case_id,
    outage_mw,
    available_mw,
    probability,
    cumulative_probability
from {{ case_output('eng_adequacy', 'outages') }}
order by case_id, outage_mw
