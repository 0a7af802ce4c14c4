"""Running dbt on a workspace."""

import os
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from typing import Any

from gridworth.errors import Problem, is_disk_full, storage_trouble
from gridworth.paths import PROJECT_DIR
from gridworth.runtime.session import Build
from gridworth.runtime.workspace import WORKSPACE_VARIABLE, Workspace
from gridworth.warehouse.failures import failed_build, failed_node, failed_test


def invoke_dbt(workspace: Workspace, arguments: Sequence[str], callbacks: Sequence[Any] = ()) -> Any:
    """Run one dbt command in this process, writing only inside the workspace's state folder."""
    from dbt.adapters.duckdb.connections import DuckDBConnectionManager
    from dbt.cli.main import dbtRunner

    settings = {
        "--project-dir": PROJECT_DIR,
        "--profiles-dir": PROJECT_DIR,
        "--profile": "gridworth",
        "--target": "local",
        "--target-path": workspace.state / "target",
        "--log-path": workspace.state / "logs",
        "--log-level": "none",
        "--log-level-file": "info",
    }
    options = [str(word) for pair in settings.items() for word in pair]
    folder, environment = os.getcwd(), dict(os.environ)  # noqa: PTH109
    os.environ[WORKSPACE_VARIABLE] = str(workspace.root)
    try:
        return dbtRunner(callbacks=list(callbacks)).invoke([*arguments, *options, "--no-use-colors"])
    finally:
        DuckDBConnectionManager.close_all_connections()
        os.chdir(folder)
        os.environ.clear()
        os.environ.update(environment)


def _failures(build: Build, outcome: Any) -> Iterator[Problem]:
    if outcome.exception is not None:
        cause = outcome.exception
        yield Problem(f"dbt stopped: {storage_trouble(cause) if is_disk_full(cause) else cause}")
    for result in getattr(outcome.result, "results", ()):
        node = result.node
        if node.name in build.errors or (node.resource_type == "operation" and build.errors):
            continue
        if result.status == "fail":
            yield failed_test(build.workspace, node.name, result.failures, node.compiled_path)
        elif result.status == "error":
            yield failed_node(build.workspace, node.name, str(result.message))


class _Listener(ExitStack):
    """Turns dbt's events into one count of finished models and tests, and passes on a Ctrl-C."""

    def __init__(self, build: Build) -> None:
        super().__init__()
        self._build = build
        self._advance = lambda: None

    def __call__(self, event: Any) -> None:
        if event.info.name == "ConcurrencyLine":
            counting = self._build.reporter.counting("Models and tests", event.data.node_count)
            self._advance = self.enter_context(counting)
        elif event.info.name == "NodeFinished":
            self._advance()
        elif event.info.name == "LogCancelLine":
            self._build.interrupted = True


def run_dbt_build(build: Build, select: Sequence[str], full_refresh: bool) -> list[Any]:
    """Returns the nodes that dbt ran."""
    arguments = ["build", "--no-write-json"]
    arguments += ["--full-refresh"] if full_refresh else []
    arguments += ["--indirect-selection", "eager"] if build.unchanged else []
    arguments += ["--select", *select] if select else []
    with _Listener(build) as listener:
        outcome = invoke_dbt(build.workspace, arguments, [listener])
    if not build.published:
        if isinstance(outcome.exception, KeyboardInterrupt):
            raise outcome.exception
        problems = list(_failures(build, outcome))
        if not problems and not build.errors:
            problems = [Problem(f"No model matches {' '.join(select)}.")]
        raise failed_build(build, *problems)
    return [result.node for result in outcome.result.results]
