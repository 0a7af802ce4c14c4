from gridworth.studies.plants.valuation import value_plants


def model(dbt, session):
    return value_plants(dbt.ref("int_plant_cases"), dbt.ref("int_plant_runs"))
