with series as (
    select
        *,
        concat_ws(' ', zone, site, technology, variable, height_m || ' m') as label
    from {{ ref('stg_series') }}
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

neighbours as (
    select
        series_id,
        start_s,
        lag(end_s) over (partition by quantity_id order by start_s) as previous_end_s
    from {{ ref('int_intervals') }}
),

gaps as (
    select
        neighbours.series_id,
        'gap' as finding,
        'info' as severity,
        neighbours.previous_end_s as first_s,
        neighbours.start_s as end_s,
        (neighbours.start_s - neighbours.previous_end_s) / 3600 as hours,
        format('{} has no values for {:g} hours.', series.label, hours) as message
    from neighbours
    inner join series on neighbours.series_id = series.series_id
    where neighbours.start_s > neighbours.previous_end_s
),

conflicts as (
    select
        claims.series_id,
        'conflict' as finding,
        'warning' as severity,
        winners.file as winner_file,
        min(claims.slice_start_s) as first_s,
        max(claims.slice_end_s) as end_s,
        sum(claims.slice_end_s - claims.slice_start_s) / 3600 as hours,
        format(
            '{} differs from {} for {:g} hours, by up to {:.4g}. That file wins.',
            winners.label, winners.file, hours, max(abs(claims.difference))
        ) as message
    from {{ ref('int_contested_intervals') }} as claims
    inner join series as winners on claims.winner_id = winners.series_id
    where not {{ values_agree('claims.difference', '0', 'winners.kind') }}
    group by claims.series_id, winners.file, winners.label
),

of_series as (
    select * from coverage
    union all by name
    select * from duplicates
    union all by name
    select * from gaps
    union all by name
    select * from conflicts
),

findings as (
    select
        of_series.* exclude (series_id),
        series.file,
        series.kind,
        series.zone,
        series.site,
        series.technology,
        series.variable,
        series.height_m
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
    from {{ case_output('raw_files', 'notes') }}

    union all by name
    select
        'scenario' as finding,
        'warning' as severity,
        *
    from {{ ref('raw_scenario_warnings') }}
)

select
    row_number() over (order by file, kind, zone, site, technology, variable, height_m, finding, first_s, message)
        as finding_id,
    finding,
    severity,
    message,
    file,
    file_row,
    file_column,
    winner_file,
    kind,
    zone,
    site,
    technology,
    variable,
    height_m,
    {{ from_epoch('first_s') }} as first_utc,
    {{ from_epoch('end_s') }} as end_utc,
    hours,
    coverage
from findings
order by finding_id
