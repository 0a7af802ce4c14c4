select
    years.* exclude (case_key),
    years.revenue_eur - years.fixed_om_eur - years.variable_om_eur - years.tax_eur - years.investment_eur
        as free_cash_flow_eur,
    pow(1 + cases.wacc, -years.project_year) as discount_factor,
    free_cash_flow_eur * discount_factor as present_value_eur
from {{ case_output('eng_valuation', 'years') }} as years
inner join {{ ref('mart_plant_case') }} as cases on years.case_id = cases.case_id
order by years.case_id, years.project_year
