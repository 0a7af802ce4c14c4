"""The workspace, and building its warehouse with dbt."""
