{#
    Solar output centres on solar noon. Each value points at its time of day on a 24-hour dial, and the
    direction of a month's sum is the middle of its solar day. Months are judged apart, since a mistake
    about summer time shifts only some. The square root lets dawn and dusk count, which clouds and
    the way that panels face move less than they move the peak.
#}
with places as (
    select
        series.series_id,
        series.label,
        -- A zone's fleet stands about its middle. A site without coordinates may be anywhere in its zone.
        coalesce(sites.longitude, zones.middle) as longitude,
        if(series.site is not null and sites.longitude is null, (zones.middle - zones.east) / 15, 0) as earliest_h,
        if(series.site is not null and sites.longitude is null, (zones.middle - zones.west) / 15, 0) as latest_h
    from {{ ref('int_quality_series') }} as series
    left join {{ ref('raw_sites') }} as sites on series.site = sites.site
    left join {{ ref('zone_longitudes') }} as zones on coalesce(series.zone, sites.zone) = zones.zone
    where
        (series.technology = 'solar' or series.variable = 'ghi_w_per_m2')
        and coalesce(sites.longitude, zones.middle) is not null
),

pointers as (
    select
        points.*,
        floor(points.start_s / 86400)::bigint as day,
        -- The equation of time: how far a sundial is ahead of the mean sun.
        2 * pi() * (day - 80) / 365.2422 as season,
        (9.87 * sin(2 * season) - 7.53 * cos(season) - 1.5 * sin(season)) / 60 as sundial_h,
        radians(15 * ((points.start_s + points.end_s) / 7200 + sundial_h - 12) + places.longitude) as angle,
        sqrt(greatest(points.value, 0)) * (points.end_s - points.start_s) as weight
    from {{ ref('int_quality_points') }} as points
    inner join places on points.series_id = places.series_id
),

whole_days as (
    select
        series_id,
        day,
        sum(weight * sin(angle)) as after_noon,
        sum(weight * cos(angle)) as at_noon,
        sum(weight) as total
    from pointers
    group by all
    having sum(end_s - start_s) = 86400 and total > 0
),

months as (
    select
        series_id,
        min(day) * 86400 as first_s,
        (max(day) + 1) * 86400 as end_s,
        24 * count(*) as hours,
        round(degrees(atan2(sum(after_noon), sum(at_noon))) / 15, 3) as offset_h
    from whole_days
    group by series_id, date_trunc('month', {{ from_epoch('day * 86400') }})
    -- A level series points nowhere.
    having count(*) >= 3 and sqrt(sum(after_noon) ** 2 + sum(at_noon) ** 2) > 0.1 * sum(total)
),

judged as (
    select
        months.*,
        places.label,
        60 * greatest(months.offset_h - places.latest_h, places.earliest_h - months.offset_h) as excess_min,
        case
            -- One month can be half an hour off by weather alone, so its neighbours must agree.
            when excess_min >= 50 or least(excess_min, median(excess_min) over nearby) >= 35 then 'warning'
            when median(excess_min) over (partition by months.series_id) >= 20 then 'info'
        end as severity
    from months
    inner join places on months.series_id = places.series_id
    window nearby as (partition by months.series_id order by months.first_s rows between 1 preceding and 1 following)
),

found as (
    select
        series_id,
        label,
        severity,
        min(first_s) as first_s,
        max(end_s) as end_s,
        sum(hours)::double as hours,
        count(*) as month_count,
        median(offset_h) as offset_h
    from judged
    where severity is not null
    group by series_id, label, severity, severity = 'warning' and judged.offset_h > 0
    qualify severity = max(severity) over (partition by series_id)
)

select
    series_id,
    'clock' as finding,
    severity,
    first_s,
    end_s,
    hours,
    offset_h,
    format(
        '{} peaks {:.0f} minutes {} solar noon in {} from {}. Check the time zone of the file, '
        || 'whether its stamps start their intervals, and where the plant stands.',
        label, 60 * abs(offset_h), if(offset_h > 0, 'after', 'before'),
        if(month_count = 1, 'one month', month_count || ' months'), strftime({{ from_epoch('first_s') }}, '%Y-%m')
    ) as message
from found
