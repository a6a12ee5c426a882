"""A sheet of an .xlsx, .xls, .xlsb or .ods workbook as text.

python-calamine holds a sheet as one rectangle, and ends its process if it cannot. So this file is
run as a program of its own, with a limit on its memory and its time. It imports little, to start
quickly.
"""

import contextlib
import csv
import datetime as dt
import io
import json
import re
import subprocess
import sys
import zipfile
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from dronelib.data.readers.reading import Reading

MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
MAX_MEMORY, MAX_SECONDS = 3 * 2**29, 120
DAMAGED = (
    "it is not a whole .xlsx, .xls or .ods workbook, or it has a password. Save it again, or as "
    "CSV."
)


def unzipped_size(raw: bytes) -> int:
    """In bytes."""
    if not raw.startswith(b"PK"):
        return len(raw)
    try:
        return sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(raw)).infolist())
    except (zipfile.BadZipFile, NotImplementedError, ValueError) as error:
        raise ValueError(DAMAGED) from error


def _cell_text(value: object) -> str:
    """Numbers get an exponent, so that no decimal mark is in doubt."""
    if isinstance(value, dt.date | dt.time):
        return value.isoformat()
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() else f"{value:.16e}"
    return " ".join(str(value).split())


def _sheets(raw: bytes) -> dict[str, str]:
    from python_calamine import CalamineWorkbook

    book, sheets = CalamineWorkbook.from_filelike(io.BytesIO(raw)), {}
    for title in book.sheet_names:
        text, sheet = io.StringIO(), book.get_sheet_by_name(title)
        writer = csv.writer(text, delimiter="\t", lineterminator="\n")
        if sheet.start:  # an empty sheet has none
            writer.writerows(map(_cell_text, row) for row in sheet.iter_rows())
        sheets[title] = re.sub(r"(?m)(?<!\t)\t+$", "", text.getvalue())
    return sheets


def sheet_text(raw: bytes, reading: "Reading") -> str:
    """The chosen sheet, or the only one with a table of numbers."""
    from dronelib.data.readers.reading import choices

    try:
        command = [sys.executable, "-P", __file__]
        done = subprocess.run(command, input=raw, capture_output=True, timeout=MAX_SECONDS)
    except subprocess.TimeoutExpired:
        done = None
    if done is None or re.search(
        rb"memory allocation|MemoryError|capacity overflow|limit exceeded", done.stderr
    ):
        raise ValueError(
            "a sheet spans too many cells to hold. Delete any stray cell far from the table, or "
            "save the sheet as CSV."
        )
    if done.returncode or not (sheets := json.loads(done.stdout)):
        raise ValueError(DAMAGED)
    amounts = {
        title: sum(
            "\t" in line.strip() and bool(re.search(r"(^|\t)[\d.,]+(e.\d+)?(\t|$)", line))
            for line in text.split("\n", 500)[:500]
        )
        for title, text in sheets.items()
    }
    filled = [title for title, rows in amounts.items() if rows >= min(10, max(amounts.values()))]
    if len(amounts) > len(filled) == 1 and not reading.sheet:
        reading.note(f"The sheet is {filled[0]!r}; the others hold no table of numbers.")
    if reading.sheet not in amounts and (reading.sheet or len(filled) > 1):
        raise ValueError(
            f"the sheets with data are {filled}. Choose the one with the {reading.kind}, if any "
            f"has it: {choices(sheet=filled)}."
        )
    reading.sheet_name = reading.sheet or filled[0]
    reading.applied.add("sheet")
    return str(sheets[reading.sheet_name])


if __name__ == "__main__":
    with contextlib.suppress(ImportError, ValueError, OSError):  # only Linux enforces this limit
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (MAX_MEMORY, MAX_MEMORY))
    print(json.dumps(_sheets(sys.stdin.buffer.read())))
