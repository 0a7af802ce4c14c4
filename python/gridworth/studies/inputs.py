"""The raw layer: the files of `data/` and the scenario tables, as rows."""

import hashlib
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa

from gridworth.errors import Problem, Problems
from gridworth.readers.detect import read_file
from gridworth.readers.files import input_files, read_bytes
from gridworth.warehouse.runner import Step, Task, run_cases, schema
from gridworth.warehouse.session import current_build

TEXT, INTEGER = pa.string(), pa.int64()


@dataclass(frozen=True)
class InputFile:
    path: Path = field(compare=False)
    sha256: str


def parse(file: InputFile) -> dict[str, Any]:
    reading = read_file(file.path)
    series = [series for series in reading.series if len(series.value)]
    rows = sum(len(s.value) for s in series) + sum(len(table) for table in reading.tables.values())
    notes = reading.warnings if rows else [*reading.warnings, Problem("the file holds no values.")]
    results: dict[str, Any] = {
        "file": [{"format": reading.format, "is_synthetic": reading.synthetic, "value_count": rows}],
        "notes": [{"message": n.message, "file_row": n.row, "file_column": n.column} for n in notes],
        "series": [
            asdict(s.quantity)
            | {
                "series_no": number,
                "first_s": int(s.start_s[0]),
                "end_s": int(s.start_s[-1] + s.duration_s[-1]),
                "covered_s": int(s.duration_s.sum()),
                "duplicates": s.duplicates,
            }
            for number, s in enumerate(series)
        ],
        **reading.tables,
    }
    if series:
        points = {
            n: np.concatenate([getattr(s, n) for s in series]) for n in ("start_s", "duration_s", "value")
        }
        results["points"] = points | {
            "series_no": np.repeat(range(len(series)), [len(s.value) for s in series])
        }
    return results


READ_FILES = Step(
    "raw_files",
    "Input files",
    parse,
    {
        "file": schema(format=TEXT, is_synthetic=pa.bool_(), value_count=INTEGER),
        "notes": schema(message=TEXT, file_row=INTEGER, file_column=TEXT),
        "series": schema(
            "height_m",
            **dict.fromkeys(("kind", "variable", "zone", "site", "technology"), TEXT),
            **dict.fromkeys(("series_no", "first_s", "end_s", "covered_s", "duplicates"), INTEGER),
        ),
        "points": schema("value", series_no=INTEGER, start_s=INTEGER, duration_s=INTEGER),
        "capacity": schema("capacity_mw", zone=TEXT, year=INTEGER, technology=TEXT),
        "units": schema(
            "capacity_mw",
            "efficiency",
            "forced_outage_rate",
            "repair_h",
            **dict.fromkeys(("zone", "unit", "technology"), TEXT),
            **dict.fromkeys(("commissioned_year", "retired_year"), INTEGER),
        ),
        "commodities": schema("price", date=pa.date32(), commodity=TEXT),
    },
    labels=schema(file=TEXT, sha256=TEXT, size_bytes=INTEGER, priority=pa.float64()),
    reads_local_files=True,
)


def read_data_folder() -> pa.Table:
    workspace, tasks, problems = current_build().workspace, [], Problems()
    for path in input_files(workspace.data):
        name = path.relative_to(workspace.root).as_posix()
        with problems.collect(file=name):
            data = read_bytes(path)
            sha256 = hashlib.sha256(data).hexdigest()
            labels = {"file": name, "sha256": sha256, "size_bytes": len(data), "priority": 0}
            tasks.append(Task(labels, InputFile(path, sha256), place={"file": name}))
    with problems.collect():
        files = run_cases(READ_FILES, tasks)
    problems.raise_any()
    return files
