"""Readies the workspace before dbt parses Gridworth's project. dbt finds this module by its prefix."""

from dbt.flags import get_flags
from dbt.plugins.manager import dbtPlugin


class Gridworth(dbtPlugin):
    def initialize(self) -> None:
        if self.project_name != "gridworth":
            return
        from gridworth.warehouse.session import current_build

        flags = vars(get_flags())
        chosen = [*(flags.get("SELECT") or ()), *(flags.get("RESOURCE_TYPES") or ()), flags.get("SELECTOR")]
        left_out = [*(flags.get("EXCLUDE") or ()), *(flags.get("EXCLUDE_RESOURCE_TYPES") or ())]
        selection = " ".join([*filter(None, chosen), *(f"except {name}" for name in left_out)])
        # An --empty or --sample run makes tables without their rows, so it is never published.
        command = "run" if flags.get("EMPTY") or flags.get("SAMPLE") else flags["WHICH"]
        current_build().prepare(command, selection or None, bool(flags.get("FULL_REFRESH")))


plugins = [Gridworth]
