from gridworth.studies.market.calibration import calibrate_markets
from gridworth.studies.market.plans import Planner


def model(dbt, session):
    planner = Planner(
        dbt.ref("raw_market_paths"),
        dbt.ref("raw_market_links"),
        dbt.ref("fct_load_hourly"),
        dbt.ref("fct_generation_hourly"),
        dbt.ref("fct_capacity_yearly"),
        dbt.ref("dim_unit"),
        dbt.ref("fct_commodity_price"),
    )
    return calibrate_markets(
        dbt.ref("raw_markets"), dbt.ref("fct_price_hourly"), dbt.ref("fct_generation_hourly"), planner
    )
