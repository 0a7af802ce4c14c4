with used as (
    select site from {{ ref('stg_series') }}
    union distinct
    select site from {{ ref('raw_sites') }}
)

select
    used.site,
    sites.* exclude (site),
    zones.country,
    coalesce(zones.market_timezone, 'UTC') as market_timezone
from used
left join {{ ref('raw_sites') }} as sites on used.site = sites.site
left join {{ ref('zones') }} as zones on sites.zone = zones.zone
where used.site is not null
order by used.site
