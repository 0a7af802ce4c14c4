{{ config(materialized='view') }}

select
    *,
    concat_ws(' ', price_curve, zone, site, technology, product, market, variable, height_m || ' m') as label,
    coalesce(technology = 'solar', false) or variable like '%_w_per_m2' as follows_sun
from {{ ref('stg_series') }}
