select
    case_id,
    ts_utc,
    price_eur_per_mwh,
    * exclude (case_id, case_key, ts_utc, price_eur_per_mwh)
from {{ case_output('eng_market', 'hours') }}
