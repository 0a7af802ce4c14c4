{% set heights = [10.0, 100.0] %}
{% set query %}
    select distinct height_m from {{ ref('stg_quantities') }} where height_m is not null
{% endset %}
{% if execute and flags.WHICH in ('build', 'run') %}
    {% set heights = heights + run_query(query).columns[0].values() | map('float') | list %}
{% endif %}

select
    ts_utc,
    site,
    {% for height in heights | unique | sort %}
        any_value(value) filter (height_m = {{ height }}) as "wind_speed_{{ '%g' % height }}m_m_per_s",
    {% endfor %}
    {% for name in ['ghi_w_per_m2', 'dni_w_per_m2', 'dhi_w_per_m2', 'temperature_c', 'pressure_hpa'] %}
        any_value(value) filter (variable = '{{ name }}') as {{ name }},
    {% endfor %}
    min(coverage) as coverage,
    year,
    month
from {{ hourly_series('weather') }}
group by all
order by site, ts_utc
