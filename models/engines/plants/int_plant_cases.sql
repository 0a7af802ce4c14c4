select
    plants.*,
    sites.zone,
    sites.market_timezone
from {{ ref('raw_plants') }} as plants
inner join {{ ref('dim_site') }} as sites on plants.site = sites.site
