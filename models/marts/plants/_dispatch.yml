models:
  - name: fct_dispatch_hourly
    config: { meta: { cases_of: plants } }
    description: >
      The optimal dispatch. One row for each hour and weather year of each plant case that keeps its hours.
      An hour that was dispatched in several intervals shows their mean, so it may both charge and discharge.
    columns:
      - &weather_year { name: weather_year, description: The year that the plant's output is taken from. }
      - &price { name: price_eur_per_mwh, description: "The first energy market's price, with short gaps filled." }
      - &available { name: available_mw, description: Wind and solar output before curtailment. }
      - &curtailed { name: curtailed_mw, description: Available output that was not generated. }
      - &charge { name: charge_mw, description: "Power into the battery, before losses." }
      - &discharge { name: discharge_mw, description: "Power out of the battery, after losses." }
      - &export { name: export_mw, description: "Net flow to the grid, with activation; negative when importing." }
      - &contract { name: contract_mw, description: Volume sold under the contract. }
      - &contract_price
        name: contract_price_eur_per_mwh
        description: Price of that volume; the spot price without a contract, or above a floor.
      - &position { name: position_mw, description: Net sale in the first energy market. Later ones trade the rest. }
      - &up { name: activated_up_mw, description: "What reserves are expected to draw, beside discharge_mw." }
      - &down { name: activated_down_mw, description: "What reserves are expected to push in, beside charge_mw." }
      - &intraday { name: intraday_revenue_eur, description: What the later energy markets pay for their changes. }
      - &reserves { name: reserve_revenue_eur, description: Capacity payments for reserves. }
      - &costs { name: grid_costs_eur, description: Grid tariffs and imbalance costs. }
      - &revenue
        name: revenue_eur
        description: >
          The contract's payment, position less contract volume at the price, later markets and reserves, less
          grid costs. A toll or revenue floor is not in it.
      - { name: stored_mwh, description: Energy in the battery at the hour's end. }
      - { name: intervals, description: "1, or the number of the hour's rows in fct_dispatch_interval." }

  - name: fct_dispatch_interval
    config: { meta: { cases_of: plants } }
    description: >
      The optimal dispatch of the hours whose price changes within them. One row for each such interval, usually
      a quarter-hour, and weather year of each plant case that keeps its hours.
    columns:
      - *weather_year
      - *price
      - *available
      - *curtailed
      - *charge
      - *discharge
      - *export
      - *contract
      - *contract_price
      - *position
      - *up
      - *down
      - *intraday
      - *reserves
      - *costs
      - *revenue
      - { name: stored_mwh, description: Energy in the battery at the interval's end. }
      - { name: duration_min, description: The interval's length. }

  - name: fct_revenue_curve
    description: >
      What each dispatch would earn at other contract prices and outputs: all that a revaluation needs. One row for
      each plant case, dispatch (year, weather year, project year, side of the contract's end, state of the battery
      and curve) and contract price.
    columns:
      - *weather_year
      - { name: under_contract, description: "False at spot, which includes the years after the contract's end." }
      - { name: battery_health, description: The battery's capacity over that of a new one. }
      - name: contract_price_eur_per_mwh
        description: A point of the curve. It is straight between points, and rises by contract_mwh after the last.
      - { name: revenue_change_eur, description: What the same hours would earn more at this contract price. }
      - { name: revenue_eur, description: The dispatch's revenue at its own contract price and before a toll or floor. }
      - { name: wind_mwh, description: The dispatch's available wind energy. }
      - { name: solar_mwh, description: The dispatch's available solar energy. }
      - { name: discharged_mwh, description: The dispatch's energy out of the battery. }
      - { name: contract_mwh, description: The dispatch's energy sold under the contract. }
      - { name: project_year, description: "The year of the life that the dispatch is; 0 if it stands for any." }
      - { name: is_downside, description: Whether it is on the debt_price_curve. }
      - { name: wind_factor, description: The yield factor times the degradation of wind that it was dispatched with. }
      - { name: solar_factor, description: The same for solar. }
      - { name: price_level, description: The case's price_level. }
      - name: inflation_exponent
        description: "On a curve, its prices in year-0 money are proportional to (1 + inflation) to this power."
      - { name: reserve_inflation_exponent, description: The same for its reserve prices. }
      - { name: fees_eur, description: "Tariffs and flat fees within revenue_eur, which no price level moves." }
      - { name: reserve_revenue_eur, description: The reserves' part of revenue_eur. }
      - { name: battery_revenue_eur, description: "The battery's part of revenue_eur, which a toll replaces." }
      - { name: battery_tariff_eur, description: The battery's part of fees_eur. }
      - name: revenue_response_eur
        description: >
          Wind's part of the revenue, solar's part, and then how far the grid limit makes the two depart from
          proportion at each multiple of the output in gridworth.finance.asset.OUTPUT_SCALES.
      - { name: delivered_response_mwh, description: The same for the energy left after curtailment. }
      - { name: contract_response_mwh, description: The same for the energy sold under the contract. }
    data_tests:
      - grain:
          name: revenue_curve_grain
          arguments:
            columns:
              [case_id, is_downside, year, weather_year, project_year, under_contract, battery_health,
               contract_price_eur_per_mwh]
