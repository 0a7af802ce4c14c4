-- Which gaps are too long for a case to fill?
-- A case fills up to 3 hours. The file is the one that follows the gap.
select
    file,
    hours,
    first_utc,
    concat_ws(' ', zone, site, technology, variable) as series
from mart_data_quality
where finding = 'gap' and hours > 3
order by hours desc, file asc, series asc, first_utc asc
