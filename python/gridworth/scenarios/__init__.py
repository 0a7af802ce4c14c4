"""Scenario tables: their declarations, and reading them into validated cases."""
