models:
  - name: fct_model_price_hourly
    config: { meta: { cases_of: markets } }
    description: Modelled day-ahead prices. One row for each hour of each year of each market case.
    columns:
      - name: price_eur_per_mwh
        description: >
          The clearing price. It is real, not nominal: the model adds no inflation, so it is in the money of the
          fuel and CO2 prices, which is constant money on a pathway and that year's money in a back-test.
      - { name: weather_ts_utc, description: "The past hour whose weather and demand drove this one; ts_utc in a back-test." }
      - name: price_setter
        description: >
          The technology that would supply most of one more MW. `interconnector` is trade, or the plants of the
          linked zones that share the price, and `shortage` is the cap.
      - { name: demand_mw, description: "Demand, without exports and charging." }
      - { name: wind_mw, description: Onshore and offshore wind before curtailment. }
      - { name: solar_mw, description: "Solar power before curtailment, with any that the data files under `other`." }
      - { name: river_mw, description: Run-of-river hydro before curtailment. }
      - { name: merchant_mw, description: "The part of those three that bids zero, and not below." }
      - { name: storage_mw, description: Output of pumped storage and batteries; negative when they charge. }
      - { name: net_import_mw, description: Imports less exports. }
      - { name: unserved_mw, description: Demand above all supply at the price cap. }
      - { name: availability_factor, description: What this hour multiplies the volumes of mart_merit_order by. }
      - { name: markup_factor, description: What this hour multiplies the positive bids of mart_merit_order by. }
      - { name: market_date, description: "The day in the zone's market calendar." }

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
      - name: wind_capture_rate
        description: "Available wind output at the hourly prices, negative ones included, over the mean price."
      - { name: solar_capture_rate, description: "The same for solar." }
      - { name: daily_spread_eur_per_mwh, description: "The mean of each day's highest less lowest hour." }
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
      - { name: available_mwh, description: "Generation and curtailment together." }
      - name: capture_price_eur_per_mwh
        description: "Revenue over available energy, as for a plant. This compares with an LCOE."
      - { name: delivered_price_eur_per_mwh, description: "Revenue over generation; null without generation." }
      - { name: capture_rate, description: Capture price over the year's mean price. }
      - { name: price_setting_hours, description: Hours in which it is the price_setter. }
    data_tests:
      - grain: { arguments: { columns: [case_id, year, technology] } }

  - name: mart_merit_order
    description: >
      The supply curve of the dispatchable plants. One row for each market case, period and block of offers. A
      period ends where a fuel price or the measured nuclear power changes. The two factors in fct_model_price_hourly
      turn it into any hour's curve.
    columns:
      - { name: from_utc, description: Start of the period. }
      - { name: to_utc, description: "End of the period, which is not part of it." }
      - { name: block, description: The block's number within the case and year. }
      - { name: bid, description: "Why it bids so: cost, must_run, minimum_load, scarcity or water_value." }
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
      - name: wind_capture_rate
        description: "Available wind output at the hourly prices, negative ones included, over the mean price: modelled."
      - { name: observed_wind_capture_rate, description: "The same on observed prices." }
      - { name: naive_wind_capture_rate, description: "The same in naive_year." }
      - { name: solar_capture_rate, description: "The same for solar: modelled." }
      - { name: observed_solar_capture_rate, description: "The same on observed prices." }
      - { name: naive_solar_capture_rate, description: "The same in naive_year." }
      - { name: daily_spread_eur_per_mwh, description: "The mean of each day's highest less lowest hour: modelled." }
      - { name: observed_daily_spread_eur_per_mwh, description: "The same on observed prices." }
      - { name: naive_daily_spread_eur_per_mwh, description: "The same in naive_year." }
      - { name: naive_negative_hours, description: "Hours below zero in naive_year." }
      - name: naive_year
        description: "The naive forecast repeats this year: calibrate_to if that is earlier, else the year before."
      - name: naive_mean_eur_per_mwh
        description: "The mean price in naive_year. All naive figures are null if data/ lacks that year."
      - name: naive_mae_eur_per_mwh
        description: "Mean absolute error of that year's hours, moved by whole weeks."

  - name: mart_market_parameter
    description: The behaviour behind the prices. One row for each market case in the extended form and parameter.
    columns:
      - { name: parameter, description: "A column of the markets table, in the unit that its name ends in." }
      - { name: value, description: The value used. }
      - { name: source, description: "fitted, given in the case, or typical where there is nothing to fit it to." }
      - { name: typical_value, description: "Where a fit starts, and what it is drawn towards." }
      - { name: lower_bound, description: The least that it may be. }
      - { name: upper_bound, description: The most that it may be. }
      - { name: is_at_bound, description: True if the fit ended at a bound. }
      - { name: meaning, description: What the parameter stands for. }
      - { name: has_converged, description: "False if the fit was still improving when its rounds ran out." }

  - name: mart_market_zone
    description: >
      The zones that clear together. One row for each market case in the extended form, year and zone.
    columns:
      - { name: zone, description: "The case's zone, or one of its neighbours." }
      - { name: mean_price_eur_per_mwh, description: "Mean of its hourly prices." }
      - { name: negative_hours, description: "Hours with a price below zero." }
      - { name: capped_hours, description: "Hours at the price cap." }
      - name: same_price_hours
        description: "Hours in which it has the price of the case's zone. In the rest a link is full."
      - { name: net_import_mwh, description: "Imports less exports over the links, without the unnamed market." }
      - name: net_flow_mwh
        description: "Net flow over its own link to the case's zone; null for that zone itself."
      - { name: mean_nuclear_mw, description: "Mean nuclear power in service, measured or modelled." }

  - name: mart_market_bias
    description: >
      How far each case's model missed an observed year. One row for each market case that has such a year: its own
      back-test if it has one, else that of a case with the same fit, else a calibration year. A year that the
      fit never saw comes first, and then the latest.
    columns:
      - { name: tested_case_id, description: "The case whose prices were compared." }
      - { name: tested_year, description: "The year compared." }
      - { name: is_calibration_year, description: "True if that year was fitted, so that other years will be worse." }
      - { name: mean_price_bias, description: "Modelled over observed mean price, less 1." }
      - { name: wind_capture_rate_bias, description: "Modelled less observed capture rate, as a fraction." }
      - { name: solar_capture_rate_bias, description: "The same for solar." }
      - { name: daily_spread_bias, description: "Modelled over observed daily spread, less 1." }
      - { name: negative_hours, description: "Modelled hours below zero." }
      - { name: observed_negative_hours, description: "Observed hours below zero." }

  - name: mart_market_range
    description: >
      What the weather does to a market case. One row for each outlook, which is a case over all its weather
      years, and year.
    columns:
      - { name: outlook_id, description: "The cases' name without their weather year." }
      - { name: weather_years, description: "How many weather years the range is of." }
      - { name: mean_price_eur_per_mwh, description: "The mean price, averaged over the weather years." }
      - { name: lowest_mean_price_eur_per_mwh, description: "The lowest of any weather year." }
      - { name: highest_mean_price_eur_per_mwh, description: "The highest of any weather year." }
      - { name: wind_capture_rate, description: "The wind capture rate, averaged over the weather years." }
      - { name: lowest_wind_capture_rate, description: "The lowest of any weather year." }
      - { name: highest_wind_capture_rate, description: "The highest of any weather year." }
      - { name: solar_capture_rate, description: "The solar capture rate, averaged over the weather years." }
      - { name: lowest_solar_capture_rate, description: "The lowest of any weather year." }
      - { name: highest_solar_capture_rate, description: "The highest of any weather year." }
      - { name: daily_spread_eur_per_mwh, description: "The daily spread, averaged over the weather years." }
      - { name: lowest_daily_spread_eur_per_mwh, description: "The lowest of any weather year." }
      - { name: highest_daily_spread_eur_per_mwh, description: "The highest of any weather year." }
      - { name: negative_hours, description: "The hours below zero, averaged over the weather years." }
      - { name: lowest_negative_hours, description: "The lowest of any weather year." }
      - { name: highest_negative_hours, description: "The highest of any weather year." }
      - { name: shortage_hours, description: "The hours of shortage, averaged over the weather years." }
      - { name: lowest_shortage_hours, description: "The lowest of any weather year." }
      - { name: highest_shortage_hours, description: "The highest of any weather year." }

  - name: mart_market_price_curve
    description: >
      The market cases as rows of the scenario table price_curves. One row for each curve and year. A plant may name
      one as its price_curve.
    columns:
      - { name: price_curve, description: "A case_id, or an outlook_id for the mean over its weather years." }
      - { name: baseload_eur_per_mwh, description: "The year's mean price." }
      - name: wind_capture_rate
        description: "Available wind output at the hourly prices, negative ones included, over the mean price."
      - { name: solar_capture_rate, description: "The same for solar." }
      - { name: daily_spread_eur_per_mwh, description: "The mean of each day's highest less lowest hour." }
      - { name: reserve_price_factor, description: "Null: reserves are not modelled." }
      - { name: money_year, description: "Null on a pathway, which means each plant's year 0; else nominal." }

  - name: int_market_scores
    description: >
      Modelled against observed prices. One row for each back-tested year of a case, and for each calibration year
      of a fit, under the first case that has the fit.

  - name: int_market_warnings
    description: >
      One row for each market case with a shortage or a failed fit, each scenario row with notes, and each row of
      plants on modelled prices.
