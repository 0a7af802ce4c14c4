with paired as (
    select
        observed.fleet,
        observed.technology,
        observed.year,
        observed.generation_mw / observed.capacity_mw as observed_share,
        profiles.capacity_factor as modelled_share
    from {{ ref('int_fleet_observed_hourly') }} as observed
    inner join {{ ref('fct_profile_hourly') }} as profiles
        on
            observed.fleet = profiles.site
            and observed.technology = profiles.technology
            and observed.ts_utc = profiles.ts_utc
    where observed.capacity_mw > 0
)

select
    paired.fleet,
    paired.technology,
    fleets.zone,
    paired.year,
    paired.year = fleets.fit_year as is_fit_year,
    count(*) as hours,
    round(nullif(corr(modelled_share, observed_share), 'nan'::double), 8) as correlation,
    round(sqrt(avg((modelled_share - observed_share) ** 2)), 8) as rmse,
    round(avg(observed_share), 8) as observed_capacity_factor,
    round(avg(modelled_share), 8) as modelled_capacity_factor
from paired
inner join {{ ref('raw_fleets') }} as fleets
    on paired.fleet = fleets.fleet and paired.technology = fleets.technology
group by all
-- A file in UTC years leaves a stray hour in the next market year.
having count(*) >= 24
order by paired.fleet, paired.technology, paired.year
