name: gridworth
profile: gridworth

test-paths: [tests/data]
# A workspace's own models are installed here, as the package `workspace`.
packages-install-path: "{{ env_var('GRIDWORTH_WORKSPACE', 'demo') }}/.gridworth/packages"

flags:
  send_anonymous_usage_stats: false
  # A selection runs only the tests whose tables it builds or rests on.
  indirect_selection: buildable

on-run-end: "{{ publish_warehouse(results) }}"

models:
  gridworth:
    +materialized: table

seeds:
  gridworth:
    +full_refresh: true
