"""The description of each published column: from its model's YAML, a scenario table, or this glossary."""

import re
from collections.abc import Mapping
from typing import Any

from gridworth.scenarios.declaration import tables

GLOSSARY = {
    "case_id": "The case's name, with its swept values in brackets.",
    "base_case_id": "The name of the scenario row, shared by all cases of its sweep.",
    "scenario_file": "The scenario table that defines it.",
    "scenario_row": "Its row in that table.",
    "ts_utc": "Start of the interval.",
    "year": "Year in the zone's market calendar.",
    "month": "Month in the zone's market calendar, 1 to 12.",
    "zone": "Bidding zone or country; see dim_zone.",
    "site": "Site; see dim_site.",
    "technology": "Technology; see dim_technology. Profiles are `wind` or `solar`.",
    "coverage": "Share of the period that has values, 0 to 1.",
    "file": "The input file, relative to the workspace.",
}


def column_description(model: Mapping[str, Any], column: str) -> str | None:
    """`model` has the `columns` of its YAML, and in `parameters` the scenario tables that it carries."""
    if described := model["columns"].get(column):
        return str(described)
    for name in model["parameters"]:
        if column != "case_id" and (p := tables()[name].stored_parameters.get(column)):
            return f"{p.meaning} Unit: {p.unit}." if p.unit else p.meaning
    if wind := re.fullmatch(r"wind_speed_(.+)m_m_per_s", column):
        return f"Mean wind speed {wind[1]} m above ground."
    return GLOSSARY.get(column)
