select
    case_id,
    year,
    month,
    hour,
    hours,
    lole_h,
    lole_d,
    eens_mwh,
    lole_with_resource_h
from {{ case_output('eng_adequacy', 'risk') }}
order by case_id, year, month, hour
