{# Each plant case's parameters, with the WACC that was used, for a mart that has the columns `without` itself. #}
{% macro plant_parameters(without=[]) -%}
    (
        select
            cases.* exclude ({{ (['market_timezone'] + without) | join(', ') }})
            replace (rates.nominal_wacc as wacc)
        from {{ ref('int_plant_cases') }} as cases
        inner join {{ ref('int_plant_values') }} as rates on cases.case_id = rates.case_id
    )
{%- endmacro %}

{# What a row of dispatch earns in an hour. #}
{% macro hourly_revenue() -%}
    (price_eur_per_mwh * (export_mw - contract_mw) + contract_price_eur_per_mwh * contract_mw)
{%- endmacro %}
