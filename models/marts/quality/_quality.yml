models:
  - name: int_quality_series
    description: One row for each series in each file, with its name in messages.
  - name: int_quality_points
    description: One row for each value of each series as its file gives it, with its block of six hours.
  - name: int_quality_blocks
    description: One row for each six hours of each series in each file, with the range of its values.
  - name: int_quality_gaps
    description: One row for each stretch of time that no file covers, between two values of one quantity.
  - name: int_quality_conflicts
    description: One row for each series and each file that overrules some of its values.
  - name: int_quality_stuck
    description: One row for each run of one value that is too long to be natural.
  - name: int_quality_impossible
    description: One row for each series with values beyond physical or market limits.
  - name: int_quality_clock
    description: One row for each solar series that peaks before solar noon, and for each that peaks after it.

  - name: int_quality_findings
    description: One row for each finding about the files in data/. It does not run when only a case changes.
  - name: mart_data_quality
    description: What was found in the input. One row for each finding about a series, a file or a scenario row.
    columns:
      - { name: finding_id, description: The finding's number in this build. }
      - name: finding
        description: >
          coverage, gap, night, duplicates, conflict, stuck, impossible, clock, reading, scenario, plant, yield, market
          or hedge.
      - { name: severity, description: "info, or warning for what `gridworth build` prints." }
      - { name: message, description: The finding in words. }
      - { name: file, description: "The file concerned. For a gap, the file that follows it." }
      - { name: file_row, description: "The row concerned, where there is one." }
      - { name: file_column, description: "The column concerned, where there is one." }
      - { name: winner_file, description: "In a conflict, the file whose values are used." }
      - name: kind
        description: >
          price, load, generation, profile, weather, reserve_price, intraday_price, imbalance_price, forecast,
          curve_price, capacity, units or commodities.
      - { name: product, description: The reserve that a price is for. }
      - { name: market, description: The intraday market that a price is from. }
      - { name: price_curve, description: The curve that a price belongs to. }
      - { name: variable, description: The column that the series fills. }
      - { name: height_m, description: The height of a wind speed. }
      - { name: first_utc, description: Start of the first interval concerned. }
      - { name: end_utc, description: End of the last interval concerned. }
      - { name: hours, description: The time concerned. }
      - { name: value, description: "The stuck value or the worst impossible one, in the unit of `variable`." }
      - { name: offset_h, description: "How long after solar noon the output peaks; negative for before." }
