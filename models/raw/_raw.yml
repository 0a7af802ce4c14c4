models:
  - name: raw_files
    description: One row for each file in data/. What was read from it is in the case cache; see `case_output`.
  - name: raw_unused_sources
    description: One row for each row of sources.csv that applies to no file.
  - name: raw_scenarios
    description: One row for each scenario table. It validates them together, so that a problem is reported once.
  - name: raw_scenario_warnings
    description: One row for each thing that is allowed but doubtful in the scenario tables.
  - name: raw_sites
    description: One row for each site in the scenarios, with the defaults filled in.
  - name: raw_plants
    config: { meta: { cases_of: plants } }
    description: One row for each plant case, with sweeps expanded and its finance terms beside it.
  - name: raw_price_curves
    description: One row for each price curve, zone and year that was typed.
  - name: raw_plant_assumptions
    description: One row for each plant case and parameter that may count for it.
