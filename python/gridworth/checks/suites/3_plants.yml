- name: mart_plant_case
  query: |
    select
        *,
        abs(coalesce(capture_price_eur_per_mwh * available_mwh, revenue_eur) - revenue_eur) / (1 + abs(revenue_eur))
            as capture_price_error,
        abs(npv_eur - (select sum(present_value_eur) from mart_cash_flow as years where years.case_id = cases.case_id))
            / (1e6 + abs(npv_eur)) as npv_error,
        available_mwh * dispatched_years / nullif((wind_mw + solar_mw) * hours, 0) as capacity_factor,
        filled_hours / dispatched_years as filled_hours_a_year
    from mart_plant_case as cases
  expectations:
    - { type: expect_column_values_to_be_unique, column: case_id }
    - { type: expect_column_values_to_not_be_null, column: [available_mwh, revenue_eur, npv_eur, npv_error] }
    - { type: expect_column_values_to_be_between, column: [capture_price_error, npv_error], max_value: 1.0e-9 }
    - { type: expect_column_values_to_be_between, column: capacity_factor, min_value: 0, max_value: 1.1 }
    - { type: expect_column_values_to_be_between, column: irr, min_value: -1 }
    - type: expect_column_values_to_be_between
      description: At most 1 % of a year's hours were filled
      severity: warning
      column: filled_hours_a_year
      max_value: 87

# Reduced to one row a case, since a large sweep has tens of millions of hours.
- name: fct_dispatch_hourly
  query: |
    select
        case_id,
        abs(count(*) - any_value(cases.hours)) as missing_or_repeated_hours,
        abs(sum(hours.revenue_eur) - any_value(cases.revenue_eur)) / (1 + sum(abs(hours.revenue_eur))) as revenue_error,
        max(abs(coalesce(available_mw - curtailed_mw + discharge_mw - charge_mw - export_mw, 'inf')))
            as energy_imbalance_mw,
        max(if(intervals = 1, least(charge_mw, discharge_mw), 0)) as charge_while_discharging_mw,
        max(greatest(charge_mw, discharge_mw) - battery_mw) as above_battery_power_mw,
        max(greatest(stored_mwh - battery_mwh, -stored_mwh)) as outside_battery_capacity_mwh,
        max(abs(export_mw) - grid_mw) as above_grid_limit_mw,
        max(-least(curtailed_mw, charge_mw, discharge_mw)) as negative_flow_mw
    from fct_dispatch_hourly as hours
    left join (
        select case_id, hours, revenue_eur * dispatched_years as revenue_eur, battery_mw, battery_mwh, grid_mw
        from mart_plant_case
    ) as cases using (case_id)
    group by case_id
  expectations:
    - { type: expect_column_values_to_not_be_null, column: [revenue_error, energy_imbalance_mw] }
    - type: expect_column_values_to_be_between
      column:
        - missing_or_repeated_hours
        - revenue_error
        - energy_imbalance_mw
        - charge_while_discharging_mw
        - above_battery_power_mw
        - outside_battery_capacity_mwh
        - above_grid_limit_mw
        - negative_flow_mw
      max_value: 1.0e-6

- name: mart_cash_flow
  expectations:
    - { type: expect_compound_columns_to_be_unique, column_list: [case_id, project_year] }
    - { type: expect_column_values_to_not_be_null, column: [free_cash_flow_eur, present_value_eur] }
    - { type: expect_column_values_to_be_between, column: energy_mwh, min_value: 0 }
