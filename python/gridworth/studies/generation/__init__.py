"""The yield study: profiles from weather."""
