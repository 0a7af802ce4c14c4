select
    ts_utc,
    zone,
    technology,
    value as generation_mw,
    coverage,
    year,
    month
from {{ hourly_series('generation') }}
order by zone, technology, ts_utc
