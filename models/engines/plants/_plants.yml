models:
  - name: eng_sizing
    config: { meta: { cases_of: plants } }
    description: Searches the best battery and grid size of the cases that ask for it. Its output is `trials`.
  - name: int_plant_cases
    config: { meta: { cases_of: plants } }
    description: One row for each plant case, with its zone, its market clock and the sizes that were chosen.
  - name: eng_dispatch
    config: { meta: { cases_of: plants } }
    description: Dispatches each run of each plant case. Its outputs are `totals`, `hours`, `intervals` and `reserves`.
  - name: int_plant_runs
    config: { meta: { cases_of: plants } }
    description: >
      The totals of each dispatch. One row for each plant case, year, weather year, side of the contract's end
      and state of the battery. `is_main` marks the one that the marts show for its year.
  - name: eng_valuation
    config: { meta: { cases_of: plants } }
    description: Discounts, finances and varies each plant case's cash flows. Its output is `values`.
  - name: int_plant_values
    description: One row for each plant case, with its figures, its sensitivities as a list, and its parameters.
