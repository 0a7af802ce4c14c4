select
    case_id,
    year,
    sum(hours)::integer as hours,
    {% for index in ['lole_h', 'lole_d', 'eens_mwh', 'lole_with_resource_h'] %}
        sum({{ index }} order by month, hour) as {{ index }}{{ ',' if not loop.last }}
    {% endfor %}
from {{ ref('mart_adequacy_risk') }}
group by case_id, year
order by case_id, year
