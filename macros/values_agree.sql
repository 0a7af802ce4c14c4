{# Whether two files' values are the same but for rounding: to a cent or a hundredth, or 0.0005 of a rating. #}
{% macro values_agree(one, other, kind) -%}
    (abs({{ one }} - {{ other }}) <= if({{ kind }} = 'profile', 0.00051, 0.0051))
{%- endmacro %}
