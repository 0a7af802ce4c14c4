"""What the last build left, and from that the least that a refresh must run."""

import hashlib
import json
import os
import runpy
import sys
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from types import SimpleNamespace
from typing import Any, Self

import duckdb

from gridworth.paths import PROJECT_DIR
from gridworth.runtime.input_record import InputRecord, changed_files, content_hash, record_inputs
from gridworth.runtime.workspace import Workspace, write_ahead_log
from gridworth.warehouse.plan import Node
from gridworth.warehouse.published import quote_name

_PACKAGE_DIR = Path(__file__).resolve().parents[1]
_GENERATED_SUFFIXES = (".pyc", ".nbi", ".nbc")

BOOKKEEPING = ("mart_input_file", "mart_build_step")
"""What runs in any refresh: the record of the build."""
DATA_MODEL = "raw_files"
"""It and its children read data/ and sources.csv. All other raw models read the scenario tables."""


def _digest(items: object) -> str:
    return hashlib.sha256(ascii(items).encode()).hexdigest()


def _files(*folders: Path) -> list[Path]:
    found = (
        Path(root, name) for f in folders for root, _, names in os.walk(f, followlinks=True) for name in names
    )
    return sorted(path for path in found if path.suffix not in _GENERATED_SUFFIXES)


def code_digest() -> str:
    """A hash of Gridworth itself and of its libraries' versions."""
    project = [PROJECT_DIR / name for name in ("models", "macros", "seeds", "tests/data")]
    paths = [*_files(_PACKAGE_DIR, *project), PROJECT_DIR / "dbt_project.yml"]
    libraries = sorted({path.name for folder in sys.path for path in Path(folder).glob("*.dist-info")})
    return _digest([[(str(path), content_hash(path)) for path in paths], libraries])


def input_digest(workspace: Workspace) -> str:
    """A hash of all that a build reads: the user's files by content, Gridworth itself and its libraries."""
    return _digest(
        [[(name, content) for name, (_, content) in record_inputs(workspace).items()], code_digest()]
    )


def state_digest(workspace: Workspace) -> str:
    """Changes when anything writes to the working database or the case cache."""
    paths = [
        workspace.working_database,
        write_ahead_log(workspace.working_database),
        *_files(workspace.cache),
    ]
    stats = {str(path.relative_to(workspace.state)): path.stat() for path in paths if path.is_file()}
    return _digest([(name, stat.st_size, stat.st_mtime_ns) for name, stat in stats.items()])


def table_digest(table: Any) -> str:
    """Of an Arrow table."""
    digest = hashlib.sha256(table.schema.serialize())
    for batch in table.to_batches():
        digest.update(batch.serialize())
    return digest.hexdigest()


class _ReadsDataError(Exception):
    pass


def _ref(name: str) -> None:
    if name == DATA_MODEL:
        raise _ReadsDataError


def scenario_digests() -> dict[str, str]:
    """What each raw model of the scenarios would hold now. Calling them is far quicker than starting dbt."""
    digests = {}
    for path in sorted((PROJECT_DIR / "models" / "raw").glob("*.py")):
        if path.stem != DATA_MODEL:
            with suppress(_ReadsDataError):
                model = runpy.run_path(str(path))["model"]
                digests[path.stem] = table_digest(model(SimpleNamespace(ref=_ref), None))
    return digests


@dataclass
class Ledger:
    """The working database holds the tables of `inputs`, but for `pending` and all downstream of it."""

    code: str
    inputs: InputRecord
    raw_models: dict[str, str]
    """The `table_digest` of each."""
    warehouse: list[Any]
    """The signature of the file that was published."""
    pending: list[str] = field(default_factory=list)
    state: str = ""
    plan: dict[str, Node] = field(default_factory=dict)
    public_models: list[dict[str, Any]] = field(default_factory=list)

    @staticmethod
    def _path(workspace: Workspace) -> Path:
        return workspace.state / "ledger.json"

    @classmethod
    def read(cls, workspace: Workspace, code: str) -> Self | None:
        """None unless the same code wrote it, and nothing has touched the working files since."""
        try:
            ledger = cls(**json.loads(cls._path(workspace).read_bytes()))
        except (OSError, ValueError, TypeError):
            return None
        return ledger if (ledger.code, ledger.state) == (code, state_digest(workspace)) else None

    @classmethod
    def forget(cls, workspace: Workspace) -> None:
        cls._path(workspace).unlink(missing_ok=True)

    def write(self, workspace: Workspace) -> None:
        self.state = state_digest(workspace)
        with suppress(OSError):  # without it the next build is a whole one
            self._path(workspace).write_text(json.dumps(vars(self)), encoding="ascii")

    def changed(self, inputs: InputRecord) -> set[str]:
        """Which of data, models, scenarios and sources."""
        return {Path(name.split("/")[0]).stem.lower() for name in changed_files(self.inputs, inputs)}


def mark_all_reused(workspace: Workspace) -> None:
    """Record in each engine model's table that this build has solved none of its cases."""
    with duckdb.connect(workspace.working_database) as connection:
        steps = "select table_name from duckdb_columns() where column_name = 'reused' and table_name in ?"
        tables = connection.execute(steps, [[path.name for path in workspace.cache.iterdir()]]).fetchall()
        connection.begin()
        for (name,) in tables:
            connection.execute(f"update {quote_name(name)} set reused = true where not reused")
        connection.commit()
