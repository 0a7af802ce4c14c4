select
    ts_utc,
    zone,
    value as price_eur_per_mwh,
    coverage,
    year,
    month
from {{ hourly_series('price') }}
order by zone, ts_utc
