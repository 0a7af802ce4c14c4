{{ config(materialized='view') }}

{# Not stg_intervals: cutting at the hours is most of the time that it takes to scan. #}
select
    series.series_id,
    points.start_s,
    points.start_s + points.duration_s as end_s,
    floor(points.start_s / 21600)::bigint as block,
    points.value
from {{ case_output('raw_files', 'points') }} as points
inner join {{ ref('stg_series') }} as series
    on points.file = series.file and points.series_no = series.series_no
