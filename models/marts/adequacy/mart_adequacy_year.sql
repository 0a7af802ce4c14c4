select
    case_id,
    year,
    sum(hours)::integer as hours,
    sum(lole_h order by month, hour) as lole_h,
    sum(lole_d order by month, hour) as lole_d,
    sum(eens_mwh order by month, hour) as eens_mwh,
    sum(lole_with_resource_h order by month, hour) as lole_with_resource_h
from {{ ref('mart_adequacy_risk') }}
group by case_id, year
order by case_id, year
