from gridworth.studies.scenarios import validate_scenarios


def model(dbt, session):
    return validate_scenarios()
