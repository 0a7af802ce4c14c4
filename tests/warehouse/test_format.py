"""Other programs and other releases must be able to open what a build publishes."""

import subprocess
import sys

from support.installing import pip_install
from support.workspaces import environment, value

READ_ALL = """
import sys, duckdb
connection = duckdb.connect(sys.argv[1], read_only=True)
tables = connection.execute("select table_name from duckdb_tables() where schema_name = 'main'").fetchall()
for (table,) in tables:
    connection.execute(f"select max(hash(t)) from {table} as t").fetchall()
print(duckdb.__version__, len(tables))
"""


def test_duckdb_1_2_reads_every_table(demo, tmp_path):
    pip_install(tmp_path, "duckdb==1.2.2")
    done = subprocess.run(
        [sys.executable, "-c", READ_ALL, demo / "warehouse.duckdb"],
        env=environment(PYTHONPATH=str(tmp_path)),
        capture_output=True,
        text=True,
    )
    tables = value(demo, "select count(*) from duckdb_tables() where schema_name = 'main'")
    assert done.stdout.split() == ["1.2.2", str(tables)], done.stderr
