models:
  - name: raw_projects
    description: One row for each project case, with sweeps expanded.
  - name: eng_project_lcoe
    description: Levelises each project's costs. Its output is `figures`.
