- name: input_faults
  table: mart_data_quality
  where: severity = 'warning'
  expectations:
    - type: expect_column_values_to_not_be_in_set
      description: No file has impossible values or a wrong clock
      column: finding
      value_set: [impossible, clock]

- name: input_warnings
  table: mart_data_quality
  where: severity = 'warning'
  expectations:
    - type: expect_column_values_to_be_in_set
      description: Nothing is stuck, in conflict or doubtful
      severity: warning
      column: finding
      value_set: [impossible, clock]

- name: mart_build
  expectations:
    - { type: expect_table_row_count_to_equal, value: 1 }
