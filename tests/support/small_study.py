"""A hand-made workspace with one zone, one site and one year, and comparing two warehouses."""

import json
from contextlib import suppress

import duckdb
import numpy as np
import pandas as pd

from gridworth.warehouse.published import quote_name, quote_text
from support.workspaces import market_year, write

RECORD_OF_THE_BUILD = {"mart_build", "mart_build_step", "mart_input_file"}


def plants_csv(battery_mwh):
    sweep = "|".join(map(str, battery_mwh))
    return f"case_id,site,year,wind_mw,battery_mwh,battery_mw\nfarm,hill,2023,10,{sweep},2\n"


def small_study(folder, battery_mwh=(0, 4)):
    hours, random = market_year(2023), np.random.default_rng(1)
    prices = {"zone": "FI", "price_eur_per_mwh": random.normal(50, 25, len(hours)).round(2)}
    profile = {"site": "hill", "technology": "wind", "capacity_factor": random.random(len(hours)).round(3)}
    files = {
        "data/prices.parquet": pd.DataFrame({"ts_utc": hours} | prices),
        "data/wind.parquet": pd.DataFrame({"ts_utc": hours} | profile),
        "scenarios/sites.csv": "site,zone\nhill,FI\n",
        "scenarios/plants.csv": plants_csv(battery_mwh),
    }
    return write(folder, files)


def solved(folder):
    """How many dispatch cases are whole in the cache."""
    count = 0
    for index in folder.glob(".gridworth/cache/eng_dispatch/*.json"):
        with suppress(OSError, ValueError):  # it is being written
            count += len(json.loads(index.read_bytes())["keys"])
    return count


def _rows(connection, table):
    frame = connection.execute(f"from {table}").df()
    exact = [name for name in frame if frame[name].dtype.kind != "f"]
    return frame.sort_values(exact + [name for name in frame if name not in exact], ignore_index=True)


def assert_same_warehouse(one, other):
    """Equal but for the record of the build, and for the last digits of sums, whose order SQL leaves open."""
    with duckdb.connect() as connection:
        tables = {}
        for name, folder in {"one": one, "other": other}.items():
            connection.execute(f"attach {quote_text(folder / 'warehouse.duckdb')} as {name} (read_only)")
            listed = "select table_name from duckdb_tables() where database_name = ? and schema_name = 'main'"
            tables[name] = {table for (table,) in connection.execute(listed, [name]).fetchall()}
        assert tables["one"] == tables["other"]
        assert tables["one"] - RECORD_OF_THE_BUILD
        described = (
            "select table_name, column_index, column_name, data_type, comment from duckdb_columns() "
            "where database_name = ? order by all"
        )
        columns = [connection.execute(described, [name]).fetchall() for name in tables]
        assert columns[0] == columns[1]
        for table in map(quote_name, sorted(tables["one"] - RECORD_OF_THE_BUILD)):
            digest = f"select count(*), sum(hash(t)::hugeint) from {{}}.{table} as t"
            if (
                connection.execute(digest.format("one")).fetchall()
                != connection.execute(digest.format("other")).fetchall()
            ):
                left, right = _rows(connection, f"one.{table}"), _rows(connection, f"other.{table}")
                pd.testing.assert_frame_equal(left, right, rtol=1e-9, atol=1e-6, obj=table)
