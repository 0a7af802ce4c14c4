{{ config(materialized='ephemeral') }}

select
    *,
    concat_ws(' ', zone, site, technology, variable, height_m || ' m') as label,
    coalesce(technology = 'solar', false) or variable like '%_w_per_m2' as follows_sun
from {{ ref('stg_series') }}
