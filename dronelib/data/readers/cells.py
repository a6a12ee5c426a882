"""From a file's bytes to text, and from text to a table of cells, indexed by line number."""

import codecs
import csv
import re
from array import array
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from dronelib.data.readers import dates, workbooks
from dronelib.data.readers.reading import Reading, option

MAX_BYTES = 256 * 2**20
"""Of a text file, or of a workbook once unzipped."""
MAX_CELLS = 100_000_000
MAX_COLUMNS = 100_000
LONGEST_CELL = 400
"""Characters of a cell that are kept. No date, amount or name is longer."""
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
        import charset_normalizer

        best = None if western else charset_normalizer.from_bytes(raw).best()
    encoding = best.encoding if best else "cp1252"
    reading.note(
        f"The text is not UTF-8 and was read as {encoding}; if names look wrong, give --encoding."
    )
    return encoding


def _decode(raw: bytes, reading: Reading) -> str:
    reading.applied.add("encoding")
    encoding = reading.encoding or _guess_encoding(raw, reading)
    try:
        text = raw.decode(encoding, "strict" if reading.encoding else "cp1252-byte").rstrip("\0")
    except (UnicodeError, LookupError) as error:
        raise ValueError(
            f"it is not text in {encoding}. Name its encoding, as in "
            f"{option('encoding', 'latin-1')}."
        ) from error
    if "\0" in text:
        raise ValueError("it is not a text file. Save it as CSV, as a workbook or as NetCDF.")
    text = text.translate(INVISIBLE).replace("\r\r\n", "\n")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def text_of(path: Path, reading: Reading) -> str:
    """A text file, or a workbook's sheet as lines of cells between tabs."""
    _check_size(path.stat().st_size)
    raw = path.read_bytes()
    if raw.startswith(workbooks.MARKS):
        reading.sep, reading.workbook = "\t", True
        _check_size(workbooks.unzipped_size(raw))
        text = workbooks.sheet_text(raw, reading).translate(INVISIBLE)
    else:
        text = _decode(raw, reading)
    if re.match(r'\s*(\[\s*)?\{\s*"', text):
        raise ValueError("it is JSON, which is not read. Export the same data as CSV.")
    if not re.search(r"\S", text):
        raise ValueError("it is empty. Check that the export finished.")
    return text


def refuse_markup(text: str) -> None:
    """Say what a web page is. Many portals give one the name of a workbook."""
    head = text[:5000].lower()
    if re.search(r"<(!doctype html|html|table|tr)[\s>]|urn:schemas-microsoft-com:office", head):
        raise ValueError(
            "it is a web page (HTML or XML), whatever its name says. If it shows your table, open "
            "it in a spreadsheet and save it as CSV or .xlsx; if not, download it again."
        )


def lines_of(text: str) -> Iterator[str]:
    """One at a time, so that no second copy of a long text is held."""
    return (line[0] for line in re.finditer(r"[^\n]+\n?|\n", text))


def _between_spaces(text: str) -> Iterator[list[str]]:
    """Where columns are padded to end at the same places, a short line shows which are empty."""
    token = re.compile(r'"[^"]*"|\S+(?: \d\d?:\d\d\S*)?')  # a time of day stays with its date
    ends: list[int] = []
    for line in lines_of(text):
        found = {cell.end(): cell[0].strip('"') for cell in token.finditer(line)}
        if not 1 < len(found) < len(ends) or not set(found) <= set(ends):
            ends = list(found) if "   " in line else []
        yield [found.get(end, "") for end in ends or found]


def split(text: str, sep: str) -> Iterator[tuple[int, list[str]]]:
    """The number of each line, and its cells."""
    if sep == " ":
        yield from enumerate(_between_spaces(text), 1)
        return
    reader = csv.reader(lines_of(text), delimiter=sep, skipinitialspace=True)
    try:
        yield from ((reader.line_num, row) for row in reader)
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
            len(row) > 1 and any(dates.is_key(cell.strip()) for cell in row[:40] + row[-3:])
            for _, row in split(sample, sep)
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


def separator(text: str, reading: Reading) -> str:
    """The option; else the one that the file declares; else a guess, which is noted."""
    if not reading.workbook:
        reading.applied.add("sep")
    if reading.sep:
        given = {"tab": "\t", "\\t": "\t", "space": " "}.get(reading.sep, reading.sep)
        if len(given) != 1 or given in '"\r\n':
            raise ValueError(f"sep={given!r} must be one character, 'tab' or 'space'.")
        return given
    declared = re.match(r'"?sep=([^"\n])"?\n', text)
    sep = declared[1] if declared else _guess_separator(text)
    reading.note(f"Columns are separated by {SEPARATORS.get(sep, repr(sep))}.")
    return sep


def separator_of(text: str) -> str:
    """The separator of a table without dates, by its first line."""
    return next((sep for sep in SEPARATORS if sep in next(lines_of(text))), ",")


class _Codes(dict[str, int]):
    """Numbers each distinct cell, so that its text is held once however often it occurs."""

    def __missing__(self, cell: str) -> int:
        self[cell] = code = len(self)
        return code


def table(rows: Iterable[tuple[int, list[str]]]) -> tuple[pd.DataFrame, pd.Series]:
    """The trimmed cells of the lines that hold anything, and how many cells each line has."""
    known, codes, lines, widths, widest = _Codes({"": 0}), array("i"), array("i"), array("i"), 0
    for line, row in rows:
        if "".join(row).strip():
            codes.extend(map(known.__getitem__, row))
            lines.append(line)
            widths.append(len(row))
            widest = max(widest, len(row))
            if widest > MAX_COLUMNS or len(lines) * widest > min(
                MAX_CELLS, 10**6 + 20 * len(codes)
            ):
                raise ValueError(
                    f"by line {line} the table is {widest:,} columns wide, and would be too large "
                    "to hold. Remove stray cells, split it by station, or save it as NetCDF."
                )
    if not lines:
        raise ValueError("it is empty. Check that the export finished.")
    texts = np.array([cell.strip()[:LONGEST_CELL] for cell in known], object)
    grid = np.zeros((len(lines), widest), np.int32)
    grid[np.arange(widest) < np.asarray(widths)[:, None]] = codes
    index = pd.Index(np.asarray(lines))
    return pd.DataFrame(texts[grid], index, dtype=object, copy=False), pd.Series(
        np.asarray(widths), index
    )
