from gridworth.studies.hedges import simulate_hedges


def model(dbt, session):
    return simulate_hedges(
        dbt.ref("raw_hedges"),
        dbt.ref("raw_forward_curves"),
        dbt.ref("dim_zone"),
        dbt.ref("fct_price_hourly"),
        dbt.ref("fct_profile_hourly"),
    )
