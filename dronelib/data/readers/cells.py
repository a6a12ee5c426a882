"""From a text file or a workbook to a table of text cells, indexed by line number."""

import codecs
import csv
import datetime as dt
import io
import re
import zipfile
from pathlib import Path

import charset_normalizer
import openpyxl
import pandas as pd

from dronelib.data.readers import dates
from dronelib.data.readers.reading import Reading, option

MAX_BYTES = 256 * 2**20
"""Of a text file, or of a workbook once unzipped."""
MAX_CELLS = 100_000_000
SEPARATORS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas", " ": "spaces"}
MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200c\u200d\u200e\u200f\u2060\u00ad\x1a"))


def _as_cp1252(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeDecodeError) or error.encoding != "utf-8":
        raise error
    return error.object[error.start : error.end].decode("cp1252"), error.end


codecs.register_error("cp1252-byte", _as_cp1252)


def _check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise ValueError(
            f"it holds {size / 2**20:,.0f} MB, and a table may hold {MAX_BYTES // 2**20} MB. Split "
            "it by station, or save it as NetCDF."
        )


def _guess_encoding(raw: bytes, reading: Reading) -> str:
    for mark, encoding in MARKS.items():
        if raw.startswith(mark):
            return encoding
    head = raw[:4000]
    if head.count(0) > len(head) / 4:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        raw.decode("utf-8")
        return "utf-8"
    except UnicodeDecodeError:
        mostly = raw.decode("utf-8", "replace")
        if len(re.findall("[\xc0-\xff]", mostly)) > mostly.count("\ufffd"):
            reading.note("The text is UTF-8 but for some stray bytes, which were read as cp1252.")
            return "utf-8"
        # Western languages have accents singly or in pairs, where detectors often guess wrong.
        western = not re.search(rb"[\x80-\xff]{4}|[\x81\x8d\x8f\x90\x9d]", raw)
        best = None if western else charset_normalizer.from_bytes(raw).best()
    encoding = best.encoding if best else "cp1252"
    reading.note(
        f"The text is not UTF-8 and was read as {encoding}; if names look wrong, give --encoding."
    )
    return encoding


def _decode(raw: bytes, reading: Reading) -> str:
    encoding = reading.encoding or _guess_encoding(raw, reading)
    try:
        text = raw.decode(encoding, "strict" if reading.encoding else "cp1252-byte").rstrip("\0")
    except (UnicodeError, LookupError) as error:
        raise ValueError(
            f"it is not text in {encoding}. Name its encoding, as in "
            f"{option('encoding', 'latin-1')}."
        ) from error
    if "\0" in text:
        raise ValueError(
            "it is not a text file. Save it as CSV, as an .xlsx workbook or as NetCDF."
        )
    return re.sub(r"\r+\n|\r", "\n", text.translate(INVISIBLE))


def _split(text: str, sep: str) -> dict[int, list[str]]:
    if sep == " ":  # a time of day stays with its date
        token = re.compile(r'"[^"]*"|\S+(?: \d\d?:\d\d\S*)?')
        return {
            n: [cell.strip('"') for cell in token.findall(line)]
            for n, line in enumerate(text.split("\n"), 1)
        }
    reader = csv.reader(io.StringIO(text), delimiter=sep, skipinitialspace=True)
    try:
        return dict((reader.line_num, row) for row in reader)  # noqa: C402
    except csv.Error as error:
        raise ValueError(
            f"line {reader.line_num} cannot be split ({error}). Look for an unclosed quotation "
            "mark above it."
        ) from error


def _guess_separator(text: str) -> str:
    """The first separator that sets a date or a year apart on most lines that hold digits."""
    lines = [line for line in text[:500_000].split("\n") if re.search(r"\d", line)]
    sample = "\n".join(lines[:: max(1, len(lines) // 200)])
    counts = {
        sep: sum(
            len(row) > 1 and any(dates.is_key(cell.strip()) for cell in row[:10] + row[-3:])
            for row in _split(sample, sep).values()
        )
        for sep in SEPARATORS
    }
    if not any(counts.values()):
        raise ValueError(
            "it has no line of data, with a date or a year beside a value. The table needs a "
            "date column, or year and month columns, or a row a year under month names; or give "
            f"{option('sep', ';')}."
        )
    return next(sep for sep, count in counts.items() if count >= 0.7 * max(counts.values()))


def _text_rows(raw: bytes, reading: Reading) -> dict[int, list[str]]:
    text = _decode(raw, reading)
    if not text.strip():
        raise ValueError("it is empty. Check that the export finished.")
    declared = re.match(r'"?sep=(.)"?\n', text)
    given = {"tab": "\t", "\\t": "\t", "space": " "}.get(reading.sep or "", reading.sep)
    if given is not None and len(given) != 1:
        raise ValueError(f"sep={given!r} must be one character, 'tab' or 'space'.")
    reading.sep = given or (declared[1] if declared else _guess_separator(text))
    if not given:
        reading.note(f"Columns are separated by {SEPARATORS.get(reading.sep, repr(reading.sep))}.")
    return _split(text, reading.sep)


def _cell_text(value: object) -> str:
    """A workbook's cell as text. Numbers get an exponent, so no decimal mark is in doubt."""
    if isinstance(value, dt.datetime | dt.date):
        return value.isoformat()
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() else f"{value:.16e}"
    return "" if value is None else str(value).translate(INVISIBLE)


def _sheet_rows(path: Path, reading: Reading) -> dict[int, list[str]]:
    try:
        with zipfile.ZipFile(path) as archive:
            _check_size(sum(member.file_size for member in archive.infolist()))
        book = openpyxl.load_workbook(io.BytesIO(path.read_bytes()), read_only=True, data_only=True)
    except (zipfile.BadZipFile, KeyError, OSError) as error:
        raise ValueError(
            "it is a zip archive but not a whole .xlsx workbook. Unzip it, or save it again as "
            ".xlsx or CSV."
        ) from error
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # some programs record a wrong size, which would cut rows off
    amounts = {
        sheet.title: sum(
            sum(cell is not None for cell in row) > 1
            and any(re.fullmatch(r"[\d.,]+", str(cell)) for cell in row)
            for row in sheet.iter_rows(max_row=500, values_only=True)
        )
        for sheet in book.worksheets
    }
    filled = [title for title, rows in amounts.items() if rows >= min(10, max(amounts.values()))]
    if len(amounts) > len(filled) == 1 and not reading.sheet:
        reading.note(f"The sheet is {filled[0]!r}; the others hold no table of numbers.")
    if reading.sheet not in amounts and (reading.sheet or len(filled) > 1):
        raise ValueError(
            f"the sheets with data are {filled}. Choose one, as in {option('sheet', filled[0])}."
        )
    rows = book[reading.sheet or filled[0]].iter_rows(values_only=True)
    return {n: [_cell_text(value) for value in row] for n, row in enumerate(rows, 1)}


def header_separator(path: Path) -> str:
    """The separator of a table without dates, by the first line."""
    with path.open("rb") as file:
        first = file.readline(10_000)
    return next((sep for sep in SEPARATORS if sep.encode() in first), ",")


def read(path: Path, reading: Reading) -> pd.DataFrame:
    """The lines that hold anything, trimmed. A cell beyond the end of its line is NaN."""
    _check_size(path.stat().st_size)
    raw = path.read_bytes()
    if raw.startswith(b"\xd0\xcf\x11\xe0"):
        raise ValueError(
            "it is an old .xls or a password-protected workbook. Save it as plain .xlsx or as CSV."
        )
    rows = _sheet_rows(path, reading) if raw.startswith(b"PK\x03\x04") else _text_rows(raw, reading)
    trimmed = {n: [cell.strip() for cell in row] for n, row in rows.items()}
    kept = {n: row for n, row in trimmed.items() if any(row)}
    if not kept:
        raise ValueError("it is empty. Check that the export finished.")
    width = max(map(len, kept.values()))
    if len(kept) * width > MAX_CELLS:
        raise ValueError(
            f"the table spans over {MAX_CELLS:,} cells. Split it by station, or save it as NetCDF."
        )
    padded = [row + [None] * (width - len(row)) for row in kept.values()]
    return pd.DataFrame(padded, list(kept), dtype=object)
