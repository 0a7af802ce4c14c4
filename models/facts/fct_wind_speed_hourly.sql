select
    ts_utc,
    site,
    height_m,
    value as wind_speed_m_per_s,
    coverage,
    year,
    month
from {{ hourly_series('weather') }}
where variable = 'wind_speed_m_per_s'
order by site, height_m, ts_utc
