{#
    The rows of one kind of table from all files. For each `keys` the highest-ranked file is the
    `winner_file`, and a row `differs` when its `values` are not the winner's.
#}
{% macro file_claims(output, keys, values) -%}
    (
        select
            claims.*,
            first(claims.file) over by_rank as winner_file,
            row_number() over by_rank = 1 as wins,
            row({{ values | join(', ') }}) <> first(row({{ values | join(', ') }})) over by_rank as differs
        from {{ case_output('raw_files', output) }} as claims
        inner join {{ ref('stg_files') }} as files on claims.file = files.file
        window by_rank as (partition by {{ keys | join(', ') }} order by files.file_rank desc)
    )
{%- endmacro %}

{% macro capacity_claims() -%}
    {{ file_claims('capacity', ['zone', 'year', 'technology'], ['capacity_mw']) }}
{%- endmacro %}

{% macro commodity_claims() -%}
    {{ file_claims('commodities', ['commodity', 'date'], ['price']) }}
{%- endmacro %}

{#
    As `file_claims`, but registries name the same plant differently, so they are never added to each other or
    to a tidy table. Of a country's registries only the highest-ranked counts. Where it and tidy tables both
    list a technology, the side with the highest-ranked file gives all of it. Tidy tables merge by unit.
#}
{% macro unit_claims() -%}
    (
        with listed as (
            select
                claims.* replace (coalesce(claims.is_registry, false) as is_registry),
                files.file_rank,
                coalesce(zones.country, claims.zone) as country
            from {{ case_output('raw_files', 'units') }} as claims
            inner join {{ ref('stg_files') }} as files on claims.file = files.file
            left join {{ ref('zones') }} as zones on claims.zone = zones.zone
        ),

        registries as (
            select
                *,
                arg_max(file, file_rank) filter (is_registry) over (partition by country) as top_registry,
                is_registry and file <> top_registry as is_outranked
            from listed
        ),

        sides as (
            select
                *,
                case
                    when is_outranked then top_registry
                    when is_registry <> first(is_registry) over by_rank then first(file) over by_rank
                end as displaced_by
            from registries
            window by_rank as (partition by country, technology order by is_outranked, file_rank desc)
        ),

        compared as (
            select
                *,
                row(
                    technology, capacity_mw, efficiency, forced_outage_rate, repair_h, commissioned_year, retired_year
                )::varchar as facts
            from sides
        )

        select
            * exclude (facts),
            coalesce(displaced_by, first(file) over by_rank) as winner_file,
            displaced_by is null and row_number() over by_rank = 1 as wins,
            displaced_by is not null or facts <> first(facts) over by_rank as differs
        from compared
        window by_rank as (partition by zone, unit order by displaced_by is not null, file_rank desc)
    )
{%- endmacro %}

{# What the readers warn of, with what shows only when files are seen together. #}
{% macro reading_notes() -%}
    (
        select file, file_row, file_column, message from {{ case_output('raw_files', 'notes') }}
        union all by name
        select * from {{ ref('raw_unused_sources') }}
        union all by name
        select
            max(file) as file,
            format(
                'the units of {} are added up from {}. Check that no plant is in two of them under different names.',
                country, string_agg(distinct file, ' and ' order by file)
            ) as message
        from {{ unit_claims() }}
        where wins and technology <> 'interconnector'
        group by country
        having count(distinct file) > 1
    )
{%- endmacro %}
