select
    ts_utc,
    site,
    technology,
    value as capacity_factor,
    'given' as source,
    coverage,
    year,
    month
from {{ hourly_series('profile') }}
order by site, technology, ts_utc
