select * from {{ ref('int_site_profile_hourly') }}
