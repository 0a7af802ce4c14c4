"""One Excel workbook: a list of contents, a sheet for each table, and what each column means."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from pathlib import Path
from typing import Any

import duckdb
import xlsxwriter
from xlsxwriter.exceptions import XlsxFileError

from gridworth.errors import InputError
from gridworth.warehouse.published import quote_name
from gridworth.workbench.snapshot import Column, Table

MAX_ROWS = 1_048_575
"""What a sheet holds below its header."""
_MAX_CELL_LENGTH = 32_767
_MAX_SHEET_NAME_LENGTH = 31
_MAX_EXACT_INTEGER = 10**15
_EXCEL_EPOCH = datetime(1899, 12, 30)
_NUMBER_FORMATS = {
    r"_(eur_per_mwh|mw)$": "#,##0.00",
    r"_mwh$": "#,##0.0",
    r"_eur$": "#,##0",
    r"^(irr|(real_)?wacc|capture_rate|capacity_credit)$": "0.00%",
}
"""By column name. They only change how a number shows."""


def _number_format(column: Column) -> str:
    if column.type.startswith("TIMESTAMP"):
        return "yyyy-mm-dd hh:mm"
    if column.type == "DATE":
        return "yyyy-mm-dd"
    return next((shown for name, shown in _NUMBER_FORMATS.items() if re.search(name, column.name)), "General")


def _write_text(sheet: Any, row: int, column: int, text: str, *style: Any) -> None:
    if len(text) > _MAX_CELL_LENGTH:
        raise InputError(
            f"Row {row + 1} of the sheet {sheet.name} has a text of {len(text):,} characters, "
            "more than Excel holds in a cell. Export it as Parquet or CSV."
        )
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would take such a string for the XML of rich text, unless it comes in pieces.
        sheet.write_rich_string(row, column, text[0], text[1], text[2:], *style)
    else:
        sheet.write_string(row, column, text, *style)


def _write_cell(sheet: Any, row: int, column: int, value: Any) -> None:
    """A value that Excel has no type for, or would round, is written as text."""
    if isinstance(value, bool):
        sheet.write_boolean(row, column, value)
    elif isinstance(value, float | Decimal) and math.isfinite(value):
        sheet.write_number(row, column, float(value))
    elif isinstance(value, int) and abs(value) < _MAX_EXACT_INTEGER:
        sheet.write_number(row, column, value)
    elif isinstance(value, date) and value.year > 1900:
        moment = value if isinstance(value, datetime) else datetime.combine(value, time())
        sheet.write_number(row, column, (moment.replace(tzinfo=None) - _EXCEL_EPOCH) / timedelta(days=1))
    elif value is not None:
        _write_text(sheet, row, column, str(value))


def _add_sheet(
    book: Any,
    name: str,
    columns: Sequence[Column],
    widths: Sequence[int],
    rows: Iterable[Sequence[Any]],
    notes: Sequence[str] = (),
) -> None:
    sheet = book.add_worksheet(name)
    for row, note in enumerate(notes):
        _write_text(sheet, row, 0, note, book.add_format({"bold": True}))
    top = last = len(notes) + bool(notes)
    header = book.add_format({"bold": True, "font_color": "white", "bg_color": "#17324D"})
    for index, (column, width) in enumerate(zip(columns, widths, strict=True)):
        style = book.add_format({"num_format": _number_format(column)})
        sheet.set_column(index, index, max(width, len(column.name)) + 3, style)
        _write_text(sheet, top, index, column.name, header)
    for last, values in enumerate(rows, top + 1):
        for index, value in enumerate(values):
            _write_cell(sheet, last, index, value)
    sheet.freeze_panes(top + 1, 1)
    sheet.autofilter(top, 0, last, len(columns) - 1)


def _sheet_names(tables: Sequence[Table]) -> Iterator[str]:
    taken = {"contents", "columns", "history"}
    for table in tables:
        name = stem = re.sub(r"[\[\]:*?/\\'\x00-\x1f]", "_", table.name)[:_MAX_SHEET_NAME_LENGTH]
        number = 1
        while name.lower() in taken:
            number += 1
            name = f"{stem[: _MAX_SHEET_NAME_LENGTH - 4]}~{number}"
        taken.add(name.lower())
        yield name


def _widths(connection: duckdb.DuckDBPyConnection, table: Table) -> list[int]:
    widths = [
        f"least(coalesce(max(length({quote_name(column.name)})), 0), 60)"
        if column.type == "VARCHAR"
        else ("15" if column.type.startswith("TIMESTAMP") else "11")
        for column in table.columns
    ]
    query = f"select {', '.join(widths)} from {quote_name(table.name)} group by ()"
    return list(connection.execute(query).fetchall()[0])


def _rows(connection: duckdb.DuckDBPyConnection, table: Table) -> Iterator[Sequence[Any]]:
    result = connection.execute(f"from {quote_name(table.name)}")
    while batch := result.fetchmany(10_000):
        yield from batch


def write_workbook(
    connection: duckdb.DuckDBPyConnection, tables: Sequence[Table], path: Path, notes: Sequence[str]
) -> None:
    """`connection` is on UTC, and `notes` head the list of contents."""

    def headings(*names: str) -> list[Column]:
        return [Column(name, "VARCHAR", "") for name in names]

    sheets = dict(zip(_sheet_names(tables), tables, strict=True))
    contents = [(name, table.name, table.rows, table.description) for name, table in sheets.items()]
    meanings = [(table.name, column.name, column.description) for table in tables for column in table.columns]
    options = {"constant_memory": True, "tmpdir": str(path.parent)}
    try:
        with xlsxwriter.Workbook(path, options) as book:
            _add_sheet(
                book,
                "Contents",
                headings("sheet", "table", "rows", "description"),
                (30, 30, 9, 120),
                contents,
                notes,
            )
            for name, table in sheets.items():
                _add_sheet(book, name, table.columns, _widths(connection, table), _rows(connection, table))
            _add_sheet(book, "Columns", headings("table", "column", "description"), (30, 38, 120), meanings)
    except XlsxFileError as error:
        raise InputError(f"The workbook could not be written: {error}") from None
