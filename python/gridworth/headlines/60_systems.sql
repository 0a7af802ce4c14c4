-- Reliability (mart_adequacy_case)
select
    case_id,
    lole_h_per_year::decimal(18, 3) as lole_h,
    lole_d_per_year::decimal(18, 3) as lole_d,
    eens_mwh_per_year::decimal(18, 0) as eens_mwh,
    elcc_mw::decimal(18, 1) as elcc_mw,
    (100 * capacity_credit)::decimal(18, 1) as credit_percent,
    (100 * marginal_capacity_credit)::decimal(18, 1) as marginal_percent
from mart_adequacy_case
order by scenario_row, resource_mw, elcc_mw, case_id
