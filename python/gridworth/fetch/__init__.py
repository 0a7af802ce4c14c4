"""Downloading what the scenarios need and data/ lacks. Nothing else in Gridworth uses the network."""
