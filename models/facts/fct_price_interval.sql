select
    {{ from_epoch('intervals.start_s') }} as ts_utc,
    series.zone,
    intervals.value as price_eur_per_mwh,
    series.file,
    (intervals.end_s - intervals.start_s) / 60 as duration_min
from {{ ref('int_intervals') }} as intervals
inner join {{ ref('stg_series') }} as series on intervals.series_id = series.series_id
where series.kind = 'price'
order by series.zone, ts_utc
