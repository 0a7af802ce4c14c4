with findings as (
    select * from {{ ref('int_quality_findings') }}

    union all by name
    select
        'scenario' as finding,
        'warning' as severity,
        *
    from {{ ref('raw_scenario_warnings') }}

    union all by name
    select
        'yield' as finding,
        'warning' as severity,
        'weather' as kind,
        site,
        technology,
        scenario_file as file,
        scenario_row as file_row,
        format('{} at {}: {}', technology, site, message) as message
    from {{ case_output('eng_profiles', 'notes') }}

    union all by name
    select * from {{ ref('int_market_warnings') }}

    union all by name
    select * from {{ ref('int_plant_warnings') }}

    union all by name
    select
        'hedge' as finding,
        'warning' as severity,
        scenario_file as file,
        scenario_row as file_row,
        min(case_id || ': ' || risk_note) as message
    from {{ ref('mart_hedge_case') }}
    where risk_note is not null and warn_of_left_out_risk
    group by all
)

select
    row_number() over (
        order by
            file, kind, zone, site, technology, variable, height_m, finding, first_s, message,
            file_row, file_column, winner_file, product, market, price_curve
    ) as finding_id,
    finding,
    severity,
    message,
    file,
    file_row,
    file_column,
    winner_file,
    kind,
    zone,
    site,
    technology,
    variable,
    height_m,
    {{ from_epoch('first_s') }} as first_utc,
    {{ from_epoch('end_s') }} as end_utc,
    hours,
    coverage,
    value,
    offset_h,
    product,
    market,
    price_curve
from findings
order by finding_id
