"""Whole workspaces, each built once for all tests and all test processes. Tests only read them.

To keep them between runs, name a folder in GRIDWORTH_TEST_WORKSPACES; delete one there to build it anew.
"""

import gc
import os
import shutil
from pathlib import Path

import pytest
from filelock import FileLock

from support.financed import financed_study
from support.workspaces import build, copy_workspace, gridworth, resume, shared

gc.set_threshold(100_000, 20, 100)  # as `gridworth build` does, for the builds that run in this process
FIRST = """test_refresh readers scenarios quality test_downloads
test_recovery test_edit_loop test_cluster test_tutorial app"""


def pytest_collection_modifyitems(items):
    """While one process builds the demo and compiles the kernels, the other takes tests that need neither.

    The long stories follow, so that no process is left alone with one at the end.
    """
    rank = {name: position for position, name in enumerate(FIRST.split())}
    items.sort(key=lambda item: rank.get(item.path.stem, rank.get(item.path.parent.name, len(rank))))


def make_empty(folder):
    gridworth("init", folder)


@pytest.fixture(scope="session")
def built_once(tmp_path_factory):
    """`built_once(name, make)`: `make(folder)` writes the input. What the build printed is in build.log.

    Only a `first` build runs dbt. The others refresh the empty workspace.
    """
    this_run = tmp_path_factory.getbasetemp()
    if "PYTEST_XDIST_WORKER" in os.environ:
        this_run = this_run.parent
    root = Path(os.environ.get("GRIDWORTH_TEST_WORKSPACES", this_run))
    root.mkdir(parents=True, exist_ok=True)

    def get(name, make, first=False):
        empty = None if first else get("empty", make_empty, first=True)
        folder, failure = root / name, this_run / f"{name}.failed"
        with FileLock(root / f"{name}.lock"):
            if failure.exists():
                pytest.fail(failure.read_text(), pytrace=False)
            if not (folder / "warehouse.duckdb").exists():
                shutil.rmtree(folder, ignore_errors=True)
                make(folder)
                if empty:
                    resume(empty, folder)
                try:
                    done = gridworth("build", folder)
                except AssertionError as error:
                    failure.write_text(str(error))
                    raise
                (folder / "build.log").write_text(done.stdout + done.stderr, encoding="utf-8")
        return folder

    return get


@pytest.fixture(scope="session")
def demo(built_once):
    return built_once("demo", lambda folder: gridworth("init", folder, "--demo"), first=True)


@pytest.fixture(scope="session")
def empty(built_once):
    return built_once("empty", make_empty, first=True)


@pytest.fixture(scope="session")
def quick_build(empty):
    """Builds a new folder of input without waiting for dbt."""
    return lambda folder: build(resume(empty, folder))


@pytest.fixture(scope="session")
def real(built_once):
    source = shared("real")
    return built_once("real", lambda folder: copy_workspace(source, folder))


@pytest.fixture(scope="session")
def financed(built_once):
    return built_once("financed", financed_study)
