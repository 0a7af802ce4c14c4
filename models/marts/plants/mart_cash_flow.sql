with years as (
    select
        case_id,
        unnest(cash_flows, recursive := true)  -- noqa: AL03
    from {{ ref('int_plant_values') }}
)

select
    years.*,
    years.revenue_eur - years.fixed_om_eur - years.variable_om_eur - years.tax_eur - years.investment_eur
        as free_cash_flow_eur,
    pow(1 + cases.wacc, -years.project_year) as discount_factor,
    free_cash_flow_eur * discount_factor as present_value_eur,
    years.cfads_eur / nullif(years.debt_service_eur, 0) as dscr,
    cases.* exclude (case_id)
from years
inner join {{ plant_parameters() }} as cases on years.case_id = cases.case_id
order by years.case_id, years.project_year
