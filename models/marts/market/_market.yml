models:
  - name: fct_model_price_hourly
    description: Modelled day-ahead prices. One row for each hour of each year of each market case.
    columns:
      - name: price_eur_per_mwh
        description: >
          The clearing price. It is real, not nominal: the model adds no inflation, so it is in the money of the
          fuel and CO2 prices, which is constant money on a pathway and that year's money in a back-test.
      - { name: weather_ts_utc, description: "The past hour whose weather and demand drove this one; ts_utc in a back-test." }
      - name: price_setter
        description: >
          The technology that would supply most of one more MW. `interconnector` is trade, and `shortage` is the cap.
      - { name: demand_mw, description: "Demand, without exports and charging." }
      - { name: wind_mw, description: Onshore and offshore wind before curtailment. }
      - { name: solar_mw, description: Solar power before curtailment. }
      - { name: river_mw, description: Run-of-river hydro before curtailment. }
      - { name: merchant_mw, description: "The part of those three that bids zero, and not below." }
      - { name: storage_mw, description: Output of pumped storage and batteries; negative when they charge. }
      - { name: net_import_mw, description: Imports less exports. }
      - { name: unserved_mw, description: Demand above all supply at the price cap. }
      - { name: availability_factor, description: What this hour multiplies the volumes of mart_merit_order by. }
      - { name: markup_factor, description: What this hour multiplies the positive bids of mart_merit_order by. }

  - name: mart_market_year
    description: The modelled market by the year. One row for each market case and year, with all its parameters.
    config: { meta: { parameters: [markets] } }
    columns:
      - { name: hours, description: Hours in the year. }
      - { name: mean_price_eur_per_mwh, description: "Mean of the hourly prices, in the money of the fuel prices." }
      - { name: price_std_eur_per_mwh, description: "Volatility: the standard deviation of the hourly prices." }
      - { name: min_price_eur_per_mwh, description: The lowest hourly price. }
      - { name: max_price_eur_per_mwh, description: The highest hourly price. }
      - { name: negative_hours, description: Hours with a price below zero. }
      - { name: shortage_hours, description: Hours in which demand exceeds all supply and the price is the cap. }
      - { name: unserved_mwh, description: Demand that was not met in those hours. }
      - { name: demand_mwh, description: "Demand, without exports and charging." }
      - { name: net_import_mwh, description: Imports less exports. }
      - { name: generation_mwh, description: "Output of all plants after curtailment, storage included." }
      - { name: curtailed_mwh, description: "Wind, solar and river energy that found no buyer." }
      - { name: charged_mwh, description: Energy bought by storage. }
      - { name: co2_t, description: "Emissions from lignite, hard coal, gas and oil." }
      - { name: renewable_share, description: "Renewable generation over demand, as a fraction." }
      - { name: filled_hours, description: Hours of the weather year in which a load or generation value was missing. }
      - { name: notes, description: "What was assumed for missing data or looks like a slip, one a line." }
      - { name: mean_gas_eur_per_mwh, description: "The gas price used, per thermal MWh; null if none was needed." }
      - { name: mean_co2_eur_per_t, description: The CO2 price used. }
      - { name: weather_bid_eur_per_mwh, description: "Supported renewables bid evenly from this price up to zero." }
    data_tests:
      - grain: { arguments: { columns: [case_id, year] } }
      - holds:
          name: market_year_identities
          arguments:
            rules:
              energy_balance: >
                abs(coalesce(generation_mwh - charged_mwh, 0) + net_import_mwh + unserved_mwh - demand_mwh)
                <= 1e-5 * demand_mwh + 0.01 * hours
              prices_exist: isfinite(mean_price_eur_per_mwh)
              cap_is_kept: max_price_eur_per_mwh <= price_cap_eur_per_mwh + 1e-4
              shortage_clears_at_the_cap: shortage_hours = 0 or max_price_eur_per_mwh >= price_cap_eur_per_mwh - 1e-4

  - name: mart_market_technology
    description: What each technology generates and earns. One row for each market case, year and technology.
    columns:
      - { name: technology, description: "As in dim_technology, or `battery`." }
      - { name: capacity_mw, description: Installed capacity; 0 for an hourly series whose capacity is not in the data. }
      - { name: generation_mwh, description: "Output after curtailment; for storage, what it discharged." }
      - { name: curtailed_mwh, description: "Available wind, solar or river energy that found no buyer." }
      - { name: charged_mwh, description: Energy bought by storage. }
      - { name: revenue_eur, description: Generation at the hourly prices. }
      - { name: charging_cost_eur, description: What storage paid for its energy. }
      - { name: co2_t, description: Emissions from burning fuel. }
      - { name: capture_price_eur_per_mwh, description: Revenue over generation; null without generation. }
      - { name: capture_rate, description: Capture price over the year's mean price. }
      - { name: price_setting_hours, description: Hours in which it is the price_setter. }
    data_tests:
      - grain: { arguments: { columns: [case_id, year, technology] } }

  - name: mart_merit_order
    description: >
      The supply curve of the dispatchable plants. One row for each market case, period of constant fuel prices
      and block of offers. The two factors in fct_model_price_hourly turn it into any hour's curve.
    columns:
      - { name: from_utc, description: Start of the period. }
      - { name: to_utc, description: "End of the period, which is not part of it." }
      - { name: block, description: The block's number within the case and year. }
      - { name: bid, description: "Why it bids so: cost, must_run, scarcity or water_value." }
      - { name: unit, description: "The unit of dim_unit, where the block is one." }
      - { name: offered_mw, description: The block's volume at an availability_factor of 1. }
      - { name: low_eur_per_mwh, description: The bid of its first MW at a markup_factor of 1. }
      - { name: high_eur_per_mwh, description: The bid of its last MW. Bids between are spread evenly. }
      - { name: cumulative_mw, description: Volume of this block and of all whose mean bid is lower. }
    data_tests:
      - grain: { arguments: { columns: [case_id, from_utc, block] } }

  - name: mart_market_backtest
    description: >
      Modelled against observed prices. One row for each market case without a pathway and each of its years that
      runs on its own weather and has observed prices, with all its parameters.
    config: { meta: { parameters: [markets] } }
    columns:
      - { name: mae_eur_per_mwh, description: Mean absolute hourly error. }
      - { name: rmse_eur_per_mwh, description: Root-mean-square hourly error. }
      - { name: correlation, description: Pearson correlation of the hourly prices; null if either is constant. }
      - { name: duration_mae_eur_per_mwh, description: Mean absolute error between the two sorted series. }
      - { name: bias_eur_per_mwh, description: Modelled less observed mean. }
      - { name: mean_price_eur_per_mwh, description: Modelled mean of the compared hours. }
      - { name: observed_mean_eur_per_mwh, description: Observed mean. }
      - { name: price_std_eur_per_mwh, description: Modelled standard deviation. }
      - { name: observed_std_eur_per_mwh, description: Observed standard deviation. }
      - { name: negative_hours, description: Modelled hours below zero. }
      - { name: observed_negative_hours, description: Observed hours below zero. }
      - { name: compared_hours, description: Hours with an observed price. Gaps are left out. }
      - { name: is_calibration_year, description: "True if the year's prices were fitted, so that its score is no forecast." }

  - name: mart_market_parameter
    description: The behaviour behind the prices. One row for each market case in the extended form and parameter.
    columns:
      - { name: parameter, description: "A column of the markets table, in the unit that its name ends in." }
      - { name: value, description: The value used. }
      - { name: source, description: "fitted, given in the case, or typical where there is no calibration." }
      - { name: typical_value, description: "Where a fit starts, and what it is drawn towards." }
      - { name: lower_bound, description: The least that it may be. }
      - { name: upper_bound, description: The most that it may be. }
      - { name: is_at_bound, description: True if the fit ended at a bound. }
      - { name: meaning, description: What the parameter stands for. }

  - name: int_market_warnings
    description: One row for each market case with a shortage, and for each scenario row with notes.
