"""Running a part of the plan on the working database, as `dbt build` would."""

import runpy
import traceback
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from graphlib import TopologicalSorter
from types import SimpleNamespace

import duckdb

from gridworth.errors import Problem
from gridworth.paths import PROJECT_DIR
from gridworth.runtime.session import Build
from gridworth.warehouse.failures import failed_node, failed_test, is_interruption
from gridworth.warehouse.patching import ChangedCases
from gridworth.warehouse.plan import Plan
from gridworth.warehouse.published import quote_name
from gridworth.warehouse.working import guarded

_STATEMENTS_AT_ONCE = 3
"""As dbt's threads in profiles.yml."""


class Replay:
    """Statements run in threads. Python models run in the calling one, where Ctrl-C reaches them."""

    def __init__(
        self, connection: duckdb.DuckDBPyConnection, build: Build, plan: Plan, by_case: bool
    ) -> None:
        """`by_case` needs every table to be as the last build left it."""
        self._connection, self._build, self._plan, self._by_case = connection, build, plan, by_case
        self._changed = ChangedCases(plan)
        self._busy: dict[str, duckdb.DuckDBPyConnection] = {}
        self._problems: dict[str, Problem] = {}

    def run(self) -> list[Problem]:
        """What failed, apart from `Build.errors`. Nothing runs downstream of a model that failed."""
        with (
            self._build.reporter.counting("Models and tests", len(self._plan)) as advance,
            ThreadPoolExecutor(_STATEMENTS_AT_ONCE) as pool,
        ):
            try:
                self._run_in_order(pool, advance)
            finally:
                pool.shutdown(wait=False, cancel_futures=True)
                for cursor in list(self._busy.values()):
                    cursor.interrupt()
        return [problem for _, problem in sorted(self._problems.items())]

    def _run_in_order(self, pool: ThreadPoolExecutor, advance: Callable[[], None]) -> None:
        order = TopologicalSorter(
            {name: self._plan.keys() & node["parents"] for name, node in self._plan.items()}
        )
        order.prepare()
        statements: dict[Future[None], str] = {}
        python_models: list[str] = []
        while True:
            for name in order.get_ready():
                if self._plan[name]["kind"] == "python":
                    python_models.append(name)
                else:
                    statements[pool.submit(self._attempt, name)] = name
            if python_models:
                ended = [python_models.pop(0)]
                self._attempt(ended[0])
            elif statements:
                ended = []
                wait(statements, return_when=FIRST_COMPLETED)
            else:
                return
            for future in [future for future in statements if future.done()]:
                future.result()
                ended.append(statements.pop(future))
            for name in ended:
                advance()
                if name not in self._problems and name not in self._build.errors:
                    order.done(name)

    def _attempt(self, name: str) -> None:
        run = {"python": self._python_model, "test": self._test}.get(
            self._plan[name]["kind"], self._sql_model
        )
        cursor = self._busy[name] = self._connection.cursor()
        try:
            run(name, cursor)
        except Exception as error:
            if is_interruption(error):
                raise
            message = str(error) if isinstance(error, duckdb.Error) else traceback.format_exc()
            self._problems[name] = failed_node(self._build.workspace, name, message)
        finally:
            del self._busy[name]

    def _test(self, name: str, cursor: duckdb.DuckDBPyConnection) -> None:
        node, workspace = self._plan[name], self._build.workspace
        ((rows,),) = cursor.execute(f"select count(*) from (\n{node['sql']}\n)").fetchall()
        if rows:
            self._problems[name] = failed_test(workspace, name, rows, workspace.state / node["file"])

    def _sql_model(self, name: str, cursor: duckdb.DuckDBPyConnection) -> None:
        node, table = self._plan[name], quote_name(name)
        query = f"(\n{node['sql']}\n)"
        if rows := self._changed.inherit(name):
            cursor.execute(f"delete from {table} where {rows}; insert into {table} from {query} where {rows}")
        else:
            cursor.execute(f"create or replace {node['kind']} {table} as {query}")
        self._build.replayed[name] = rows

    def _python_model(self, name: str, cursor: duckdb.DuckDBPyConnection) -> None:
        """It is shown only the changed cases of its kin, and `run_cases` adds the rows of the others."""
        build, table = self._build, quote_name(name)
        if rows := self._changed.inherit(name):
            build.carried[name] = cursor.sql(f"from {table} where not ({rows})").to_arrow_table()

        def ref(parent: str) -> duckdb.DuckDBPyRelation:
            where = f"where {rows}" if rows and parent in (self._plan[name]["kin"] or ()) else ""
            return cursor.sql(f"from {quote_name(parent)} {where}")

        model = runpy.run_path(str(PROJECT_DIR / self._plan[name]["file"]))["model"]
        new = guarded(model, name)(SimpleNamespace(ref=ref), cursor)
        if name in build.errors:
            return
        if self._by_case:
            self._changed.compare(name, new, cursor)
        cursor.register("model_rows", new)
        cursor.execute(f"create or replace table {table} as from model_rows")
        build.replayed[name] = ""
