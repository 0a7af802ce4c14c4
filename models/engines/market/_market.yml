models:
  - name: eng_market_calibration
    description: Fits each market case to the prices of its calibration years. Its outputs are `parameters` and `hours`.
  - name: eng_market
    config: { meta: { cases_of: markets } }
    description: >
      Clears every hour of each market case. It is given no power prices. Its outputs are `hours`, `blocks`,
      `technologies`, `zones` and `years`.
