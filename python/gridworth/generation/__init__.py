"""From hourly weather to the capacity factors of a wind farm or a solar park."""
