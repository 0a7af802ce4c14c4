from gridworth.studies.generation.profiles import model_profiles


def model(dbt, session):
    return model_profiles(
        dbt.ref("dim_site"),
        dbt.ref("raw_turbine_curves"),
        dbt.ref("fct_weather_hourly"),
        dbt.ref("int_given_profile_hourly"),
    )
