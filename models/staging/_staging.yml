models:
  - name: stg_files
    description: One row for each input file, ranked by priority and then by path.
  - name: stg_series
    description: >
      One row for each series in each file. Series of one quantity share a `quantity_id`, and the higher
      `series_id` wins. A series is contested when another file covers some of the same time.
  - name: stg_quantities
    description: One row for each thing measured, such as a zone's price, with its market clock.
  - name: stg_intervals
    description: One row for each value of each series, cut at the hours, in seconds since 1970.
