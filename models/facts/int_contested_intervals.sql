{#
    Time is cut at every interval's start and end, and each slice goes to the best series that covers it.
    That is the highest-ranked one, unless a finer one agrees with it over the hour.
#}
with intervals as (
    select * from {{ ref('stg_intervals') }}
    where is_contested
),

hours as (
    select
        quantity_id,
        hour_s,
        series_id,
        count(*) as interval_count,
        sum(end_s - start_s) as covered_s,
        sum(value * (end_s - start_s)) / covered_s as mean_value
    from intervals
    group by all
),

compared as (
    select
        hours.*,
        hours.covered_s = first(hours.covered_s) over by_rank
        and {{ values_agree('hours.mean_value', 'first(hours.mean_value) over by_rank', 'quantities.kind') }}
        and hours.interval_count > first(hours.interval_count) over by_rank as refines_winner
    from hours
    inner join {{ ref('stg_quantities') }} as quantities on hours.quantity_id = quantities.quantity_id
    window by_rank as (partition by hours.quantity_id, hours.hour_s order by hours.series_id desc)
),

cuts as (
    select distinct
        quantity_id,
        hour_s,
        unnest([start_s, end_s]) as start_s
    from intervals
),

slices as (
    select
        *,
        lead(start_s) over (partition by quantity_id, hour_s order by start_s) as end_s
    from cuts
),

claims as (
    select
        intervals.*,
        slices.start_s as slice_start_s,
        slices.end_s as slice_end_s,
        compared.mean_value as hour_value,
        compared.covered_s as hour_covered_s,
        first(intervals.series_id) over by_merit as winner_id,
        first(intervals.value) over by_merit as winner_value,
        first(intervals.end_s - intervals.start_s) over by_merit as winner_duration_s,
        first(compared.mean_value) over by_merit as winner_hour_value,
        first(compared.covered_s) over by_merit as winner_hour_covered_s
    from slices
    inner join intervals
        on
            slices.quantity_id = intervals.quantity_id
            and slices.hour_s = intervals.hour_s
            and slices.start_s >= intervals.start_s
            and slices.start_s < intervals.end_s
    inner join compared on intervals.series_id = compared.series_id and intervals.hour_s = compared.hour_s
    window by_merit as (
        partition by slices.quantity_id, slices.start_s
        order by compared.refines_winner desc, intervals.series_id desc
    )
)

select
    series_id,
    quantity_id,
    hour_s,
    start_s,
    end_s,
    slice_start_s,
    slice_end_s,
    value,
    winner_id,
    -- Values of different resolutions are compared as hourly means.
    case
        when end_s - start_s = winner_duration_s or hour_covered_s <> winner_hour_covered_s
            then value - winner_value
        else hour_value - winner_hour_value
    end as difference,
    end_s - start_s = sum(if(series_id = winner_id, slice_end_s - slice_start_s, 0)) over pieces as wins_whole
from claims
window pieces as (partition by series_id, start_s)
