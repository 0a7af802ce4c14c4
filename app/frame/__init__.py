"""What the pages share: data access, units, colours, charts and layout."""
