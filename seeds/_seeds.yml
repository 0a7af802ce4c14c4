seeds:
  - name: zones
    description: The bidding zones and countries that Gridworth knows, with their clocks.
  - name: technologies
    description: The technologies that generation, capacity and units are classed by.
  - name: zone_longitudes
    description: >
      One row for each zone: its western and eastern edge and the rough middle of its solar plants, in degrees
      east. They are model estimates, good to about a degree, and serve only to tell when solar noon is.
