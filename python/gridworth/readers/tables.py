"""What the readers of tables with a time column share."""

import re
from dataclasses import replace

import numpy as np

from gridworth.arrays import Floats
from gridworth.readers.cells import cell_text, decimal_mark, euros
from gridworth.readers.dates import DATE
from gridworth.readers.reading import Reading
from gridworth.readers.sheets import Cells

_MAX_FOOTER_ROWS = 30


def starts_with_date(cell: object) -> bool:
    return bool(re.match(rf"'?{DATE}", " ".join(cell_text(cell).split())))


def without_footer(cells: Cells, time_column: str, reading: Reading | None) -> Cells:
    """Without the notes or totals under the last row that has a date. `reading` is told of them."""
    tail = cells.frame[time_column].iloc[-_MAX_FOOTER_ROWS:]
    dated = np.flatnonzero([starts_with_date(cell) or cell_text(cell)[:1].isdigit() for cell in tail])
    if not len(dated) or not (count := len(tail) - 1 - dated[-1]):
        return cells
    if reading:
        message = "the rows from here to the end have no time stamp and are not read."
        reading.warn(message, row=int(tail.index[-count]))
    return replace(cells, frame=cells.frame.iloc[:-count])


def table_mark(cells: Cells, names: list[str], usual_mark: str | None = None) -> str | None:
    """The decimal mark of some columns. Where they leave it open, the table's other columns may tell."""
    return decimal_mark([cells.frame[name] for name in names], None) or decimal_mark(
        [column for _, column in cells.frame.items()], cells.delimiter, usual_mark
    )


def number_columns(cells: Cells, names: list[str], usual_mark: str | None = None) -> dict[str, Floats]:
    mark = table_mark(cells, names, usual_mark)
    return {name: euros(cells.frame[name], mark).to_numpy() for name in names}


def labelled_number(text: str, label: str) -> float:
    """The number after the pattern `label` in the lines above a table; NaN if there is none."""
    match = re.search(rf"{label}[\s:,;]*(-?\d+(?:[.,]\d+)?)", text, re.IGNORECASE)
    return float(match[1].replace(",", ".")) if match else np.nan
