"""Choosing the reader for a file."""

from pathlib import Path

from gridworth.errors import InputError
from gridworth.readers.files import read_bytes
from gridworth.readers.reading import Reading
from gridworth.readers.sheets import open_sheets
from gridworth.readers.tidy import LAYOUTS, read_tidy


def read_file(path: Path) -> Reading:
    sheets = open_sheets(read_bytes(path))
    if reading := read_tidy(sheets):
        return reading
    wanted = "; ".join(f"{layout.kind} ({', '.join(layout.required)})" for layout in LAYOUTS)
    raise InputError(
        f"no table was recognised. Looked for the columns of: {wanted}. "
        "Rename its columns, or move the file out of data/."
    )
