with changes as (
    select
        case_id,
        npv_eur as base_npv_eur,
        lcoe_eur_per_mwh as base_lcoe_eur_per_mwh,
        unnest(changes, recursive := true)  -- noqa: AL03
    from {{ ref('int_plant_values') }}
)

select
    changes.*,
    changes.npv_eur - changes.base_npv_eur as npv_change_eur,
    changes.lcoe_eur_per_mwh - changes.base_lcoe_eur_per_mwh as lcoe_change_eur_per_mwh,
    cases.* exclude (case_id)
from changes
inner join {{ plant_parameters() }} as cases on changes.case_id = cases.case_id
order by changes.case_id, changes.parameter, changes.change
