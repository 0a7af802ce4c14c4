select
    files.* exclude (case_key, file_rank),
    runs.reused
from {{ ref('stg_files') }} as files
inner join {{ ref('raw_files') }} as runs on files.file = runs.file
order by files.file
