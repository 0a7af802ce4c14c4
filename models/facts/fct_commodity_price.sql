select
    date,
    commodity,
    price,
    file,
    lead(date) over (partition by commodity order by date) as next_date
from {{ commodity_claims() }}
where wins
order by commodity, date
