{# A gap is time that no file covers. A block without holes stands for its values, which spares sorting those. #}
with blocks as (
    select
        *,
        covered_s < end_s - start_s as has_holes
    from {{ ref('int_quality_blocks') }}
),

spans as (
    select
        series_id,
        start_s,
        end_s
    from blocks
    where not has_holes

    union all

    select
        points.series_id,
        points.start_s,
        points.end_s
    from {{ ref('int_quality_points') }} as points
    inner join blocks on points.series_id = blocks.series_id and points.block = blocks.block
    where blocks.has_holes
),

neighbours as (
    select
        spans.series_id,
        spans.start_s,
        max(spans.end_s) over (
            partition by series.quantity_id
            order by spans.start_s asc, spans.series_id desc
            rows between unbounded preceding and 1 preceding
        ) as previous_end_s
    from spans
    inner join {{ ref('stg_series') }} as series on spans.series_id = series.series_id
)

select
    neighbours.series_id,
    'gap' as finding,
    'info' as severity,
    neighbours.previous_end_s as first_s,
    neighbours.start_s as end_s,
    (neighbours.start_s - neighbours.previous_end_s) / 3600 as hours,
    format('{} has no values for {:g} hours.', series.label, hours) as message
from neighbours
inner join {{ ref('int_quality_series') }} as series on neighbours.series_id = series.series_id
where neighbours.start_s > neighbours.previous_end_s
