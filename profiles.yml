gridworth:
  target: local
  outputs:
    local:
      type: duckdb
      path: "{{ env_var('GRIDWORTH_WORKSPACE', 'demo') }}/.gridworth/working.duckdb"
      threads: 3
      plugins:
        - module: gridworth.warehouse.plugin
