select
    * exclude (case_key),
    wind_mwh + solar_mwh as available_mwh
from {{ case_output('eng_dispatch', 'totals') }}
