with series as (
    select * from {{ ref('int_quality_series') }}
),

coverage as (
    select
        series_id,
        'coverage' as finding,
        'info' as severity,
        first_s,
        end_s,
        covered_s / 3600 as hours,
        covered_s / (end_s - first_s) as coverage,
        format('{} has values for {:.1f} % of its span.', label, 100 * coverage) as message
    from series
),

duplicates as (
    select
        series_id,
        'duplicates' as finding,
        'info' as severity,
        format('{} repeats {} rows; each is counted once.', label, duplicates) as message
    from series
    where duplicates > 0
),

nights as (
    select
        series.series_id,
        'night' as finding,
        'warning' as severity,
        min(dark.hour_s) as first_s,
        max(dark.hour_s) + 3600 as end_s,
        sum(dark.added_h) as hours,
        format(
            '{} has no values at night, so {:.0f} hours of night are taken as zero. '
            || 'Write the zeros into the file to confirm them.',
            series.label, hours
        ) as message
    from {{ ref('int_night_hours') }} as dark
    inner join series on dark.quantity_id = series.quantity_id
    group by series.series_id, series.label, series.quantity_id
    qualify series.series_id = max(series.series_id) over (partition by series.quantity_id)
),

of_series as (
    select * from coverage
    union all by name
    select * from duplicates
    union all by name
    select * from nights
    union all by name
    select * from {{ ref('int_quality_gaps') }}
    union all by name
    select * from {{ ref('int_quality_conflicts') }}
    union all by name
    select * from {{ ref('int_quality_stuck') }}
    union all by name
    select * from {{ ref('int_quality_impossible') }}
    union all by name
    select * from {{ ref('int_quality_clock') }}
)

select
    of_series.* exclude (series_id),
    series.file,
    series.kind,
    series.zone,
    series.site,
    series.technology,
    series.variable,
    series.height_m,
    series.product,
    series.market,
    series.price_curve
from of_series
inner join series on of_series.series_id = series.series_id

{% for kind, claims in [
    ('capacity', capacity_claims()), ('units', unit_claims()), ('commodities', commodity_claims())
] %}
    union all by name
    select
        'conflict' as finding,
        'warning' as severity,
        '{{ kind }}' as kind,
        file,
        winner_file,
        format('{} rows differ from {}. That file wins.', count(*), winner_file) as message
    from {{ claims }}
    where differs
    group by file, winner_file
{% endfor %}

union all by name
select
    'reading' as finding,
    'warning' as severity,
    file,
    file_row,
    file_column,
    message
from {{ reading_notes() }}
