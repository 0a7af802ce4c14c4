{{ config(materialized='view') }}

with points as (
    select
        series.series_id,
        series.quantity_id,
        series.is_contested,
        points.start_s,
        points.value,
        points.start_s + points.duration_s as end_s,
        -- DuckDB's // rounds towards zero, which is wrong before 1970.
        points.start_s - (points.start_s % 3600 + 3600) % 3600 as first_hour_s
    from {{ case_output('raw_files', 'points') }} as points
    inner join {{ ref('stg_series') }} as series
        on points.file = series.file and points.series_no = series.series_no
    where not (series.yields_last_value and points.start_s = series.open_from_s)
),

pieces as (
    select
        *,
        unnest(range(first_hour_s, end_s, 3600)) as hour_s
    from points
)

select
    series_id,
    quantity_id,
    is_contested,
    hour_s,
    value,
    greatest(start_s, hour_s) as start_s,
    least(end_s, hour_s + 3600) as end_s
from pieces
