"""Finding the modules of a package, so that adding a study means adding files, not editing lists."""

import importlib
import pkgutil
from typing import Any


def exported(package: str, name: str) -> list[Any]:
    """The attribute `name` of each module of `package` that has one, in order of module name."""
    modules = pkgutil.iter_modules(importlib.import_module(package).__path__)
    imported = (importlib.import_module(f"{package}.{module.name}") for module in modules)
    return [getattr(module, name) for module in imported if hasattr(module, name)]
