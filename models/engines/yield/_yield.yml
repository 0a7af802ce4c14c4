models:
  - name: raw_turbine_curves
    description: One row for each point of the workspace's own power curves.
  - name: int_given_profile_hourly
    description: One row for each site, technology and hour of the profiles in data/.
  - name: eng_profiles
    description: >
      Models each site's wind and solar profile from its weather, or says why not.
      Its outputs are `hours`, `plant`, `comparison` and `notes`.
