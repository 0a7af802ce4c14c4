seeds:
  - name: zones
    description: The bidding zones and countries that Gridworth knows, with their clocks.
  - name: technologies
    description: The technologies that generation, capacity and units are classed by.
