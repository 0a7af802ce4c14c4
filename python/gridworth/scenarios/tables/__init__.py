"""One module for each scenario table, exporting its `TABLE`."""
