{% set variables = ['ghi_w_per_m2', 'dni_w_per_m2', 'dhi_w_per_m2', 'temperature_c', 'pressure_hpa'] %}
{% set wind_column = "printf('wind_speed_%gm_m_per_s', height_m)" %}

with hours as (
    select
        ts_utc,
        site,
        {% for name in variables %}
            any_value(value) filter (variable = '{{ name }}') as {{ name }},
        {% endfor %}
        min(coverage) as coverage,
        year,
        month
    from {{ hourly_series('weather') }}
    group by all
),

winds as (
    pivot (
        select
            ts_utc,
            site,
            {{ wind_column }} as wind_column,
            value
        from {{ hourly_series('weather') }}
        where height_m is not null
    )
    on wind_column in (
        select {{ wind_column }}
        from (
            select unnest([10, 100]::double[]) as height_m
            union
            select height_m from {{ ref('stg_quantities') }}
        ) as heights
        where height_m is not null
        order by height_m
    )
    using any_value(value)
)

select
    hours.ts_utc,
    hours.site,
    columns('^wind_speed_'),
    {% for name in variables %}
        hours.{{ name }},
    {% endfor %}
    hours.coverage,
    hours.year,
    hours.month
from hours
left join winds on hours.ts_utc = winds.ts_utc and hours.site = winds.site  -- noqa: ST11
order by hours.site, hours.ts_utc
