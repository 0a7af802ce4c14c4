"""What holds for every published warehouse, whatever studies it has."""

import re

import pytest
import yaml

from support.warehouses import publish_by_hand
from support.workspaces import CHECKOUT, gridworth, query

TABLES = "select table_name, comment from duckdb_tables() where schema_name = 'main'"
COLUMNS = (
    "select table_name, column_name, data_type, comment from duckdb_columns() "
    "where not internal and schema_name = 'main' order by table_name, column_index"
)


def test_every_table_states_its_grain_and_every_column_is_described(demo):
    tables, columns = query(demo, TABLES), query(demo, COLUMNS)
    assert len(tables) > 10
    assert list(tables.table_name[~tables.comment.str.contains("one row", case=False, na=False)]) == []
    assert columns[columns.comment.isna()].iloc[:, :2].to_numpy().tolist() == []


def test_no_description_is_left_over_from_a_column_that_is_gone(demo):
    columns = query(demo, COLUMNS).groupby("table_name").column_name.agg(set)
    for path in (CHECKOUT / "models").rglob("*.yml"):
        for model in yaml.safe_load(path.read_text()).get("models", []):
            if model["name"] in columns:
                assert {c["name"] for c in model.get("columns", [])} <= columns[model["name"]], model["name"]


def test_an_empty_workspace_has_the_same_tables_columns_and_types(demo, empty):
    def schema(folder):
        columns = query(folder, COLUMNS)
        own = columns[~columns.column_name.str.match(r"wind_speed_\d")]
        return set(map(tuple, own.iloc[:, :3].to_numpy()))

    assert schema(empty) == schema(demo)


def test_no_column_was_renamed_for_clashing_with_another(demo):
    names = set(map(tuple, query(demo, COLUMNS).iloc[:, :2].to_numpy()))
    assert [(t, c) for t, c in names if c.endswith(("_1", ":1")) and (t, c[:-2]) in names] == []


def test_time_stamps_carry_their_zone(demo):
    columns = query(demo, COLUMNS)
    assert set(columns.data_type[columns.column_name.str.endswith("_utc")]) == {"TIMESTAMP WITH TIME ZONE"}


@pytest.mark.parametrize(("workspace", "synthetic"), [("demo", True), ("empty", False), ("real", False)])
def test_synthetic_data_is_called_synthetic(workspace, synthetic, request):
    folder = request.getfixturevalue(workspace)
    assert query(folder, "from mart_build").is_synthetic.tolist() == [synthetic]
    assert bool(re.search("on synthetic data", (folder / "build.log").read_text())) == synthetic


def test_a_partial_build_of_synthetic_data_is_still_called_synthetic(demo, tmp_path):
    publish_by_hand(tmp_path, "drop table mart_build", source=demo)
    done = gridworth("export", tmp_path, "--table", "dim_zone", "--to", tmp_path / "zones.csv")
    assert "(synthetic data)" in done.stdout
