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

{% macro unit_claims() -%}
    {{ file_claims('units', ['zone', 'unit'], [
        'technology', 'capacity_mw', 'efficiency', 'forced_outage_rate', 'repair_h', 'commissioned_year', 'retired_year'
    ]) }}
{%- endmacro %}
