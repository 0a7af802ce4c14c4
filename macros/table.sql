{#
    A table in the working database. Nobody else reads that file, so this leaves out the swap through
    a backup, the grants and the index handling of dbt's own `table`, which are most of a small model's time.
    A Python model's InputError is raised from here, so that it shows without a traceback.
    A workspace's own SQL models get dbt's full materialization. dbt runs no Python from one that another calls.
#}
{% materialization table, adapter='duckdb', supported_languages=['sql', 'python'] %}
    {% set is_own = model.package_name != 'gridworth' %}
    {% if is_own and model.language == 'sql' %}
        {{ return(dbt.materialization_table_duckdb()) }}
    {% endif %}
    {% set target = this.incorporate(type='table') %}
    {% set existing = load_cached_relation(this) %}
    {% if existing is not none and existing.is_view %}
        {% do adapter.drop_relation(existing) %}
    {% endif %}

    {% if model.language == 'python' %}
        {{ run_hooks(pre_hooks) if is_own }}
        {% call statement('main', language='python', auto_begin=false) -%}
{{ compiled_code }}

{% if not is_own %}
from gridworth.warehouse.plugin import guarded

model = guarded(model, "{{ model.name }}")
{% endif %}


def materialize(rows, connection):
    connection.register("model_rows", rows)
    connection.execute('create or replace table {{ target }} as from model_rows')
    connection.unregister("model_rows")
        {%- endcall %}
        {% set error = run_query("select gridworth_model_error('" ~ model.name ~ "')")[0][0] %}
        {% if error %}
            {% do exceptions.raise_database_error(error) %}
        {% endif %}
        {{ run_hooks(post_hooks) if is_own }}
    {% else %}
        {% call statement('main', auto_begin=false) -%}
            create or replace table {{ target }} as (
                {{ compiled_code }}
            )
        {%- endcall %}
    {% endif %}
    {{ return({'relations': [target]}) }}
{% endmaterialization %}
