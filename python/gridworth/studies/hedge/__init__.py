"""The hedge study: each case gets its history and its curve, and is simulated."""
