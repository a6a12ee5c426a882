"""A table whose layout the user states, with `skip`, `names` and `date_format`; and how to ask."""

import datetime as dt
import re
import shlex
from itertools import chain, islice
from statistics import mode

import pandas as pd

from dronelib.data.readers import cells, dates, layout, numbers
from dronelib.data.readers.layout import Table
from dronelib.data.readers.reading import Reading, each

KEYS = {"date": "date", "year": "year", "month": "month", "day": "day", "day_of_year": "doy"}
KEYS |= {"hour": "hour"}
NOT_SITES = {*KEYS, "station", "lat", "lon", "-"}
HEADER = -1
"""The line number that the user's names take."""
SAMPLE = 200_000
"""The usual width of a line is judged within this many characters."""


def _usual_width(text: str, sep: str) -> int:
    widths = [len(row) for _, row in islice(cells.split(text, sep), 300) if any(row)]
    return mode(widths or [0])


def _separator(text: str, reading: Reading, start: int = 0) -> str:
    """The option; else the first that gives a cell for each name, or that splits lines at all.

    The text before the character `start` is skipped.
    """
    if reading.sep or not (reading.names or reading.date_format):
        return cells.separator(text[start:], reading)
    widths = {sep: _usual_width(text[start:SAMPLE], sep) for sep in cells.SEPARATORS}
    fitting = [sep for sep, width in widths.items() if width == len(reading.names or ())]
    return (fitting or [sep for sep, width in widths.items() if width > 1] or [","])[0]


def _iso(text: str, form: str) -> str | None:
    try:
        date = dt.datetime.strptime(text, form)
    except ValueError:
        return None
    if "%y" in form and date.year > dt.date.today().year:
        date = date.replace(year=date.year - 100)
    return date.strftime("%Y-%m-%d %H:%M")


def _rewrite_dates(grid: pd.DataFrame, columns: list[int], form: str) -> None:
    """Write as ISO dates the cells of the first of these columns that mostly has this format."""
    if "%y" not in form.lower():
        raise ValueError(f"the date format {form!r} has no year. Give one with %Y or %y.")
    for column in columns:
        some = grid[column].iloc[:: max(1, len(grid) // 100)]
        if each(some, lambda cell: bool(_iso(cell, form))).mean() > 0.5:
            # A cell that fails must not be read in another format, so it gets a mark.
            grid[column] = each(
                grid[column], lambda cell: _iso(cell, form) or _undated(cell), object
            )
            return
    raise ValueError(f"no column has dates in the format {form!r}. Write it as for strptime.")


def _undated(cell: str) -> str:
    return f"{cell} (?)" if dates.is_date(cell) else cell


def _named(grid: pd.DataFrame, skipped: list[list[str]], reading: Reading) -> Table:
    """The table under the user's names. A unit may still come from the file's own headings."""
    names = list(reading.names or ())
    roles = [name.lower() for name in names]
    filled = (grid.iloc[1:] != "").any()
    if filled[len(names) :].any() or len(names) > max(filled[filled].index, default=0) + 2:
        raise ValueError(
            f"{len(names)} names were given, but its lines have {filled[filled].index.max() + 1} "
            "columns. Give one name for each, with '-' for those to leave out."
        )
    keys = {KEYS[role]: column for column, role in enumerate(roles) if role in KEYS}
    months = {c: month for c, name in enumerate(names) if (month := dates.month_number(name))}
    months = months if "year" in keys and not {"month", "doy", "date"} & set(keys) else {}
    if twice := {role for role in roles if role != "-" and roles.count(role) > 1}:
        raise ValueError(f"the names have {twice.pop()!r} twice. Give each column its own.")
    if not ("date" in keys or months or ("year" in keys and {"month", "doy"} & set(keys))):
        raise ValueError(
            "the names place no line in time. Give date; or year with month, with day_of_year, "
            "or with the months' names."
        )
    table = layout.cut_out(grid, keys, months, HEADER, reading)
    table.site = roles.index("station") if "station" in roles else None
    sites = [c for c in table.free if c < len(names) and roles[c] not in NOT_SITES]
    table.series = dict.fromkeys(table.parts, "") or {c: names[c] for c in sites}
    if not table.series or (len(sites) > 1 and table.site is not None and not table.parts):
        raise ValueError(
            "the names must mark the amounts: one column as rain, or each by the name of its site "
            "if no column is the station."
        )
    own = [row for row in skipped if len(row) >= len(names)]
    table.about = [row[column] for row in own for column in table.series]
    if table.site is None:
        layout.name_by_position(table)
    return table


def locate(text: str, reading: Reading) -> Table:
    """The table; with its columns chosen, if the user has named them."""
    skip = reading.skip or 0
    reading.applied.update(["skip", "names", "date_format"])
    above = list(islice(cells.lines_of(text), skip))
    start = sum(map(len, above))
    if not text[start:].strip():
        raise ValueError(f"it has no line after the first {skip}. Give a smaller --skip.")
    sep = _separator(text, reading, start)
    skipped = [row for line in above for _, row in cells.split(line, sep) if any(row)]
    first, header = skip, skipped[-1] if skipped else []
    if reading.names:
        first, header = HEADER, list(reading.names)
    data = ((line + skip, row) for line, row in cells.split(text[start:], sep))
    grid, widths = cells.table(chain([(first, header)], data))
    if reading.date_format:
        named = [c for c, name in enumerate(header) if name.lower() == "date"]
        _rewrite_dates(grid, named or list(grid)[:60], reading.date_format)
    table = _named(grid, skipped, reading) if reading.names else layout.locate(grid, reading)
    table.title = [line.strip()[:1000] for line in above[: layout.TOP]] + table.title
    if sep == " ":
        layout.check_widths(table, widths, sep)
    elif not reading.workbook and not reading.names:
        layout.check_headings(table, widths, sep)
    return table


def _short(cell: str) -> str:
    """A cell as the user knows it: a workbook's numbers have sixteen decimals here."""
    return f"{float(cell):g}" if re.fullmatch(r"-?\d\.\d{16}e[+-]\d+", cell) else cell[:24]


def advice(text: str, reading: Reading) -> str:
    """The first lines as we split them, and options to adapt. It marks no column as the rain."""
    try:
        sep = _separator(text, reading)
    except ValueError:
        sep = max(cells.SEPARATORS, key=lambda sep: _usual_width(text[:SAMPLE], sep))
    try:
        rows = {n: row for n, row in islice(cells.split(text, sep), layout.TOP) if any(row)}
    except ValueError:
        return ""
    width = mode(map(len, rows.values())) if rows else 0
    full = [n for n, row in rows.items() if len(row) == width and any(map(numbers.is_number, row))]
    dated = [n for n in full if any(map(dates.is_key, rows[n])) and n + 1 in full]
    first = next(iter(dated or full or rows), 1)
    shown = [n for n in rows if n < first][-3:] + [n for n in rows if n >= first][:2]
    lines = [f"  line {n}: {' | '.join(map(_short, rows[n][:14]))}" for n in shown]
    cells_of_first = rows.get(first, [])
    date = next((i for i, cell in enumerate(cells_of_first) if dates.is_date(cell)), None)
    names = ["date" if i == date else "-" for i in range(len(cells_of_first))]
    return "\n".join(
        [
            "\nWe split its first lines like this:",
            *lines,
            f"To say how it is laid out, adapt: --skip {first - 1} "
            f"--names={shlex.quote(','.join(names))}",
            "Each name is date, year, month, day, day_of_year, hour, station, lat, lon, rain, a "
            "month or a site; '-' leaves a column out. Add --date-format if the dates are unusual. "
            "For any other layout, read it with pandas, and pass the dated Series or DataFrame to "
            "dronelib.read_series.",
        ]
    )
