select
    zone,
    year,
    technology,
    capacity_mw,
    file
from {{ capacity_claims() }}
where wins
order by zone, year, technology
