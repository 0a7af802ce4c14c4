from gridworth.studies.inputs import unused_rules


def model(dbt, session):
    dbt.ref("raw_files")  # which reports the faults of sources.csv
    return unused_rules()
