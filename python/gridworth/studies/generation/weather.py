"""A site's weather and measured output as arrays, with their gaps kept."""

import re
from typing import Any

import numpy as np
from duckdb import DuckDBPyRelation

from gridworth.arrays import Floats, Ints
from gridworth.generation.weather import IRRADIANCES, Weather
from gridworth.studies.series import HOUR_S, where

_WIND_SPEED = re.compile(r"wind_speed_(.+)m_m_per_s")


def _columns(relation: DuckDBPyRelation, **key: str | None) -> dict[str, Any]:
    """The `hour` and the columns that have any value for `key`, with NaN for null."""
    table = (
        where(relation, **key)
        .project(f"epoch(ts_utc)::bigint // {HOUR_S} as hour, *")
        .order("hour")
        .to_arrow_table()
    )
    return {
        name: table[name].to_numpy()
        for name in table.column_names
        if name not in ("ts_utc", *key) and table[name].null_count < table.num_rows
    }


def site_weather(weather: DuckDBPyRelation, site: str) -> tuple[Weather, Ints]:
    """From fct_weather_hourly, with each hour's month in the market calendar."""
    columns = _columns(weather, site=site)
    speeds = {float(wind[1]): v for name, v in columns.items() if (wind := _WIND_SPEED.fullmatch(name))}
    others = {name: columns.get(name) for name in (*IRRADIANCES, "temperature_c", "pressure_hpa")}
    return Weather(columns["hour"], speeds, **others), columns["month"]


def measured_output(profiles: DuckDBPyRelation, site: str | None, technology: str, hours: Ints) -> Floats:
    """A profile's capacity factor in each of `hours`, or NaN."""
    columns, measured = _columns(profiles, site=site, technology=technology), np.full(len(hours), np.nan)
    _, here, there = np.intersect1d(hours, columns["hour"], return_indices=True)
    measured[here] = columns["capacity_factor"][there]
    return measured
