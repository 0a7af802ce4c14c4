select
    zone,
    unit,
    technology,
    capacity_mw,
    efficiency,
    forced_outage_rate,
    repair_h,
    commissioned_year,
    retired_year,
    file
from {{ unit_claims() }}
where wins
order by zone, unit
