"""Input files, recognised by their content and brought onto the UTC clock."""
