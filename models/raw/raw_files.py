from gridworth.studies.inputs import read_data_folder


def model(dbt, session):
    return read_data_folder()
