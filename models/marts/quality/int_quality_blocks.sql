{# The checks search these few rows first, and go back to the values only where a block is suspect. #}
select
    series_id,
    block,
    min(start_s) as start_s,
    max(end_s) as end_s,
    sum(end_s - start_s)::bigint as covered_s,
    min(value) as lowest,
    max(value) as highest
from {{ ref('int_quality_points') }}
group by series_id, block
