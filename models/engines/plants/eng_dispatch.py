from gridworth.studies.dispatch import dispatch_plants


def model(dbt, session):
    return dispatch_plants(
        dbt.ref("int_plant_cases"), dbt.ref("fct_price_hourly"), dbt.ref("fct_profile_hourly")
    )
