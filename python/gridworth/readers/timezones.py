"""The names of clocks, in sources.csv, in headers and beside stamps."""

import re
from datetime import UTC, timedelta, timezone, tzinfo
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

from gridworth.errors import InputError, suggest

CENTRAL_EUROPE = "Europe/Brussels"
EASTERN_EUROPE = "Europe/Helsinki"
WESTERN_EUROPE = "Europe/Lisbon"

# Each abbreviation with its clock, its hours ahead of UTC and whether it is summer time.
# Publishers write `CET` all year for the clock that has summer time.
ABBREVIATIONS = {
    "CET": (CENTRAL_EUROPE, 1, False),
    "CEST": (CENTRAL_EUROPE, 2, True),
    "MEZ": (CENTRAL_EUROPE, 1, False),
    "MESZ": (CENTRAL_EUROPE, 2, True),
    "EET": (EASTERN_EUROPE, 2, False),
    "EEST": (EASTERN_EUROPE, 3, True),
    "WET": (WESTERN_EUROPE, 0, False),
    "WEST": (WESTERN_EUROPE, 1, True),
    "BST": ("Europe/London", 1, True),
}
_OFFSET = r"([+-])(\d{1,2})(?::?([0-5]\d))?"


def offset_seconds(text: str) -> int | None:
    """`+01:00` is 3600."""
    match = re.fullmatch(_OFFSET, text)
    if not match or int(match[2]) > 14:
        return None
    return int(f"{match[1]}1") * (int(match[2]) * 3600 + int(match[3] or 0) * 60)


@cache
def _regions() -> dict[str, str]:
    return {name.lower(): name for name in available_timezones() if "/" in name}


def clock_name(text: str) -> str:
    """The standard spelling of a time zone that a user typed."""
    name = text.upper().replace(" ", "")
    if name in ("UTC", "GMT", "Z"):
        return "UTC"
    if all(part in ABBREVIATIONS for part in name.split("/")):
        return ABBREVIATIONS[name.split("/")[0]][0]
    if offset_seconds(offset := re.sub("^(UTC|GMT)", "", name)) is not None:
        return f"UTC{offset}"
    if text.lower() not in _regions():
        hint = suggest(text, _regions().values())
        raise InputError(
            f"'{text}' is not a time zone. Write it like Europe/Helsinki, UTC or UTC+1."
            + (f" {hint}" if hint.startswith("Did") else "")
        )
    return _regions()[text.lower()]


def clock_in(header: str) -> str | None:
    """The clock that a header names: `MTU (CET/CEST)`, `HourUTC`, `Time [Europe/Oslo]`."""
    if (region := re.search(r"[A-Za-z]+/[A-Za-z_]+", header)) and region[0].lower() in _regions():
        return _regions()[region[0].lower()]
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header).upper()
    for word in re.findall("[A-Z]+", text):
        if word in ABBREVIATIONS and word != "WEST":
            return ABBREVIATIONS[word][0]
    match = re.search(rf"(?:^|[^A-Z]|TIME|HOUR|DATE|STAMP)(?:UTC|GMT)(?![A-Z]) ?({_OFFSET})?", text)
    # `Local time (UTC+1/+2)` is some clock with summer time, but does not say which.
    if not match or "LOCAL" in text or len(re.findall(r"[+]\d", text)) > 1:
        return None
    return clock_name(f"UTC{match[1] or ''}")


def tzinfo_of(clock: str) -> tzinfo:
    if not clock.startswith("UTC"):
        return ZoneInfo(clock)
    return timezone(timedelta(seconds=offset_seconds(clock[3:]) or 0)) if clock[3:] else UTC
