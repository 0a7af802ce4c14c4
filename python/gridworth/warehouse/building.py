"""Building a workspace: as a whole, as a selection or as a refresh."""

from collections.abc import Sequence
from dataclasses import replace

from gridworth.runtime.input_record import changed_files, record_inputs
from gridworth.runtime.progress import Reporter
from gridworth.runtime.session import Build, begin_build, end_build, memory_limit
from gridworth.runtime.workspace import Workspace
from gridworth.warehouse.dbt_commands import invoke_dbt, run_dbt_build
from gridworth.warehouse.failures import is_interruption
from gridworth.warehouse.freshness import Ledger, code_digest
from gridworth.warehouse.plan import plan_of
from gridworth.warehouse.refreshing import refresh

__all__ = ["build_workspace", "invoke_dbt"]


def _run_whole(build: Build, full_refresh: bool) -> None:
    workspace, code = build.workspace, code_digest()
    inputs = build.inputs = record_inputs(workspace)
    ledger = None if full_refresh else Ledger.read(workspace, code)
    if ledger and refresh(build, ledger, ledger.changed(inputs)):
        done = replace(ledger, inputs=inputs, raw_models=ledger.raw_models | build.raw_models, pending=[])
    else:
        Ledger.forget(workspace)
        plan = plan_of(run_dbt_build(build, (), full_refresh), workspace.state)
        done = Ledger(code, inputs, build.raw_models, [], plan=plan, public_models=build.public_models)
    # dbt's environment variables can make a selection of any build, and its plan would lack the rest.
    if build.selection or changed_files(inputs, record_inputs(workspace, inputs)):
        Ledger.forget(workspace)
    else:
        replace(done, warehouse=build.mirror or []).write(workspace)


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
    """Build and publish. A failure raises `InputError` and leaves the warehouse as it was."""
    memory_limit()
    build = begin_build(workspace, threads=threads, scheduler=scheduler, wait_s=wait_s)
    build.reporter = reporter or build.reporter
    try:
        build.reporter.say(f"Building {workspace.root}")
        if select and not build.can_build_in_part:
            build.reporter.say("Building everything: there is no passed build for the selection to rest on.")
            select = ()
        if select:
            run_dbt_build(build, select, full_refresh)
        else:
            _run_whole(build, full_refresh)
    except (KeyboardInterrupt, RuntimeError) as error:
        if not is_interruption(error):
            raise
        if not build.published:
            build.reporter.say("Interrupted. Nothing was published, and the solved cases are kept.")
        raise KeyboardInterrupt from None
    finally:
        end_build()
