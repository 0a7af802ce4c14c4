select
    site,
    technology,
    if(is_fitted, 'fitted', 'held_out') as months,
    count(*) as hours,
    avg(measured) as measured_capacity_factor,
    avg(calibrated - measured) as bias,
    sqrt(avg((calibrated - measured) ^ 2)) as rmse,
    case when isfinite(corr(calibrated, measured)) then corr(calibrated, measured) end as correlation,
    avg(uncalibrated - measured) as uncalibrated_bias,
    sqrt(avg((uncalibrated - measured) ^ 2)) as uncalibrated_rmse
from {{ case_output('eng_profiles', 'comparison') }}
group by site, technology, is_fitted
order by site, technology, months
