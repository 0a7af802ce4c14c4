"""Gridworth's own tidy tables, recognised by their columns."""

import re
from collections.abc import Callable
from dataclasses import dataclass

import pandas as pd

from gridworth.errors import Problem, Problems, suggest
from gridworth.readers.cells import choices, decimal_mark, names, numbers, refuse
from gridworth.readers.clock import utc_seconds
from gridworth.readers.reading import Quantity, Reading, make_series
from gridworth.readers.sheets import Cells, Sheet
from gridworth.reference import COMMODITIES, PROFILE_TECHNOLOGIES, seed, zone_id

SYNTHETIC_MARK = "gridworth.synthetic"
"""The Parquet metadata key of generated data."""
WEATHER_VARIABLES = ("ghi_w_per_m2", "dni_w_per_m2", "dhi_w_per_m2", "temperature_c", "pressure_hpa")
_WIND_SPEED = re.compile(r"wind_speed_(\d+(?:\.\d+)?)m_m_per_s")

# Outside these limits a number is a mistake of unit or sign. A profile may pass 0 or 1 a little.
_LIMITS = {
    "capacity_factor": (-0.02, 1.1, "A capacity factor is a fraction of the rating"),
    "capacity_mw": (0, 1e7, "Capacity is in MW"),
    "efficiency": (0.01, 1, "An efficiency is a fraction, such as 0.42"),
    "forced_outage_rate": (0, 1, "An outage rate is a fraction, such as 0.05"),
    "repair_h": (0, 1e5, "A repair time is in hours"),
    "year": (1900, 2200, "A year has four digits"),
    "commissioned_year": (1800, 2200, "A year has four digits"),
    "retired_year": (1800, 2300, "A year has four digits"),
}


@dataclass(frozen=True)
class Layout:
    kind: str
    keys: tuple[str, ...]
    values: tuple[str, ...]
    optional: tuple[str, ...] = ()
    labels: tuple[str, ...] = ()

    @property
    def required(self) -> tuple[str, ...]:
        return self.keys + self.labels + self.values

    def numeric(self, columns: list[str]) -> list[str]:
        wind = [c for c in columns if self.kind == "weather" and _WIND_SPEED.fullmatch(c)]
        return [c for c in (*self.values, *self.optional) if c in columns] + wind

    def fits(self, columns: list[str]) -> bool:
        return set(self.required) <= set(columns) and bool(self.numeric(columns))


LAYOUTS = (
    Layout("price", ("ts_utc", "zone"), ("price_eur_per_mwh",)),
    Layout("load", ("ts_utc", "zone"), ("load_mw",)),
    Layout("generation", ("ts_utc", "zone", "technology"), ("generation_mw",)),
    Layout("profile", ("ts_utc", "site", "technology"), ("capacity_factor",)),
    Layout("weather", ("ts_utc", "site"), (), WEATHER_VARIABLES),
    Layout(
        "units",
        ("zone", "unit"),
        ("capacity_mw",),
        ("efficiency", "forced_outage_rate", "repair_h", "commissioned_year", "retired_year"),
        labels=("technology",),
    ),
    Layout("capacity", ("zone", "year", "technology"), ("capacity_mw",)),
    Layout("commodities", ("date", "commodity"), ("price",)),
)


def _number_column(column: pd.Series, mark: str | None, required: bool) -> pd.Series:
    values = numbers(column, mark)
    if required:
        refuse(values[values.isna()], lambda _: "the number is missing. Fill it in or delete the row.")
    if column.name in _LIMITS:
        low, high, hint = _LIMITS[str(column.name)]
        refuse(
            values[(values < low) | (values > high)],
            lambda v: f"{v:g} is outside {low:g} to {high:g}. {hint}.",
        )
    if str(column.name).endswith("year"):
        refuse(values[values % 1 > 0], lambda v: f"{v:g} is not a whole year.")
    return values


def _parsed(layout: Layout, cells: Cells) -> pd.DataFrame:
    frame = cells.frame
    numeric = layout.numeric(list(frame.columns))
    mark = decimal_mark([frame[name] for name in numeric], cells.delimiter)
    technologies = PROFILE_TECHNOLOGIES if layout.kind == "profile" else tuple(seed("technologies"))
    parsers: dict[str, Callable[[pd.Series], object]] = {
        "ts_utc": utc_seconds,
        "date": lambda column: pd.to_datetime(utc_seconds(column), unit="s").date,
        "zone": lambda column: names(column, zone_id),
        "site": names,
        "unit": names,
        "technology": lambda column: choices(column, technologies),
        "commodity": lambda column: choices(column, COMMODITIES),
    }
    parsed, problems = pd.DataFrame(index=frame.index), Problems()
    for name in (*layout.keys, *layout.labels, *numeric):
        with problems.collect():
            if name in parsers:
                parsed[name] = parsers[name](frame[name])
            else:
                required = "ts_utc" not in layout.keys and name in layout.required
                parsed[name] = _number_column(frame[name], mark, required)
    problems.raise_any()
    return parsed


def _add_series(reading: Reading, layout: Layout, parsed: pd.DataFrame) -> None:
    keys, problems = list(layout.keys[1:]), Problems()
    for key, rows in parsed.groupby(keys, observed=True):
        for column in layout.numeric(list(parsed.columns)):
            wind = _WIND_SPEED.fullmatch(column)
            variable, height = ("wind_speed_m_per_s", float(wind[1])) if wind else (column, None)
            quantity = Quantity(layout.kind, variable, height_m=height, **dict(zip(keys, key, strict=True)))
            arrays = rows["ts_utc"].to_numpy(), rows[column].to_numpy(), rows.index.to_numpy()
            with problems.collect():
                reading.series.append(make_series(quantity, *arrays, column))
    problems.raise_any()


def _add_table(reading: Reading, layout: Layout, parsed: pd.DataFrame) -> None:
    # Two equal rows of units may be two real units, so they are never merged.
    distinct = parsed if layout.kind == "units" else parsed.drop_duplicates()
    refuse(
        distinct.loc[distinct.duplicated(list(layout.keys)), layout.keys[-1]],
        lambda _: f"an earlier row has the same {', '.join(layout.keys)}. Rename or delete one.",
    )
    reading.tables[layout.kind] = pd.concat([reading.tables.get(layout.kind), distinct])


def read_tidy(sheets: list[Sheet]) -> Reading | None:
    """Read each sheet in every tidy layout that it has the columns of. None if no sheet has any."""
    reading, kinds, problems = Reading("tidy"), [], Problems()
    for sheet in sheets:
        header = sheet.find_header(lambda columns: any(layout.fits(columns) for layout in LAYOUTS))
        if header is None:
            if sheet.rows:
                reading.warnings.append(
                    Problem(f"the sheet '{sheet.name}' has no tidy table and is not read.")
                )
            continue
        cells = sheet.cells(header)
        columns = list(cells.frame.columns)
        layouts = [layout for layout in LAYOUTS if layout.fits(columns)]
        if layouts[0].kind == "units":
            layouts = layouts[:1]
        for layout in layouts:
            kinds.append(layout.kind)
            with problems.collect():
                add = _add_series if "ts_utc" in layout.keys else _add_table
                add(reading, layout, _parsed(layout, cells))
        known = {name for layout in layouts for name in (*layout.required, *layout.optional)}
        used = known.union(*(layout.numeric(columns) for layout in layouts))
        reading.warnings += [
            Problem(f"this column is not read. {suggest(name, known)}", column=name)
            for name in columns
            if name not in used and not name.startswith("__index")
        ]
        reading.synthetic |= SYNTHETIC_MARK in sheet.metadata
    problems.raise_any()
    reading.format = f"tidy_{'_'.join(dict.fromkeys(kinds))}"
    return reading if kinds else None
