select
    trials.* exclude (case_key),
    cases.* exclude (case_id)
from {{ case_output('eng_sizing', 'trials') }} as trials
inner join {{ plant_parameters(['battery_mwh', 'battery_mw', 'grid_mw']) }} as cases on trials.case_id = cases.case_id
order by trials.case_id, trials.battery_mwh, trials.grid_mw
