with shortages as (
    select
        scenario_file,
        scenario_row,
        format(
            '{}: demand exceeds all supply in {:,} hours, first in {}. They clear at the cap of {:g} EUR/MWh, '
            || 'and {:,} MWh are not served. Check the capacities, or add neighbours.',
            case_id,
            sum(shortage_hours)::bigint,
            min(year),
            price_cap_eur_per_mwh,
            ceil(sum(unserved_mwh))::bigint
        ) as message
    from {{ ref('mart_market_year') }}
    where shortage_hours > 0
    group by scenario_file, scenario_row, case_id, price_cap_eur_per_mwh
),

notes as (
    select distinct
        scenario_file,
        scenario_row,
        unnest(string_split(notes, chr(10))) as note
    from {{ ref('mart_market_year') }}
),

warnings as (
    select * from shortages
    union all
    select
        scenario_file,
        scenario_row,
        string_agg(note, ' ' order by note) as message
    from notes
    group by all
)

select
    'market' as finding,
    'warning' as severity,
    scenario_file as file,
    scenario_row as file_row,
    message
from warnings
