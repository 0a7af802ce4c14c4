select
    ts_utc,
    site,
    technology,
    value as capacity_factor,
    coverage,
    year,
    month
from {{ hourly_series('profile') }}
