models:
  - name: raw_markets
    description: One row for each market case, with sweeps expanded and defaults filled in.
  - name: raw_market_paths
    description: One row for each pathway, zone and year that the scenarios give.
  - name: raw_market_links
    description: One row for each set of neighbours, neighbour and year from which its transfer capacity holds.
