"""The one way a dbt Python model runs an engine: with the cache, an executor, progress and errors."""

import time
from collections.abc import Callable, Iterable, Mapping
from contextlib import ExitStack
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import pyarrow as pa

from gridworth.errors import InputError, Problem, Problems
from gridworth.runtime.cache import CaseCache
from gridworth.runtime.executors import Job
from gridworth.runtime.fingerprint import code_fingerprint, fingerprint
from gridworth.runtime.session import current_build

TEXT, TIMESTAMP = pa.string(), pa.timestamp("us", tz="UTC")


def schema(*floats: str, **typed: pa.DataType) -> pa.Schema:
    """Columns of the given types, then columns of doubles."""
    return pa.schema([*typed.items(), *((name, pa.float64()) for name in floats)])


@dataclass(frozen=True)
class Step:
    """One engine call for each case. SQL reads an output with `case_output(<model>, <output>)`."""

    model: str
    """The dbt model that runs the step."""
    title: str
    solve: Callable[..., Mapping[str, Any]]
    """A module-level `solve(parameters, **inputs)`. For each output it returns a mapping of columns,
    a list of row dicts or a frame; one that it leaves out has no rows. NaN becomes null."""
    outputs: Mapping[str, pa.Schema]
    labels: pa.Schema = field(default_factory=lambda: schema(case_id=pa.string()))
    reads_local_files: bool = False


@dataclass(frozen=True)
class Task:
    """Tasks with equal parameters and inputs are solved once, whatever their labels."""

    labels: Mapping[str, Any]
    parameters: Any
    inputs: Mapping[str, Any] = field(default_factory=dict)
    """Arrays and tables. Pass the same object to every task that shares one."""
    place: Mapping[str, Any] = field(default_factory=dict)
    """The `file` and `row` to blame for an `InputError`."""


def place_of(case: Mapping[str, Any]) -> dict[str, Any]:
    """Where a row of a scenario model came from."""
    return {"file": case["scenario_file"], "row": case["scenario_row"]}


def _raise_any(found: Iterable[tuple[Problem, str | None]]) -> None:
    """Each problem stands once, and names the cases that met it unless it does so already."""
    cases: dict[Problem, dict[str, None]] = {}
    for problem, case in found:
        cases.setdefault(problem, {}).update(
            {case: None} if case and f"'{case}'" not in problem.message else {}
        )
    problems = Problems()
    for problem, (*names,) in cases.items():
        more = f" and {len(names) - 1:,} more" if len(names) > 1 else ""
        problems.append(
            replace(problem, message=f"{problem.message} (Case '{names[0]}'{more}.)") if names else problem
        )
    problems.raise_any()


def case_tasks(cases: Iterable[Mapping[str, Any]], make: Callable[[Any], Task | list[Task]]) -> list[Task]:
    """`make` each case's task or tasks, reporting the problems of all cases together."""
    tasks, found = list[Task](), list[tuple[Problem, str | None]]()
    for case in cases:
        place = place_of(case)
        try:
            made = make(case)
        except InputError as error:
            found += [(problem.at(**place), case.get("case_id")) for problem in error.problems]
        else:
            tasks += [replace(task, place=place) for task in (made if isinstance(made, list) else [made])]
    _raise_any(found)
    return tasks


def _attempt(
    step: Step, code: bytes, parameters: Any, inputs: Mapping[str, Any]
) -> dict[str, Any] | tuple[Problem, ...]:
    """Runs on a worker, whose code must be the code that the case's key stands for."""
    if code_fingerprint(step.solve.__module__) != code:
        raise InputError(
            "A Dask worker has another version of Gridworth or of its numerical libraries. "
            "Install the same versions on every worker, and restart them."
        )
    try:
        results = step.solve(parameters, **inputs)
    except InputError as error:
        return error.problems
    return {name: results[name] for name in step.outputs if name in results}


def _jobs(step: Step, code: bytes, tasks: list[Task]) -> tuple[list[Job], dict[bytes, Any]]:
    distinct = {id(value): value for task in tasks for value in task.inputs.values()}
    digests = {identity: fingerprint(value) for identity, value in distinct.items()}
    jobs = []
    for task in tasks:
        inputs = {name: digests[id(value)] for name, value in task.inputs.items()}
        digest = fingerprint([step.model, code, task.parameters, inputs])
        jobs.append(Job(int.from_bytes(digest[:8]) >> 1, task.parameters, inputs))
    return jobs, {digests[identity]: value for identity, value in distinct.items()}


def run_cases(step: Step, tasks: Iterable[Task]) -> pa.Table:
    """Solve the tasks that the cache lacks. Returns each task's labels, `case_key` and `reused`."""
    build, tasks, started = current_build(), list(tasks), time.monotonic()
    cache = CaseCache(build.workspace.cache / step.model, step.outputs)
    cache.prepare()
    code = code_fingerprint(step.solve.__module__)
    jobs, shared = _jobs(step, code, tasks)
    if build.full_refresh:
        cache.keep_only(())
    unsolved = {job.key: job for job in jobs if not cache.has(job.key)}

    failures: dict[int, tuple[Problem, ...]] = {}
    executor = build.threads if step.reads_local_files else build.executor
    with build.reporter.counting(step.title, len(unsolved)) as advance, ExitStack() as at_end:
        at_end.callback(cache.flush)
        for job, result in executor.run(partial(_attempt, step, code), list(unsolved.values()), shared):
            if isinstance(result, dict):
                cache.store(job.key, result)
            else:
                failures[job.key] = result
            advance()
            if build.interrupted:
                raise InputError("The build was interrupted.")
    _raise_any(
        (problem.at(**task.place), task.labels.get("case_id"))
        for task, job in zip(tasks, jobs, strict=True)
        for problem in failures.get(job.key, ())
    )

    labels = pa.Table.from_pylist([dict(task.labels) for task in tasks], step.labels)
    keys = pa.array([job.key for job in jobs], pa.int64())
    reused = pa.array([job.key not in unsolved for job in jobs], pa.bool_())
    listed = labels.append_column("case_key", keys).append_column("reused", reused)
    if (carried := build.carried.get(step.model)) is not None:
        listed = pa.concat_tables([carried.cast(listed.schema), listed])
    current = set(listed["case_key"].to_pylist())
    cache.keep_only(current)
    if current:
        seconds = time.monotonic() - started
        # Reading the files is the first step of every build, and its line shows that the work has begun.
        tell = build.reporter.say if step.reads_local_files else build.reporter.detail
        tell(f"{step.title}: {len(unsolved)} new, {len(current) - len(unsolved)} reused ({seconds:.1f} s)")
    return listed
