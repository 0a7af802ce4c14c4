"""Running dbt on a workspace, and putting its failures into the user's terms."""

import os
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from dataclasses import replace
from typing import Any

from gridworth.errors import InputError, Problem, is_disk_full, storage_trouble
from gridworth.paths import PROJECT_DIR
from gridworth.runtime.input_record import changed_files, record_inputs
from gridworth.runtime.progress import Reporter
from gridworth.runtime.session import Build, begin_build, end_build
from gridworth.runtime.workspace import WORKSPACE_VARIABLE, Workspace
from gridworth.warehouse.freshness import (
    BOOKKEEPING,
    DATA_MODEL,
    Ledger,
    code_digest,
    mark_all_reused,
    scenario_digests,
)
from gridworth.warehouse.previous import signature_of
from gridworth.warehouse.publishing import publish_again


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
    for _, error in sorted(build.errors.items()):
        yield from error.problems
    if outcome.exception is not None:
        cause = outcome.exception
        yield Problem(f"dbt stopped: {storage_trouble(cause) if is_disk_full(cause) else cause}")
    for result in getattr(outcome.result, "results", ()):
        node = result.node
        if node.name in build.errors or (node.resource_type == "operation" and build.errors):
            continue
        if result.status == "fail":
            yield Problem(
                f"The test {node.name} failed on {result.failures} rows. To see them, run "
                f"{node.compiled_path} on {build.workspace.working_database}."
            )
        elif result.status == "error":
            message = str(result.message)
            if is_disk_full(message):
                message = storage_trouble(message.strip().splitlines()[-1].strip())
            elif str(build.workspace.cache) in message:
                message += "\nThe case cache seems damaged. Build again with --full-refresh."
            yield Problem(f"{node.name} failed: {message}")


class _NodeCounter(ExitStack):
    """Turns dbt's events into one count of finished models and tests."""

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


def _failed(build: Build, *problems: Problem) -> InputError:
    if build.workspace.warehouse.exists():
        build.reporter.say("The build failed. The warehouse is as it was.")
    return InputError(*problems)


def _run(build: Build, select: Sequence[str], full_refresh: bool) -> None:
    arguments = ["build", "--no-write-json"]
    arguments += ["--full-refresh"] if full_refresh else []
    arguments += ["--indirect-selection", "eager"] if build.unchanged else []
    arguments += ["--select", *select] if select else []
    with _NodeCounter(build) as counter:
        outcome = invoke_dbt(build.workspace, arguments, [counter])
    if not build.published:
        if isinstance(outcome.exception, KeyboardInterrupt):
            build.reporter.say("Interrupted. Nothing was published, and the solved cases are kept.")
            raise outcome.exception
        problems = list(_failures(build, outcome)) or [Problem(f"No model matches {' '.join(select)}.")]
        raise _failed(build, *problems)


def _changed_roots(build: Build, ledger: Ledger, changed: set[str]) -> list[str] | None:
    """Selectors for all that is downstream of a change. None when the whole project must run."""
    roots = [DATA_MODEL] if changed & {"data", "sources"} else []
    if "scenarios" in changed:
        try:
            now = scenario_digests()
        except InputError as error:
            if roots:  # the data's problems are to be reported with these
                return None
            raise _failed(build, *error.problems) from None
        roots += [name for name, digest in now.items() if ledger.raw_models.get(name) != digest]
    return sorted({*ledger.pending, *(f"{name}+" for name in roots)})


def _refresh(build: Build, ledger: Ledger, changed: set[str]) -> bool:
    """Run only what the changes reach. False when the working files do not allow that."""
    workspace = build.workspace
    if (roots := _changed_roots(build, ledger, changed)) is None:
        return False
    build.mirror = ledger.warehouse
    if not roots and "models" not in changed:
        build.reporter.say("Nothing has changed since the last build: every file and case is reused.")
        has_own_models = any(name.startswith("models/") for name in ledger.inputs)
        if not has_own_models and signature_of(workspace.warehouse) == ledger.warehouse:
            publish_again(build)
            return True

    from gridworth.runtime.cache import is_intact

    if not is_intact(workspace.cache):
        return False
    Ledger.forget(workspace)
    build.unchanged = True
    build.changed_cases = None if ledger.pending else {}
    mark_all_reused(workspace)
    try:
        _run(build, [*roots, *BOOKKEEPING], full_refresh=False)
    except InputError:
        if build.errors:  # mending the input must not cost a whole build
            replace(ledger, pending=sorted({*roots, *BOOKKEEPING})).write(workspace)
        raise
    return True


def _run_whole(build: Build, full_refresh: bool) -> None:
    workspace, code = build.workspace, code_digest()
    inputs = build.inputs = record_inputs(workspace)
    ledger = None if full_refresh else Ledger.read(workspace, code)
    if ledger and _refresh(build, ledger, ledger.changed(inputs)):
        build.raw_models = ledger.raw_models | build.raw_models
    else:
        Ledger.forget(workspace)
        _run(build, (), full_refresh)
    if changed_files(inputs, record_inputs(workspace, inputs)):
        Ledger.forget(workspace)
    else:
        Ledger(code, inputs, build.raw_models, build.mirror or []).write(workspace)


def build_workspace(
    workspace: Workspace,
    *,
    select: Sequence[str] = (),
    full_refresh: bool = False,
    threads: int | None = None,
    scheduler: str | None = None,
    wait_s: float = 0,
    reporter: Reporter | None = None,
) -> None:
    """Run `dbt build` and publish. A failure raises `InputError` and leaves the warehouse as it was."""
    build = begin_build(workspace, threads=threads, scheduler=scheduler, wait_s=wait_s)
    build.reporter = reporter or build.reporter
    try:
        build.reporter.say(f"Building {workspace.root}")
        if select and not build.can_build_in_part:
            build.reporter.say("Building everything: there is no passed build for the selection to rest on.")
            select = ()
        if select:
            _run(build, select, full_refresh)
        else:
            _run_whole(build, full_refresh)
    finally:
        end_build()
