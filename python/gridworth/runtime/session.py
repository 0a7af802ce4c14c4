"""The state of the one build that a process runs, whether `gridworth build` or plain dbt started it."""

import os
import shutil
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import duckdb
from filelock import BaseFileLock, FileLock, Timeout

from gridworth.errors import InputError
from gridworth.paths import DEMO_DIR
from gridworth.runtime.cluster import DaskCluster
from gridworth.runtime.executors import Executor, Threads
from gridworth.runtime.input_record import InputRecord, record_inputs
from gridworth.runtime.progress import Reporter
from gridworth.runtime.workspace import WORKSPACE_VARIABLE, Workspace, write_ahead_log

_OWN_MODELS_PROJECT = """name: workspace
models:
  workspace:
    +materialized: table
"""


@dataclass(eq=False)
class Build:
    workspace: Workspace
    lock: BaseFileLock
    threads: Threads
    executor: Executor
    reporter: Reporter = field(default_factory=Reporter)
    scenarios: Any = None
    """The scenario tables, once `studies.scenarios` has read them."""
    errors: dict[str, InputError] = field(default_factory=dict)
    """By the name of the model that met them."""
    selection: str | None = None
    full_refresh: bool = False
    unchanged: bool = False
    """All that the selection leaves out is unchanged, so its tables are kept and the whole is published."""
    may_publish: bool = False
    published: bool = False
    interrupted: bool = False
    """dbt waits for its threads after Ctrl-C, so the case runner looks here."""
    mirror: list[Any] | None = None
    """The signature of a warehouse that holds the working tables as they were before this build."""
    inputs: InputRecord | None = None
    """The user's files as they were when it began."""
    raw_models: dict[str, str] = field(default_factory=dict)
    """A hash of what each raw model returned."""
    public_models: list[dict[str, Any]] = field(default_factory=list)
    """Those of Gridworth's models that it published, with their descriptions."""
    replayed: dict[str, str] = field(default_factory=dict)
    """The models that ran without dbt, each with a SQL condition on the rows it rewrote, or "" for all."""
    carried: dict[str, Any] = field(default_factory=dict)
    """For an engine model that is shown only the changed cases, the rows of the others, as Arrow."""

    @property
    def verified_mark(self) -> Path:
        """Exists while every table in the working database has passed its tests."""
        return self.workspace.state / "verified"

    @property
    def can_build_in_part(self) -> bool:
        """Whether the tables that a selection leaves alone are fit to publish."""
        if self.workspace.working_database.exists():
            return self._is_sound()
        return not self.workspace.warehouse.exists()

    def _is_sound(self) -> bool:
        from gridworth.runtime.cache import is_intact

        if not self.verified_mark.exists() or not is_intact(self.workspace.cache):
            return False
        try:
            with duckdb.connect(self.workspace.working_database):
                return True
        except duckdb.Error:
            return False

    def prepare(self, command: str, selection: str | None, full_refresh: bool) -> None:
        """Called before dbt parses the project."""
        self.inputs = self.inputs or record_inputs(self.workspace)
        self._install_own_models()
        if command not in ("build", "run", "seed"):
            return
        self.selection, self.full_refresh = None if self.unchanged else selection, full_refresh
        self.may_publish = command == "build" and (self.selection is None or self.can_build_in_part)
        if command == "build" and selection is None and (full_refresh or not self._is_sound()):
            for path in (write_ahead_log(self.workspace.working_database), self.workspace.working_database):
                path.unlink(missing_ok=True)
        self.verified_mark.unlink(missing_ok=True)

    def _install_own_models(self) -> None:
        """The workspace's models join the project as a dbt package, so that they can `ref` the marts."""
        package = self.workspace.state / "packages" / "workspace"
        shutil.rmtree(package, ignore_errors=True)
        if any(path.suffix in (".sql", ".py") for path in self.workspace.models.rglob("*")):
            shutil.copytree(self.workspace.models, package / "models", copy_function=shutil.copyfile)
            (package / "dbt_project.yml").write_text(_OWN_MODELS_PROJECT, encoding="utf-8")


_current: Build | None = None


def memory_limit() -> str:
    """Past it, DuckDB spills to disk beside the working database."""
    if limit := os.environ.get("GRIDWORTH_MEMORY_LIMIT"):
        try:
            duckdb.connect(config={"memory_limit": limit}).close()
        except duckdb.Error:
            raise InputError(f"GRIDWORTH_MEMORY_LIMIT is '{limit}'. Set it to a size such as 4GB.") from None
    return limit or "600MB"


def _take_lock(workspace: Workspace, wait_s: float) -> BaseFileLock:
    """An operating-system lock, which ends with its process however that ends."""
    workspace.state.mkdir(exist_ok=True)
    lock = FileLock(workspace.state / "build.lock", thread_local=False)
    try:
        lock.acquire(timeout=wait_s, poll_interval=0.2)
    except Timeout:
        raise InputError(
            f"Another build is running in {workspace.root}. "
            "Let it finish, or queue behind it with `gridworth build --wait SECONDS`."
        ) from None
    return lock


def begin_build(
    workspace: Workspace, *, threads: int | None = None, scheduler: str | None = None, wait_s: float = 0
) -> Build:
    global _current
    pool = Threads(threads)
    _current = Build(workspace, _take_lock(workspace, wait_s), pool, pool)
    if scheduler:
        try:
            _current.executor = DaskCluster(scheduler)
        except InputError:
            end_build()
            raise
    return _current


def end_build() -> None:
    global _current
    if _current is not None:
        _current.executor.close()
        _current.threads.close()
        _current.lock.release()
    _current = None


def current_build() -> Build:
    """The running build. Under plain dbt, the first call begins it."""
    return _current or begin_build(Workspace.open(os.environ.get(WORKSPACE_VARIABLE) or DEMO_DIR))
