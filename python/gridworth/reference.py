"""The zones and technologies of the seeds, and the spellings that mean them."""

import csv
import re
from functools import cache

from gridworth.paths import PROJECT_DIR

PROFILE_TECHNOLOGIES = ("wind", "solar")
COMMODITIES = ("gas", "hard_coal", "lignite", "oil", "nuclear", "co2")
_ZONE_ALIASES = {"DE": "DE-LU", "UK": "GB", "SYSTEM": "SYS"}


@cache
def seed(name: str) -> dict[str, dict[str, str]]:
    """The rows of a seed, by their first column."""
    with (PROJECT_DIR / "seeds" / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return {next(iter(row.values())): row for row in csv.DictReader(file)}


def _letters(text: str) -> str:
    return re.sub(r"[\s_/()-]", "", text).upper()


@cache
def _zone_spellings() -> dict[str, str]:
    return {_letters(zone): zone for zone in seed("zones")} | _ZONE_ALIASES


def zone_id(text: str) -> str:
    """The id of a known zone however it is spelled (`de`, `DE_LU`, `SE 3`); any other name as typed."""
    return _zone_spellings().get(_letters(text), text.strip())


def country_of(zone: str) -> str | None:
    return seed("zones").get(zone, {}).get("country") or None
