select
    case_key,
    file,
    format,
    sha256,
    size_bytes,
    priority,
    is_synthetic,
    value_count,
    -- Where files differ, the highest rank wins.
    row_number() over (order by priority, file) as file_rank
from {{ case_output('raw_files', 'file') }}
