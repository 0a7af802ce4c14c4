select
    * exclude (case_key, filled_hours),
    price_eur_per_mwh * (export_mw - contract_mw) + contract_price_eur_per_mwh * contract_mw as revenue_eur
from {{ case_output('eng_dispatch', 'hours') }}
