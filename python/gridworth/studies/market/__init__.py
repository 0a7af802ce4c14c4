"""The market study: facts and scenario rows to plans, a calibration, and the simulated years."""
