select
    plants.* replace (
        coalesce(best.battery_mwh, plants.battery_mwh) as battery_mwh,
        coalesce(best.battery_mw, plants.battery_mw) as battery_mw,
        coalesce(best.grid_mw, plants.grid_mw) as grid_mw
    ),
    sites.zone,
    sites.market_timezone
from {{ ref('raw_plants') }} as plants
inner join {{ ref('dim_site') }} as sites on plants.site = sites.site
left join {{ case_output('eng_sizing', 'trials') }} as best on plants.case_id = best.case_id and best.is_best
