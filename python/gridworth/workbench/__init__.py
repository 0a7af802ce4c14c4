"""What analysts do with a published warehouse: query it, export it, and browse its catalogue."""
