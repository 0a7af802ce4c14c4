select
    * exclude (case_key, under_contract, battery_health, is_main, filled_hours),
    {{ hourly_revenue() }} * duration_min / 60 as revenue_eur
from {{ case_output('eng_dispatch', 'intervals') }}
