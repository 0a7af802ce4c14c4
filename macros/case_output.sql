{#
    The rows that an engine model produced for one of its outputs, beside the labels of their cases.
    The model's table lists the current cases; the rows themselves stream from the case cache.
    DuckDB would judge their number by the first file, which may be empty, and hold them all in memory to join.
#}
{% macro case_output(engine_model, output) -%}
    (
        select
            listed.* exclude (reused),
            results.* exclude (case_key)
        from read_parquet(
            gridworth_cache() || '/{{ engine_model }}/{{ output }}/*.parquet',
            hive_partitioning = false, explicit_cardinality = 10000000
        ) as results
        inner join {{ ref(engine_model) }} as listed on results.case_key = listed.case_key
    )
{%- endmacro %}
