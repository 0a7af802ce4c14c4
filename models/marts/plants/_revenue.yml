models:
  - name: mart_revenue_month
    description: >
      Where each plant's revenue comes from, in year-0 money. One row for each plant case, year, weather year,
      month and market. A year's rows add up to its revenue_eur in mart_plant_year.
    columns:
      - &year { name: year, description: The market year of the prices. }
      - &weather_year { name: weather_year, description: The year that the plant's output is taken from. }
      - { name: month, description: The month on the market's calendar. }
      - name: market
        description: >
          An energy market (day_ahead, ida, ...), a reserve (fcr, afrr_up, ...), contract, grid_tariff, imbalance,
          or what a toll or revenue_floor adds to the battery's own trading.
      - { name: revenue_eur, description: Sales less purchases. Costs are negative. }

  - name: fct_reserve_hourly
    config: { meta: { cases_of: plants } }
    description: >
      The reserves that each battery sells. One row for each hour, weather year and product of each plant case
      that keeps its hours.
    columns:
      - *year
      - *weather_year
      - { name: product, description: The reserve. }
      - { name: reserve_mw, description: What is sold. It is level within a block. }
      - { name: revenue_eur, description: The capacity payment for the hour. }
      - { name: held_up_mw, description: Power kept free for discharging. }
      - { name: held_down_mw, description: Power kept free for charging. }
      - { name: held_up_mwh, description: Stored energy kept for it. }
      - { name: held_down_mwh, description: Room in the store kept for it. }
