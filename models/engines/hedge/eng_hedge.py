from gridworth.studies.hedge.cases import simulate_hedges


def model(dbt, session):
    return simulate_hedges(
        cases=dbt.ref("raw_hedges"),
        curves=dbt.ref("raw_forward_curves"),
        zones=dbt.ref("dim_zone"),
        prices=dbt.ref("fct_price_hourly"),
        profiles=dbt.ref("fct_profile_hourly"),
    )
