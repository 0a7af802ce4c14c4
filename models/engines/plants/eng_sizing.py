from gridworth.studies.plants.sizing import size_plants
from gridworth.studies.plants.years import PlantYears


def model(dbt, session):
    years = PlantYears(
        dbt.ref("fct_price_hourly"),
        dbt.ref("fct_price_interval"),
        dbt.ref("fct_model_price_hourly"),
        dbt.ref("fct_profile_hourly"),
    )
    return size_plants(dbt.ref("raw_plants"), dbt.ref("dim_site"), years)
