"""The SQL page's guards, tried on files and a loopback server that the tests make."""

import socket

import pytest

from gridworth.errors import InputError
from gridworth.workbench.sandbox import Limits, answer_in_process, run_query
from gridworth.workbench.snapshot import edition, open_snapshot
from support.warehouses import publish_by_hand


@pytest.fixture
def workspace(tmp_path):
    (tmp_path / "private.csv").write_text("word\nhidden\n")
    return publish_by_hand(
        tmp_path, "create table prices as select range as hour, range % 2 as zone from range(50)"
    )


def files_in(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize(
    ("query", "first_row"),
    [
        ("select sum(hour) as total from prices; -- a comment", {"total": 1225}),
        ("with a as (from prices) select max(hour) as last from a", {"last": 49}),
        (
            "pivot (select 'é;' as k, * from prices) on zone using max(hour); -- é",
            {"k": "é;", "0": 48, "1": 49},
        ),
        ("show tables", {"name": "prices"}),
        ("select 1 as a, 2 as a, 3 as A", {"a": 1, "a_1": 2, "A_2": 3}),
        ('select 1 as "a.b", [1, 2] as l, interval 1 day as i', {"a.b": 1, "l": "[1, 2]", "i": "1 day"}),
        ("select 'infinity'::date as d, (10::hugeint ** 20)::hugeint as h", {"d": None, "h": 1e20}),
        ("select hour from prices order by hour desc", {"hour": 49}),
        ("select hour('2023-01-01 01:00+01'::timestamptz) as utc", {"utc": 0}),
    ],
)
def test_queries_are_answered(workspace, query, first_row):
    assert answer_in_process(workspace, query, Limits()).to_pylist()[0] == first_row


@pytest.mark.parametrize(
    "query",
    [
        "delete from prices",
        "create temp table mine as select 1",
        "copy prices to '{folder}/out.csv'",
        "copy prices to '{folder}/warehouse.duckdb'",
        "copy (pivot prices on zone using max(hour)) to '{folder}/out.csv'",
        "explain analyze copy prices to '{folder}/out.csv'",
        "export database '{folder}/dump'",
        "attach '{folder}/other.duckdb'",
        "set enable_external_access = true",
        "select 1; select 2",
        "-- nothing",
        "from '{folder}/private.csv'",
        "from read_text('{folder}/private.csv')",
        "from read_blob('{folder}/warehouse.duckdb')",
        "from glob('{folder}/*')",
        "from query('from ''{folder}/private.csv''')",
        "from enable_logging(storage = 'file', storage_path = '{folder}/log')",
    ],
)
def test_nothing_is_written_and_no_file_is_read(workspace, query):
    before = files_in(workspace.root)
    with pytest.raises(InputError, match=r"read-only|one query|no query|cannot reach|locked") as refusal:
        answer_in_process(workspace, query.format(folder=workspace.root), Limits())
    assert "hidden" not in str(refusal.value)
    assert files_in(workspace.root) == before


@pytest.mark.parametrize("query", ["from read_csv('{url}/a.csv')", "install httpfs from '{url}'"])
def test_no_server_is_reached(workspace, query):
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.setblocking(False)
        with pytest.raises(InputError, match=r"cannot reach|read-only"):
            run_query(
                workspace, query.format(url=f"http://127.0.0.1:{server.getsockname()[1]}"), Limits(seconds=60)
            )
        with pytest.raises(BlockingIOError):
            server.accept()


@pytest.mark.parametrize(("query", "is_cut"), [("from prices", False), ("from range(1e15::bigint)", True)])
def test_rows_past_the_limit_are_cut_and_that_is_said(workspace, query, is_cut):
    answer = run_query(workspace, query, Limits(rows=50, seconds=60))
    assert (len(answer.rows), answer.is_cut) == (50, is_cut)


@pytest.mark.parametrize(
    ("query", "limits", "message"),
    [
        ("select sum(hash(range)) from range(1e15::bigint)", Limits(seconds=1), "stopped after 1 seconds"),
        ("select list(range) from range(1e9::bigint)", Limits(seconds=60, memory_mb=300), "300 MB of memory"),
        (
            "select md5(repeat(hour::varchar, 400_000_000)) from prices limit 1",
            Limits(seconds=60, memory_mb=300),
            "300 MB of memory",
        ),
        ("select repeat('x', 100_000) from prices", Limits(seconds=60, result_mb=1), "more than 1 MB"),
        ("select huor from prices", Limits(seconds=60), "huor"),
    ],
)
def test_a_query_past_a_limit_or_with_a_fault_says_why(workspace, query, limits, message):
    with pytest.raises(InputError, match=message):
        run_query(workspace, query, limits)


def test_a_new_warehouse_is_seen_while_the_old_one_is_still_open(workspace):
    before = edition(workspace)
    with open_snapshot(workspace) as old:
        publish_by_hand(workspace.root, "create table prices as select 7 as hour")
        with open_snapshot(workspace) as new:
            assert new.execute("select max(hour) from prices").fetchall() == [(7,)]
        assert old.execute("select max(hour) from prices").fetchall() == [(49,)]
    assert edition(workspace) != before
