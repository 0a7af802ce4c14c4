select
    ts_utc,
    zone,
    value as load_mw,
    coverage,
    year,
    month
from {{ hourly_series('load') }}
order by zone, ts_utc
