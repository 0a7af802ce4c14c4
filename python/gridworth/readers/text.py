"""From bytes to text, and from text to the words that are compared."""

import codecs
import re
import unicodedata
from typing import Any

from gridworth.errors import InputError

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LETTERS = str.maketrans({"ø": "o", "æ": "ae", "€": " eur ", "£": " gbp ", "$": " usd "})


def decode(data: bytes) -> str:
    """Text by its byte-order mark; else UTF-16 if it looks so, UTF-8 if it is valid, or Windows-1252."""
    encoding = next((name for mark, name in _BYTE_ORDER_MARKS if data.startswith(mark)), None)
    start = data[:400]
    if encoding is None and start.count(0) > len(start) / 3:
        encoding = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    for candidate in (encoding,) if encoding else ("utf-8", "cp1252", "latin-1"):
        try:
            text = data.decode(candidate).replace("\ufeff", "").removeprefix("ï»¿").rstrip("\x1a\0")
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return text
    raise InputError(
        "this is not text, Excel, Parquet, netCDF or a zip of these. Save it as one, or move it out of data/."
    )


def column_key(header: Any) -> str:
    """A header as it is compared: `Price EUR per MWh ` is `price_eur_per_mwh`."""
    return re.sub(r"[\s-]+", "_", str(header).replace("\ufeff", "").replace("\u200b", "").strip().lower())


def words(text: Any) -> str:
    """Plain lower-case words: `Dänemark 1 [€/MWh]` is `danemark 1 eur mwh`."""
    plain = unicodedata.normalize("NFKD", str(text).casefold().translate(_LETTERS))
    return " ".join(re.findall(r"[a-z0-9]+", plain.encode("ascii", "ignore").decode()))
