select
    cases.*,
    totals.* exclude (case_id, case_key),
    totals.wind_mwh + totals.solar_mwh as available_mwh,
    totals.spot_revenue_eur + totals.contract_revenue_eur as revenue_eur
from {{ ref('int_plant_cases') }} as cases
inner join {{ case_output('eng_dispatch', 'totals') }} as totals on cases.case_id = totals.case_id
