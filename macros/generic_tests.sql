{# The model's grain: no two rows share `columns`, and only the `nullable` ones are ever null. #}
{% test grain(model, columns, nullable=[]) %}
    select {{ columns | join(', ') }}, count(*) as row_count
    from {{ model }}
    group by all
    having count(*) > 1
    {% for column in columns if column not in nullable %} or {{ column }} is null {% endfor %}
{% endtest %}

{# Every rule, a name and a SQL condition, is true in every row. A condition that is null fails. #}
{% test holds(model, rules) %}
    select * from (
        select
            case
                {% for name, condition in rules.items() %}
                    when ({{ condition }}) is not true then '{{ name }}'
                {% endfor %}
            end as broken_rule,
            *
        from {{ model }}
    )
    where broken_rule is not null
{% endtest %}
