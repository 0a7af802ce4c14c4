"""A failed model, test or build in the user's terms."""

from pathlib import Path

from gridworth.errors import InputError, Problem, is_disk_full, storage_trouble
from gridworth.runtime.session import Build
from gridworth.runtime.workspace import Workspace


def is_interruption(error: BaseException) -> bool:
    """DuckDB turns Ctrl-C during a statement into a RuntimeError."""
    return isinstance(error, KeyboardInterrupt) or (type(error), str(error)) == (
        RuntimeError,
        "Query interrupted",
    )


def failed_test(workspace: Workspace, name: str, rows: int, query: Path) -> Problem:
    return Problem(
        f"The test {name} failed on {rows} rows. To see them, run {query} on {workspace.working_database}."
    )


def failed_node(workspace: Workspace, name: str, message: str) -> Problem:
    if is_disk_full(message):
        message = storage_trouble(message.strip().splitlines()[-1].strip())
    elif str(workspace.cache) in message:
        message += "\nThe case cache seems damaged. Build again with --full-refresh."
    return Problem(f"{name} failed: {message}")


def failed_build(build: Build, *problems: Problem) -> InputError:
    """The problems that the models met in the input come first."""
    if build.workspace.warehouse.exists():
        build.reporter.say("The build failed. The warehouse is as it was.")
    of_input = [problem for _, error in sorted(build.errors.items()) for problem in error.problems]
    return InputError(*of_input, *problems)
