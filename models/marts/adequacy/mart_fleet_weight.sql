select
    weights.fleet,
    weights.technology,
    fleets.zone,
    weights.site,
    weights.weight
from {{ case_output('eng_fleet', 'weights') }} as weights
inner join {{ ref('raw_fleets') }} as fleets
    on weights.fleet = fleets.fleet and weights.technology = fleets.technology
order by weights.fleet, weights.technology, weights.site
