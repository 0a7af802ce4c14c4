models:
  - name: raw_hedges
    description: One row for each hedge case, with sweeps expanded and the defaults filled in.
  - name: raw_forward_curves
    description: One row for each forward curve and year, the built-in curve included.
