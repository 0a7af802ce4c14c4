with parts as (
    select
        fleets.fleet,
        fleets.technology,
        fleets.zone,
        generation.ts_utc,
        generation.year,
        case when generation.year = fleets.fit_year then fleets.capacity_mw end as stated_mw,
        sum(generation.generation_mw) as generation_mw,
        count(*) as technologies
    from {{ ref('raw_fleets') }} as fleets
    inner join {{ ref('fct_generation_hourly') }} as generation
        on fleets.zone = generation.zone and fleets.technology = split_part(generation.technology, '_', 1)
    group by fleets.fleet, fleets.technology, fleets.zone, generation.ts_utc, generation.year, stated_mw
    -- An hour that has onshore wind but lacks offshore wind is a gap.
    qualify technologies = max(technologies) over (partition by fleets.fleet, fleets.technology, generation.year)
),

capacity as (
    select
        zone,
        year,
        split_part(technology, '_', 1) as profile,
        sum(capacity_mw) as capacity_mw
    from {{ ref('fct_capacity_yearly') }}
    group by all
)

select
    parts.fleet,
    parts.technology,
    parts.ts_utc,
    parts.year,
    parts.generation_mw,
    coalesce(
        parts.stated_mw,
        opening.capacity_mw + coalesce(closing.capacity_mw - opening.capacity_mw, 0)
        * (epoch(parts.ts_utc) - epoch(make_date(parts.year, 1, 1))) / (8766 * 3600)
    ) as capacity_mw
from parts
left join capacity as opening
    on parts.zone = opening.zone and parts.technology = opening.profile and parts.year = opening.year
left join capacity as closing
    on parts.zone = closing.zone and parts.technology = closing.profile and parts.year + 1 = closing.year
