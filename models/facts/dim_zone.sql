with used as (
    select zone from {{ ref('stg_series') }}
    union distinct
    select zone from {{ ref('raw_sites') }}
    union distinct
    select zone from {{ ref('dim_unit') }}
    union distinct
    select zone from {{ ref('fct_capacity_yearly') }}
    union distinct
    select zone from {{ ref('zones') }}
)

select
    used.zone,
    zones.country,
    coalesce(zones.name, used.zone) as name,
    coalesce(zones.market_timezone, 'UTC') as market_timezone,
    coalesce(zones.local_timezone, 'UTC') as local_timezone,
    zones.zone is not null as is_known
from used
left join {{ ref('zones') }} as zones on used.zone = zones.zone
where used.zone is not null
order by used.zone
