from gridworth.studies.projects import cost_projects


def model(dbt, session):
    return cost_projects(dbt.ref("raw_projects"), dbt.ref("mart_site_yield"))
