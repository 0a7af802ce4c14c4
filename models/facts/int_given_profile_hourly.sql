select
    ts_utc,
    site,
    technology,
    greatest(value, 0) as capacity_factor,  -- a plant at rest draws a little power
    coverage,
    year,
    month
from {{ hourly_series('profile') }}
