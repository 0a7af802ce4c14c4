-- Hedges (mart_hedge_case)
select
    case_id,
    (npv_eur / 1e6)::decimal(18, 2) as npv_meur,
    (npv_cvar_eur / 1e6)::decimal(18, 2) as cvar_meur,
    (100 * loss_probability)::decimal(18, 1) as loss_percent,
    (100 * irr)::decimal(18, 1) as irr_percent,
    break_even_ppa_price_eur_per_mwh::decimal(18, 1) as break_even_eur_per_mwh,
    best_futures_mw::decimal(18, 1) as best_futures_mw
from mart_hedge_case
order by scenario_row, case_id
