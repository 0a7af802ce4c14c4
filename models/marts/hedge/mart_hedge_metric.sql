with long as (
    unpivot {{ ref('mart_hedge_path') }}
    on columns(* exclude (case_id, path))
    into name metric value value
),

-- A list in path order adds up the same way on any number of threads.
listed as (
    select
        case_id,
        metric,
        list(value order by path) as path_values
    from long
    group by all
)

select
    case_id,
    metric,
    len(path_values) as paths,
    list_avg(path_values) as mean,
    list_stddev_samp(path_values) as std,
    std / nullif(abs(mean), 0) as relative_std,
    std / sqrt(paths) as standard_error,
    list_aggregate(path_values, 'quantile_cont', 0.05) as p5,
    list_aggregate(path_values, 'quantile_cont', 0.5) as p50,
    list_aggregate(path_values, 'quantile_cont', 0.95) as p95
from listed
order by case_id, metric
