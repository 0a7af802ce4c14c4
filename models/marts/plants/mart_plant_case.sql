select
    cases.case_id,
    cases.available_mwh,
    cases.revenue_eur,
    cases.revenue_eur / nullif(cases.available_mwh, 0) as capture_price_eur_per_mwh,
    capture_price_eur_per_mwh / nullif(cases.mean_price_eur_per_mwh, 0) as capture_rate,
    figures.* exclude (case_id, case_key, nominal_wacc),
    figures.nominal_wacc as wacc,
    cases.contract_mwh / cases.hours as contract_mw,
    cases.discharged_mwh / cases.discharge_efficiency / nullif(cases.battery_mwh, 0) as battery_cycles,
    cases.* exclude (case_id, available_mwh, revenue_eur, wacc, contract_mw, market_timezone)
from {{ ref('int_plant_dispatch') }} as cases
inner join {{ case_output('eng_valuation', 'figures') }} as figures on cases.case_id = figures.case_id
order by cases.scenario_row, cases.case_id
