"""From a file's bytes to tables of cells, whatever its encoding, separator or container."""

import codecs
import csv
import io
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
from python_calamine import CalamineError, CalamineWorkbook

from gridworth.errors import InputError, Problem

MAX_FILE_BYTES = 256 * 2**20
HEADER_SEARCH_ROWS = 60
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_COMMENT = re.compile(r"#(\s|$)")


def column_key(header: Any) -> str:
    """A header as it is compared: `Price EUR per MWh ` is `price_eur_per_mwh`."""
    return re.sub(r"[\s-]+", "_", str(header).replace("\ufeff", "").strip().lower())


@dataclass(frozen=True)
class Cells:
    """The rows under a header, indexed by their number in the file. Empty cells are "" or null."""

    frame: pd.DataFrame
    delimiter: str | None = None


@dataclass(frozen=True)
class Sheet:
    """A text file, a worksheet or a Parquet file, before its header is known."""

    rows: list[list[Any]]
    """Without empty rows. Of a Parquet file, only the header."""
    numbers: list[int]
    name: str | None = None
    delimiter: str | None = None
    typed: pd.DataFrame | None = None
    metadata: dict[str, str] = field(default_factory=dict)

    def find_header(self, matches: Callable[[list[str]], Any]) -> int | None:
        """The index of the first row whose column keys `matches` accepts; titles may stand above it."""
        for index, row in enumerate(self.rows[:HEADER_SEARCH_ROWS]):
            if matches([column_key(cell) for cell in row]):
                return index
        return None

    def cells(self, header: int) -> Cells:
        """The table under row `header`, with column keys as its columns, without `# comment` rows."""
        keys = [column_key(cell) for cell in self.rows[header]]
        if repeated := sorted({key for key in keys if key and keys.count(key) > 1}):
            message = "this column appears twice. Keep one."
            raise InputError(*(Problem(message, row=self.numbers[header], column=key) for key in repeated))
        if self.typed is not None:
            return Cells(self.typed.set_axis(keys, axis=1))

        body = zip(self.numbers[header + 1 :], self.rows[header + 1 :], strict=True)
        kept = {n: row for n, row in body if row != self.rows[header] and not _COMMENT.match(str(row[0]))}
        frame = pd.DataFrame(list(kept.values()), index=list(kept), dtype=object)
        frame = frame.reindex(columns=range(max(len(keys), frame.shape[1]))).astype(object).fillna("")
        # Beyond the header, a value is a sign of a shifted row. Before it, it is a saved index.
        last = max(position for position, key in enumerate(keys) if key)
        stray = frame.iloc[:, last + 1 :].map(lambda cell: str(cell).strip() != "").any(axis=1)
        if stray.any():
            message = (
                "this row has more cells than the header. "
                "Name the extra column, or put quotes around a value that holds the separator."
            )
            raise InputError(*(Problem(message, row=int(row)) for row in frame.index[stray][:5]))
        named = [position for position, key in enumerate(keys) if key]
        return Cells(frame[named].set_axis([keys[i] for i in named], axis=1), self.delimiter)


def decode(data: bytes) -> str:
    """Text by its byte-order mark; else UTF-16 if it looks so, UTF-8 if it is valid, or Windows-1252."""
    encoding = next((name for mark, name in _BYTE_ORDER_MARKS if data.startswith(mark)), None)
    start = data[:400]
    if encoding is None and start.count(0) > len(start) / 3:
        encoding = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    for candidate in (encoding,) if encoding else ("utf-8", "cp1252", "latin-1"):
        try:
            text = data.decode(candidate).lstrip("\ufeff").rstrip("\x1a\0")
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return text
    raise InputError("this is neither text, Parquet nor an Excel workbook. Save it as one of these.")


def _delimiter(text: str) -> str:
    """Tabs and semicolons come first: commas also stand in titles and in decimals."""
    lines = [line for line in islice(io.StringIO(text, newline=None), 200) if not _COMMENT.match(line)]
    unquoted = [re.sub(r'"[^"]*"', "", line) for line in lines]
    counts = {mark: sum(mark in line for line in unquoted) for mark in "\t;,"}
    return next((mark for mark, count in counts.items() if count > max(counts.values()) / 2), ",")


def _sheet(numbered: list[tuple[int, list[Any]]], **more: Any) -> Sheet:
    filled = [(number, row) for number, row in numbered if any(str(cell).strip() for cell in row)]
    return Sheet([row for _, row in filled], [number for number, _ in filled], **more)


def _text_sheet(text: str) -> Sheet:
    declared = re.match(r'"?sep=(.)"?\r?\n', text)
    delimiter = declared[1] if declared else _delimiter(text)
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=delimiter, skipinitialspace=True)
    try:
        return _sheet([(reader.line_num, row) for row in reader], delimiter=delimiter)
    except csv.Error as error:
        message = f"the text is not a table ({error}). Look for a quote that is never closed."
        raise InputError(Problem(message, row=reader.line_num)) from None


def _parquet_sheet(data: bytes) -> Sheet:
    table = pq.read_table(pa.BufferReader(data))
    metadata = {k.decode(): v.decode(errors="replace") for k, v in (table.schema.metadata or {}).items()}
    frame = table.to_pandas(ignore_metadata=True).set_axis(pd.RangeIndex(1, table.num_rows + 1))
    return Sheet([table.column_names], [0], typed=frame, metadata=metadata)


def _workbook_sheets(data: bytes) -> list[Sheet]:
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    grids = {name: book.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in book.sheet_names}
    return [_sheet(list(enumerate(grid, start=1)), name=name) for name, grid in grids.items()]


def open_sheets(data: bytes) -> list[Sheet]:
    """The sheets of a CSV, Parquet or Excel file, told apart by content."""
    try:
        if data.startswith(b"PAR1"):
            return [_parquet_sheet(data)]
        if data.startswith(_WORKBOOK_SIGNATURES):
            return _workbook_sheets(data)
    except (pa.ArrowException, CalamineError, OSError) as error:
        raise InputError(f"the file cannot be opened ({error}). Download or save it again.") from None
    return [_text_sheet(decode(data))]
