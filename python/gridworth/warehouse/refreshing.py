"""A refresh: running only what is downstream of the changes since the last build."""

from collections.abc import Sequence
from dataclasses import replace

import duckdb

from gridworth.errors import InputError
from gridworth.runtime.input_record import InputRecord
from gridworth.runtime.session import Build
from gridworth.warehouse.dbt_commands import run_dbt_build
from gridworth.warehouse.failures import failed_build, failed_node
from gridworth.warehouse.freshness import (
    BOOKKEEPING,
    DATA_MODEL,
    Ledger,
    mark_all_reused,
    scenario_digests,
)
from gridworth.warehouse.plan import downstream
from gridworth.warehouse.previous import signature_of
from gridworth.warehouse.publishing import publish_again


def _has_own_models(inputs: InputRecord) -> bool:
    return any(name.startswith("models/") for name in inputs)


def _run_downstream(build: Build, ledger: Ledger, roots: Sequence[str]) -> None:
    """dbt takes longer to start than most edits take to build, so it runs only the workspace's own models."""
    from gridworth.warehouse.replay import Replay
    from gridworth.warehouse.working import configure, finish, settings

    plan = downstream(ledger.plan, roots)
    has_own_models = _has_own_models(build.inputs or {})
    build.verified_mark.unlink(missing_ok=True)
    with duckdb.connect(build.workspace.working_database, config=settings()) as connection:
        configure(connection, build)
        problems = Replay(connection, build, plan, by_case=not ledger.pending).run()
        if not (problems or build.errors or has_own_models):
            build.may_publish = True
            finish(connection, build, ledger.public_models)
    if problems or build.errors:
        raise failed_build(build, *problems)
    if has_own_models:  # with mart_build the selection is never empty, so dbt's end hook publishes
        run_dbt_build(build, ["mart_build", "package:workspace"], full_refresh=False)


def _changed_roots(build: Build, ledger: Ledger, changed: set[str]) -> list[str] | None:
    """The models at which the changes enter. None when the whole project must run."""
    roots = [DATA_MODEL] if changed & {"data", "sources"} else []
    if "scenarios" in changed:
        try:
            now = scenario_digests()
        except InputError as error:
            if roots:  # the data's problems are to be reported with these
                return None
            raise failed_build(build, *error.problems) from None
        roots += [name for name, digest in now.items() if ledger.raw_models.get(name) != digest]
    return sorted({*ledger.pending, *roots})


def refresh(build: Build, ledger: Ledger, changed: set[str]) -> bool:
    """Run only what the changes reach. False when the working files do not allow that."""
    workspace = build.workspace
    if (roots := _changed_roots(build, ledger, changed)) is None:
        return False
    build.mirror = ledger.warehouse
    if not roots and "models" not in changed:
        build.reporter.say("Nothing has changed since the last build: every file and case is reused.")
        if not _has_own_models(ledger.inputs) and signature_of(workspace.warehouse) == ledger.warehouse:
            publish_again(build)
            return True

    from gridworth.runtime.cache import is_intact

    if not is_intact(workspace.cache):
        return False
    Ledger.forget(workspace)
    build.unchanged = True
    try:
        mark_all_reused(workspace)
        _run_downstream(build, ledger, [*roots, *BOOKKEEPING])
    except duckdb.Error as error:
        problem = failed_node(workspace, workspace.working_database.name, str(error))
        raise failed_build(build, problem) from None
    except InputError:
        if build.errors:  # mending the input must not cost a whole build
            replace(ledger, pending=sorted({*roots, *BOOKKEEPING})).write(workspace)
        raise
    return True
