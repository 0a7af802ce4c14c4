-- Every step of the dispatch, an hour or a shorter interval, keeps its energy balance and its limits.
with steps as (
    select * exclude (intervals)
    from {{ ref('fct_dispatch_hourly') }}
    where intervals = 1
    union all by name
    select * exclude (duration_min)
    from {{ ref('fct_dispatch_interval') }}
)

select steps.*
from steps
inner join {{ ref('mart_plant_case') }} as cases on steps.case_id = cases.case_id
where (
    abs(steps.available_mw - steps.curtailed_mw + steps.discharge_mw - steps.charge_mw - steps.export_mw) < 1e-6
    and steps.charge_mw * steps.discharge_mw = 0
    and steps.charge_mw between 0 and cases.battery_mw
    and steps.discharge_mw between 0 and cases.battery_mw
    and steps.stored_mwh between 0 and cases.battery_mwh
    and steps.curtailed_mw between 0 and steps.available_mw
    and abs(steps.export_mw) <= cases.grid_mw + 1e-6
) is not true
