-- A year's hours, energy and revenue are those of its months, and no period has more hours than its calendar.
{% for mart, owner, energy in [
    ('mart_market_value', 'zone', 'generation_mwh'), ('mart_site_market_value', 'site', 'yield_mwh_per_mw')
] %}
    select
        {{ owner }} as zone_or_site,
        technology,
        year
    from {{ ref(mart) }}
    group by all
    having
        sum(if(month is null, -hours, hours)) <> 0
        or abs(sum(if(month is null, -1, 1) * {{ energy }})) > 1e-6 * (1 + sum(abs({{ energy }})))
        or max(coverage) > 1 + 1e-9
        or (
            min({{ energy }}) > 0
            and abs(sum(if(month is null, -1, 1) * {{ energy }} * market_value_eur_per_mwh))
            > 1e-6 * (1 + sum(abs({{ energy }} * market_value_eur_per_mwh)))
        )
    {{ 'union all' if not loop.last }}
{% endfor %}
