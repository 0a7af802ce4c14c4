models:
  - name: fct_dispatch_hourly
    description: The optimal dispatch. One row for each hour of each plant case that keeps its hours.
    columns:
      - { name: price_eur_per_mwh, description: "Spot price, with short gaps filled." }
      - { name: available_mw, description: Wind and solar output before curtailment. }
      - { name: curtailed_mw, description: Available output that was not generated. }
      - { name: charge_mw, description: "Power into the battery, before losses." }
      - { name: discharge_mw, description: "Power out of the battery, after losses." }
      - { name: stored_mwh, description: Energy in the battery at the hour's end. }
      - { name: export_mw, description: Net flow to the grid; negative when importing. }
      - { name: contract_mw, description: Volume sold under the contract. }
      - { name: contract_price_eur_per_mwh, description: Price of that volume; the spot price without a contract. }
      - { name: revenue_eur, description: "The contract's payment, plus export less contract volume at spot." }

  - name: mart_plant_case
    description: What each plant earns and is worth. One row for each plant case, with all its parameters.
    config: { meta: { parameters: [plants] } }
    columns:
      - { name: available_mwh, description: Wind and solar energy of the simulated year before curtailment. }
      - { name: wind_mwh, description: Available wind energy. }
      - { name: solar_mwh, description: Available solar energy. }
      - { name: curtailed_mwh, description: Available energy that was not generated. }
      - { name: charged_mwh, description: "Energy into the battery, before losses." }
      - { name: discharged_mwh, description: "Energy out of the battery, after losses." }
      - { name: export_mwh, description: Net energy to the grid. }
      - { name: contract_mwh, description: Energy sold under the contract. }
      - { name: contract_mw, description: Mean volume sold under the contract. }
      - { name: battery_cycles, description: Energy drawn from the battery over its capacity. }
      - { name: revenue_eur, description: "Revenue of the simulated year, net of purchases." }
      - { name: spot_revenue_eur, description: Spot sales less spot purchases. }
      - { name: contract_revenue_eur, description: Payments under the contract. }
      - { name: battery_revenue_eur, description: "Discharge less charge, both at the spot price. Part of revenue_eur." }
      - { name: mean_price_eur_per_mwh, description: The year's mean spot price. }
      - { name: capture_price_eur_per_mwh, description: Revenue over available energy; null for a battery alone. }
      - { name: capture_rate, description: Capture price over the mean spot price. }
      - { name: optimality_gap, description: "The best possible dispatch is proven to earn at most this share more." }
      - { name: hours, description: Hours in the simulated year. }
      - { name: filled_hours, description: "Hours in which a price or profile was missing, wholly or in part." }
      - { name: npv_eur, description: Net present value of the free cash flows after tax. }
      - { name: irr, description: "Nominal internal rate of return after tax, as a fraction; see irr_status." }
      - { name: irr_status, description: "unique, multiple or none." }
      - { name: irr_note, description: "Why there is no IRR, or all the rates when there are several." }
      - { name: lcoe_eur_per_mwh, description: "Levelised cost in year-0 money, without battery and tax." }
      - { name: lroe_eur_per_mwh, description: "Levelised revenue in year-0 money, with the battery's." }
      - { name: payback_years, description: When the summed free cash flow turns positive for good; null if never. }
      - { name: discounted_payback_years, description: The same for the discounted cash flow. }
      - { name: wacc, description: "The nominal discount rate used, whether given or made from its parts." }
      - { name: real_wacc, description: The WACC net of inflation. }
      - { name: cost_of_equity, description: "Cost of equity from its parts, as a fraction." }
      - { name: cost_of_debt, description: "Cost of debt before tax from its parts, as a fraction." }
    data_tests:
      - grain: { arguments: { columns: [case_id] } }
      - holds:
          name: plant_case_identities
          arguments:
            rules:
              energy_balance: >
                abs(available_mwh - curtailed_mwh + discharged_mwh - charged_mwh - export_mwh)
                <= 1e-6 * (1 + available_mwh + charged_mwh)
              storage_loses_energy: discharged_mwh <= charged_mwh * charge_efficiency * discharge_efficiency + 1e-3
              gap_is_met: optimality_gap <= greatest(max_optimality_gap, 1e-6) or abs(revenue_eur) < 1000
              figures_exist: isfinite(revenue_eur) and isfinite(npv_eur)
              missing_irr_has_a_reason: irr is not null or irr_note is not null

  - name: mart_cash_flow
    description: >
      Nominal cash flows. One row for each plant case and project year. Costs are positive amounts.
    columns:
      - { name: project_year, description: "0 for the investment, then the years of operation." }
      - { name: energy_mwh, description: Available energy after degradation. }
      - { name: revenue_eur, description: Revenue after degradation and escalation. }
      - { name: fixed_om_eur, description: Fixed operation and maintenance. }
      - { name: variable_om_eur, description: Variable operation and maintenance. }
      - { name: investment_eur, description: Investment and reinvestments. }
      - { name: depreciation_eur, description: "Depreciation, which is no cash flow but lowers the tax." }
      - { name: tax_eur, description: Tax on earnings before interest; negative for a credit. }
      - { name: free_cash_flow_eur, description: "Revenue less O&M, tax and investment." }
      - { name: discount_factor, description: The value in year 0 of one euro in this year. }
      - { name: present_value_eur, description: The discounted free cash flow. It sums to the NPV. }
    data_tests:
      - grain: { arguments: { columns: [case_id, project_year] } }
