{{ config(materialized='view') }}

select
    series_id,
    quantity_id,
    hour_s,
    start_s,
    end_s,
    value
from {{ ref('stg_intervals') }}
where not is_contested

union all

select
    series_id,
    quantity_id,
    hour_s,
    slice_start_s as start_s,
    if(wins_whole, end_s, slice_end_s) as end_s,
    value
from {{ ref('int_contested_intervals') }}
where series_id = winner_id and (slice_start_s = start_s or not wins_whole)
