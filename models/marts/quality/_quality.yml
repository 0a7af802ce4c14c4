models:
  - name: mart_data_quality
    description: What was found in the input. One row for each finding about a series, a file or a scenario row.
    columns:
      - { name: finding_id, description: The finding's number in this build. }
      - { name: finding, description: "coverage, gap, duplicates, conflict, reading or scenario." }
      - { name: severity, description: "info, or warning for what `gridworth build` prints." }
      - { name: message, description: The finding in words. }
      - { name: file, description: "The file concerned. For a gap, the file that follows it." }
      - { name: file_row, description: "The row concerned, where there is one." }
      - { name: file_column, description: "The column concerned, where there is one." }
      - { name: winner_file, description: "In a conflict, the file whose values are used." }
      - { name: kind, description: "price, load, generation, profile, weather, capacity, units or commodities." }
      - { name: variable, description: The column that the series fills. }
      - { name: height_m, description: The height of a wind speed. }
      - { name: first_utc, description: Start of the first interval concerned. }
      - { name: end_utc, description: End of the last interval concerned. }
      - { name: hours, description: The time concerned. }
    data_tests:
      - grain: { arguments: { columns: [finding_id] } }
