-- Notes on reliability cases (mart_adequacy_case)
select
    case_id,
    note
from mart_adequacy_case
where note is not null
order by scenario_row, case_id
