models:
  - name: eng_hedge
    description: >
      Simulates each hedge case. Its outputs are `figures`, `paths`, `years`, `frontier`, `months`, `sites`
      and `hours`.
