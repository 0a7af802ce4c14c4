"""Making, building and querying workspaces in tests."""

import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

from gridworth.runtime.workspace import WORKSPACE_VARIABLE, Workspace
from gridworth.warehouse.published import connect

CHECKOUT = Path(__file__).resolve().parents[2]
SHARED = CHECKOUT.parent / "shared"


def shared(name):
    """A path in the validation data, which may not be redistributed. In CI its absence is a failure."""
    path = SHARED / name
    if not path.exists():
        stop = pytest.fail if os.environ.get("CI") else pytest.skip
        stop(f"the validation data ../shared/{name} is absent")
    return path


def copy_workspace(source, target):
    """A writable copy of a workspace's input."""
    shutil.copytree(source, target, copy_function=shutil.copyfile, ignore=shutil.ignore_patterns("expected"))
    for folder, _, _ in os.walk(target):
        Path(folder).chmod(0o755)
    return target


def write(folder, files):
    """Write {relative path: text or frame} under `folder`."""
    for name, content in files.items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        if isinstance(content, pd.DataFrame):
            (content.to_parquet if path.suffix == ".parquet" else content.to_csv)(path, index=False)
        else:
            path.write_text(content, encoding="utf-8")
    return folder


def command(*arguments):
    return [sys.executable, "-m", "gridworth", *map(str, arguments)]


def environment(**variables):
    return {name: value for name, value in os.environ.items() if name != WORKSPACE_VARIABLE} | variables


def interruptible(arguments, **options):
    """A process that hears Ctrl-C, which the children of a shell's background job would ignore."""

    def listen():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    return subprocess.Popen(arguments, env=environment(), preexec_fn=listen, **options)


def gridworth(*arguments, status=0, env=None, **options):
    """Run the command line as a user would, and check its exit status and that it shows no traceback."""
    done = subprocess.run(
        command(*arguments), capture_output=True, text=True, env=environment(**env or {}), **options
    )
    assert "Traceback" not in done.stdout + done.stderr, done.stdout + done.stderr
    assert done.returncode == status, done.stdout + done.stderr
    return done


def build(folder, *select, **options):
    """Build in this process, which saves dbt's start."""
    from gridworth.warehouse.building import build_workspace

    build_workspace(Workspace.open(folder), select=select, **options)
    return folder


def resume(empty, folder):
    """Make the next build of `folder` a refresh of the built workspace `empty`. That needs no dbt."""
    shutil.copytree(empty / ".gridworth", folder / ".gridworth", dirs_exist_ok=True)
    shutil.copy2(empty / "warehouse.duckdb", folder)
    return folder


def query(folder, sql, *parameters):
    with connect(Workspace.open(folder)) as connection:
        return connection.execute(sql, list(parameters)).df()


def value(folder, sql, *parameters):
    return query(folder, sql, *parameters).iloc[0, 0]


def market_year(year, freq="h"):
    """The UTC stamps of one Central European year."""
    stamps = pd.date_range(str(year), str(year + 1), freq=freq, tz="Europe/Brussels", inclusive="left")
    return stamps.tz_convert("UTC")
