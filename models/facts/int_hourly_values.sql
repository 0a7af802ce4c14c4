{# Sums are exact, so that the mean does not depend on the order of the rows, nor a case's key on the build. #}
select
    quantity_id,
    hour_s,
    case
        when min(value) = max(value) then min(value)
        else sum(round(value * 1e9)::hugeint * (end_s - start_s)) / sum(end_s - start_s) / 1e9
    end as value,
    sum(end_s - start_s) / 3600 as coverage
from {{ ref('int_intervals') }}
group by all
