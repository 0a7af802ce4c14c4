select
    technology,
    name,
    is_renewable,
    is_weather_driven
from {{ ref('technologies') }}
