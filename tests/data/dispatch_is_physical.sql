-- Every hour keeps its energy balance and its limits.
select hours.*
from {{ ref('fct_dispatch_hourly') }} as hours
inner join {{ ref('mart_plant_case') }} as cases on hours.case_id = cases.case_id
where (
    abs(hours.available_mw - hours.curtailed_mw + hours.discharge_mw - hours.charge_mw - hours.export_mw) < 1e-6
    and hours.charge_mw * hours.discharge_mw = 0
    and hours.charge_mw between 0 and cases.battery_mw
    and hours.discharge_mw between 0 and cases.battery_mw
    and hours.stored_mwh between 0 and cases.battery_mwh
    and hours.curtailed_mw between 0 and hours.available_mw
    and abs(hours.export_mw) <= cases.grid_mw + 1e-6
) is not true
