"""What the dbt Python models call: relations in, an engine's tasks run, rows out."""
