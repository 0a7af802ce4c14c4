{# Publishes the facts, the marts and the workspace's own models, if every model and test passed. #}
{% macro publish_warehouse(results) %}
    {% set failed = results | selectattr('status', 'in', ['error', 'fail', 'skipped']) | list %}
    {% if execute and flags.WHICH == 'build' and results and not failed %}
        {% set models = [] %}
        {% set ran = results | map(attribute='node') | map(attribute='unique_id') | list %}
        {% for node in graph.nodes.values() | sort(attribute='name') %}
            {% set is_public = node.package_name == 'workspace' or node.name.startswith(('fct_', 'dim_', 'mart_')) %}
            {% if node.resource_type == 'model' and is_public %}
                {% set columns = {} %}
                {% for column in node.columns.values() %}
                    {% do columns.update({column.name: column.description}) %}
                {% endfor %}
                {% do models.append({
                    'name': node.alias,
                    'ran': node.unique_id in ran,
                    'is_own': node.package_name == 'workspace',
                    'schema': node.schema,
                    'relation': node.relation_name,
                    'description': node.description,
                    'columns': columns,
                    'parameters': node.config.meta.get('parameters', []),
                }) %}
            {% endif %}
        {% endfor %}
        {% set error = run_query("select gridworth_publish('" ~ tojson(models) | replace("'", "''") ~ "')")[0][0] %}
        {% if error %}
            {% do exceptions.raise_database_error(error) %}
        {% endif %}
    {% endif %}
{% endmacro %}
