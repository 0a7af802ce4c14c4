"""The reliability study: fleet profiles, outage tables with their credits, and the Monte Carlo."""
