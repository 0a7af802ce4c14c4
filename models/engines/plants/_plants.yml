models:
  - name: int_plant_cases
    description: One row for each plant case, with its zone and market clock.
  - name: eng_dispatch
    description: Dispatches each plant case in HiGHS. Its outputs are `totals` and `hours`.
  - name: int_plant_dispatch
    description: One row for each plant case, with the totals of its dispatch.
  - name: eng_valuation
    description: Discounts each plant case's cash flows. Its outputs are `figures` and `years`.
