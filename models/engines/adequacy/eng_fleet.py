from gridworth.studies.adequacy.fleets import fit_fleets


def model(dbt, session):
    return fit_fleets(
        dbt.ref("int_fleet_cases"), dbt.ref("int_fleet_observed_hourly"), dbt.ref("int_site_profile_hourly")
    )
