"""Where the dbt project and the app are: inside an installed wheel, or at the root of a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
PROJECT_DIR = (
    _PACKAGE / "project" if (_PACKAGE / "project" / "dbt_project.yml").exists() else _PACKAGE.parents[1]
)
