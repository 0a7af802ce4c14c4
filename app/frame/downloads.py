"""The data behind a chart or table, as CSV in the warehouse's own units."""

import re
import tempfile
from pathlib import Path

import duckdb
import pandas as pd
import streamlit as st

from gridworth.workbench.csv_files import write_csv


def csv_bytes(rows: pd.DataFrame) -> bytes:
    """With a byte-order mark, without which Excel garbles any letter beyond ASCII."""
    with tempfile.TemporaryDirectory() as folder, duckdb.connect() as connection:
        connection.execute("set TimeZone = 'UTC'")
        path = Path(folder, "rows.csv")
        write_csv(connection.from_df(rows), path)
        return b"\xef\xbb\xbf" + path.read_bytes()


def slug(title: str) -> str:
    return re.sub(r"\W+", "_", title.lower()).strip("_")


def download_button(title: str, rows: pd.DataFrame, synthetic: bool) -> None:
    """The file is only made when someone asks for it."""
    st.download_button(
        "CSV",
        lambda: csv_bytes(rows),
        file_name=f"{slug(title)}{'_synthetic' if synthetic else ''}.csv",
        mime="text/csv",
        key=f"download_{slug(title)}",
        on_click="ignore",
        type="tertiary",
        icon=":material/download:",
    )
