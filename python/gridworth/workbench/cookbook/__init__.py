"""Questions answered in SQL: the SQL page's examples, and the source of docs/cookbook.md.

A recipe's first comment line is its question, and the following ones say how to read the answer.
"""

from dataclasses import dataclass
from itertools import takewhile
from pathlib import Path

_INTRODUCTION = """# SQL cookbook

Generated from `python/gridworth/workbench/cookbook/` by `make reference`. A test runs every query.

Paste a query into the app's SQL page, where each is an example, or pipe it to `gridworth sql - -w DIR`.
They name no case, so they run on any workspace. [sql.md](sql.md) describes the tables.
"""


@dataclass(frozen=True)
class Recipe:
    name: str
    question: str
    note: str
    sql: str


def _recipe(path: Path) -> Recipe:
    lines = path.read_text(encoding="utf-8").splitlines()
    question, *note = (
        line.removeprefix("-- ") for line in takewhile(lambda line: line.startswith("-- "), lines)
    )
    return Recipe(path.stem.partition("_")[2], question, "\n".join(note), "\n".join(lines[1 + len(note) :]))


def recipes() -> list[Recipe]:
    return [_recipe(path) for path in sorted(Path(__file__).parent.glob("*.sql"))]


def cookbook_page() -> str:
    sections = (
        f"\n## {recipe.question}\n\n{recipe.note}\n\n```sql\n{recipe.sql}\n```\n" for recipe in recipes()
    )
    return _INTRODUCTION + "".join(sections)
