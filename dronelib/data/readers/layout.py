"""Find the table among a file's lines, and how its cells are placed in time."""

import re
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from dronelib.data.readers import dates, numbers
from dronelib.data.readers.headings import only, roles
from dronelib.data.readers.reading import Reading, each, option, plain, words

SUMMARIES = {
    *("annual", "anual", "ann"),
    *("total", "totals", "totais", "sum", "soma", "suma", "count", "rows", "records", "page"),
    *("mean", "average", "avg", "media", "medio", "promedio", "median", "mediana", "normal"),
    *("max", "maximum", "maximo", "maxima", "min", "minimum", "minimo", "minima", "std", "desvio"),
}
"""Words that mark a line of numbers as a summary and not as data."""
TOP = 200
"""The header is among this many lines."""
HEADERLESS = 0
"""The line number of a header that a table does not have."""
DAYS = r"(|d|day|dia|chuva|value|valor)[ _]?(\d\d?)"
HOURS = r"(|h|hr|hour|hora)[ _]?(\d\d?)(?:h|:?00|:00:00)?"


@dataclass
class Table:
    """The lines of data and their headings; and, once chosen, what to read of them."""

    body: pd.DataFrame
    names: pd.Series
    """Each column's own heading."""
    headings: pd.Series
    """With the second line of a two-line header."""
    title: list[str]
    keys: dict[str, int]
    """The columns that hold the `date`, or the `year`, `month`, `day`, `hour` and so on."""
    across: str = ""
    """What runs along a line, if anything does: "year", "month", "day", "hour" or "date"."""
    parts: dict[int, int] = field(default_factory=dict)
    """The year, the month, the day or the hour of each of those columns."""

    site: int | None = None
    """The column that names each line's station."""
    series: dict[int, str] = field(default_factory=dict)
    """The columns of values, each with its name if it has one."""
    about: list[str] = field(default_factory=list)
    """The headings and labels that may state their unit."""

    @property
    def free(self) -> list[int]:
        """The columns that place nothing in time, and do not name the station."""
        taken = {*self.keys.values(), *self.parts, self.site}
        return [column for column in self.body if column not in taken]


def _month_columns(row: pd.Series) -> dict[int, int]:
    named = {
        c: m for c, cell in row.items() if (m := dates.month_number(re.split(r"[(\[]", cell)[0]))
    }
    if len(named) >= 3:
        return named
    numbered = {c: int(cell) for c, cell in row.items() if re.fullmatch(r"\d\d?", cell)}
    by_year = sorted(numbered.values()) == list(range(1, 13)) and any(only(c, "year") for c in row)
    return numbered if by_year and not any(only(c, "month") for c in row) else {}


def calendar_keys(header: pd.Series) -> dict[str, int]:
    """The columns headed year, month, day and so on. Beside a year, "mm" may be the month."""
    keys = {
        role: c
        for role in ("year", "month", "day", "doy", "dekad")
        for c, cell in header[:60][::-1].items()  # the first wins: a last "year" is its total
        if only(cell, role) or (role == "doy" and plain(cell) == "day of year")
    }
    if "year" in keys and plain(header.get(keys["year"] + 1, "")) == "mm":
        keys.setdefault("month", keys["year"] + 1)
    if "month" in keys:
        keys.pop("doy", None)
    return keys


def _date_column(cells: pd.DataFrame, sample: pd.DataFrame, reading: Reading) -> int | None:
    """Of several columns of dates, the one that changes most, and of a period its start."""
    found, options = sample.map(dates.is_date).sum(), {}
    for column in found.index[found >= max(0.6 * found.max(), 0.3 * len(sample))]:
        top = cells[column].head(TOP)
        heading = "".join(top[: each(top, dates.is_date).argmax()].tail(1))
        if "site" not in roles(heading):  # a station's code may look like a date
            options[column] = heading, cells[column].nunique()
    if not options:
        return None
    most = max(count for _, count in options.values())
    chosen = next(c for c, (_, count) in options.items() if count >= 0.9 * most)
    if len(options) > 1:
        reading.note(f"Of several columns of dates, {options[chosen][0] or chosen + 1!r} is used.")
    return int(chosen)


def _day_under_date(header: pd.Series, sample: pd.DataFrame) -> dict[str, int]:
    """Beside a year and a month, a column headed "date" may hold the day of the month."""
    for column in header.index[header.map(lambda cell: only(cell, "date"))]:
        days = sample[column].map(numbers.rough).dropna()
        if days.nunique() > 1 and days.isin(range(1, 32)).all():
            return {"day": column}
    return {}


def _find_keys(
    cells: pd.DataFrame, reading: Reading
) -> tuple[dict[str, int], dict[int, int], int | None]:
    """The key columns, the month columns, and the line that names them if one had to."""
    sample, top = cells.iloc[:: max(1, len(cells) // 300), :60], cells.iloc[:TOP, :60]
    years = sample.map(lambda cell: bool(dates.year_span(cell))).sum()
    for line, row in top.iterrows():
        keys = calendar_keys(row)
        if (months := _month_columns(row)) and (others := years.drop(list(months))).any():
            day = {"day": keys["day"]} if "day" in keys else {}
            return {"year": keys.get("year", others.idxmax())} | day, months, line
        if (
            "year" in keys
            and {"month", "doy"} & set(keys)
            and (years[keys["year"]] or len(top) < 3)
        ):
            return _day_under_date(row, sample) | keys, {}, line
    if (column := _date_column(cells, sample, reading)) is not None:
        return {"date": column}, {}, None
    serial = sample.map(lambda cell: bool(re.fullmatch(r"\d{5}([.,]0+)?", cell))).mean() > 0.3
    for (line, column), cell in top.loc[:, serial].stack().items():
        if "date" in roles(cell):
            written = cells.loc[cells.index > line, column].map(numbers.rough).dropna()
            if (written % 1000).between(1, 366).all() and (
                written.min() % 1000 == 1 or written.min() > 50_000
            ):
                raise ValueError(
                    f"a date such as {written.iloc[0]:05.0f} may be a year and a day of it, and no "
                    f"spreadsheet's day number. If so, give {option('date_format', '%y%j')}."
                )
            reading.note("Dates are spreadsheet day numbers, counted from 1900.")
            cells.loc[line:, column] = cells.loc[line:, column].map(dates.from_serial)
            return {"date": column}, {}, line
    year = cells.shape[1] - 13
    if year in (0, 1) and years[year] == len(sample):
        reading.note(
            "There is no header: the twelve columns after the year are January to December."
        )
        return {"year": year}, {year + month: month for month in range(1, 13)}, HEADERLESS
    raise ValueError(
        "no column of dates was found. The table needs a date column such as 1981-01-01, or "
        "columns headed year and month, or a row a year under month names."
    )


def _header_lines(above: pd.DataFrame, key: int) -> list[int]:
    """The last line above the data that has headings, and the one before if it only adds to it."""
    headed = above.index[(above.drop(columns=key) != "").any(axis=1)].tolist()
    if len(headed) > 1:
        last, before = above.loc[headed[-1]], above.loc[headed[-2]]
        units = last.drop(key).str.fullmatch(r"\W*((mm|in|inch|inches|cm|mm/\w+)\W*)?", case=False)
        if units.all() or (last[key] == "" and "date" in roles(before[key])):
            return headed[-2:]
    return headed[-1:]


def _ends_a_preamble(line: pd.Series, data: pd.Series, key: int) -> bool:
    """Whether the line above the data is a fact, such as "last day,2002-12-31", and no header."""
    others = line.drop(key)
    # A station's code may look like a date, so only a date with its separators counts.
    dated = others.map(lambda cell: dates.is_date(cell) and bool(re.search(r"\d\W\w+\W\d", cell)))
    return bool(dated.sum() == 1 and not dates.is_date(data[dated.idxmax()]))


def check_headings(table: Table, widths: pd.Series, sep: str) -> None:
    """Refuse a header that a doubled separator has pushed to the right of its columns."""
    headed = np.flatnonzero(table.names != "")
    if not headed.size:
        return
    filled = (table.body.head(TOP) != "").any()
    unheaded = [c for c in filled.index[filled] if c < headed[-1] and not table.names[c]]
    overhangs = widths[table.body.index].max() <= headed[-1]
    # Tabs are typed to line text up, and such lines may end in a spare one.
    lined_up = sep == "\t" and any(unheaded) and (table.body[headed[-1]] == "").all()
    if unheaded and (overhangs or lined_up):
        raise ValueError(
            f"column {unheaded[0] + 1} has values but no heading, and the last heading, "
            f"{table.names[headed[-1]]!r}, has no values. So a doubled separator may have shifted "
            "the headings. Say what each column is."
        )


def check_widths(table: Table, widths: pd.Series, sep: str) -> None:
    """Refuse lines whose cells may have slipped into other columns."""
    last = np.flatnonzero(table.headings != "").max(initial=-1) + 1
    if sep != " ":
        check_headings(table, widths, sep)
        if not last:  # there is no header to compare with
            return
        for column in table.body.columns[last:]:
            if (beyond := each(table.body[column], numbers.is_number)).any():
                raise ValueError(
                    f"line {beyond.idxmax()} has more values than the header has columns. If a "
                    "comma is both separator and decimal mark, save the file with semicolons; "
                    "else head every column."
                )
        return
    widths = widths[table.body.index]
    if widths.nunique() > 1:
        line = widths.index[widths != widths.mode()[0]][0]
        raise ValueError(
            f"line {line} has {widths[line]} columns where most have {widths.mode()[0]}, and "
            "spaces cannot show which is empty. Write NA in the gap, or save the file with "
            "commas or semicolons."
        )
    if last and last != widths.iloc[0]:
        raise ValueError(
            f"the header has {last} words but the lines have {widths.iloc[0]} columns. Put "
            "headings with spaces in quotation marks, or save the file with commas or semicolons."
        )


def _refuse_undated(lines: pd.DataFrame, key: int) -> None:
    """Among the lines to be passed over, stop at one that looks like data with a faulty date."""
    for line, row in zip(lines.index, lines.to_numpy(), strict=True):
        prose = ":" in row[key] or len(row[key].split()) > 3
        excused = SUMMARIES & words(" ".join(row)) or (prose and not row[key][0].isdigit())
        if not excused and any(map(numbers.is_number, np.delete(row, key))):
            raise ValueError(
                f"line {line}: {row[key]!r} is not a date or a year. Correct or remove the line."
            )


def _numbered(names: pd.Series, pattern: str, *runs: range) -> tuple[str, dict[int, int]]:
    """The stem and the numbers of columns such as Dia1 to Dia31, if they make one whole run."""
    stems: dict[str, dict[int, int]] = {}
    for column, name in names.items():
        if found := re.fullmatch(pattern, plain(name)):
            stems.setdefault(found[1], {})[column] = int(found[2])
    whole = (pair for pair in stems.items() if sorted(pair[1].values()) in map(list, runs))
    return next(whole, ("", {}))


def _place_within_lines(table: Table) -> None:
    """Find a column of hours, or the columns that are the days of a month or the hours of a day."""
    names = table.names[table.free]
    for column in names.index[names.map(lambda name: only(name, "hour") or only(name, "date"))]:
        if each(table.body[column], lambda cell: dates.minute_of(cell) is not None).all():
            table.keys.setdefault("hour", column)
    if table.across:
        return
    days = {} if "day" in table.keys else _numbered(names, DAYS, range(1, 32))[1]
    stem, hours = _numbered(names, HOURS, range(24), range(1, 25))
    if days and not has_days(table):
        table.across, table.parts = "day", days
    elif hours and has_days(table):
        bare = not stem and 24 in hours.values() and names[list(hours)].str.len().max() <= 2
        if not bare:
            table.across, table.parts = "hour", hours
        elif table.body[list(hours)].head(2000).map(numbers.rough).mean().max() < 0.5:
            raise ValueError(
                "its columns 1 to 24 may be hours, or very dry stations. Head hours h1 to h24, and "
                "stations by their names."
            )


def name_by_position(table: Table) -> None:
    """Name the points of a region, which have nothing else, by their latitude and longitude."""
    position = [c for role in ("lat", "lon") for c in table.free if plain(table.names[c]) == role]
    if position and (places := table.body[position].agg(", ".join, axis=1)).nunique() > 1:
        table.site = int(table.body.columns.max()) + 1
        table.body = pd.concat([table.body, places.rename(table.site)], axis=1)


def has_days(table: Table) -> bool:
    """Whether the lines are days, and not months."""
    if "date" not in table.keys:
        return bool({"day", "doy"} & set(table.keys))
    written = filter(None, map(dates.parse, table.body[table.keys["date"]].unique()[:10_000]))
    days = {each.numbers for each in written if len(each.numbers) == 3}
    # A monthly record has up to 12 dates a year, whichever of a date's numbers the year is.
    years = [len({day[i] for day in days}) for i in (0, 2) if any(day[i] > 31 for day in days)]
    return len(days) > 13 * max(years or [len({day[2] for day in days})])


def _title(cells: pd.DataFrame, header: int) -> list[str]:
    """The text of the lines above the header."""
    above = cells[cells.index < header].head(TOP).to_numpy()
    return [" ".join(filter(None, row))[:1000] for row in above]


def cut_out(
    cells: pd.DataFrame,
    keys: dict[str, int],
    months: dict[int, int],
    header: int | None,
    reading: Reading,
) -> Table:
    """Separate title, header, data and footer. A line of data is never passed over."""
    key = keys.get("date", keys.get("year", 0))
    dated = each(
        cells[key], lambda text: bool((dates.parse if "date" in keys else dates.year_span)(text))
    )
    if header is None:  # a title may hold a date too, so look for the line that says "date"
        top = cells.iloc[:TOP, : max(60, key + 1)]
        data = dated[top.index] & top.drop(columns=key).map(numbers.is_number).any(axis=1)
        named = top[key].map(lambda cell: "date" in roles(cell)) & ~data.cummax()
        header = top.index[named].max() if named.any() else None
    dated &= cells.index > (header or 0)
    if not dated.any() and header and len(below := cells[key][cells.index > header]):
        raise ValueError(
            f"line {below.index[0]} has {below.iloc[0]!r} where a date should be, and no other "
            "line has one. Say how the dates are written, with --date-format; or if a spreadsheet "
            f"made day numbers of them, give {option('skip', max(header, 0))}."
        )
    if not dated.any():
        raise ValueError("it has a header but no line of data. Check that the export finished.")
    first = dated.idxmax()
    lines = _header_lines(cells[cells.index < first], key)
    if "date" in keys and lines and _ends_a_preamble(cells.loc[lines[-1]], cells.loc[first], key):
        lines, header = [], HEADERLESS
    undated = cells[(cells.index > (header or first)) & ~dated]
    repeated = (undated == cells.loc[header or (lines or [first])[0]]).all(axis=1)
    _refuse_undated(undated[~repeated], key)
    if header is None:
        _refuse_undated(cells.loc[[n for n in lines if re.match(r"\d", cells.at[n, key])]], key)
    elif header and header not in lines:
        lines = [header]
    if ignored := len(cells) - dated.sum() - len(lines):
        reading.note(f"{ignored} title, footer or summary line(s) were passed over.")
    top = cells.loc[lines].to_numpy() if lines else np.full((1, cells.shape[1]), "")
    names = pd.Series([" ".join(cell.split()) for cell in top[0]], dtype=object)
    headings = pd.Series([" ".join(both).strip() for both in top.T], dtype=object)
    title = _title(cells, (lines or [first])[0])
    table = Table(cells[dated], names, headings, title, keys, "month" if months else "", months)
    if not reading.columns:
        _place_within_lines(table)
    return table


def _dates_across(cells: pd.DataFrame) -> Table | None:
    """A table with a line a station, whose header is mostly dates."""
    if cells.shape[1] <= 6:
        return None
    for line, row in cells.head(20).iterrows():
        dated = each(row, dates.is_date)
        body = cells[cells.index > line]
        if dated.sum() >= max(6, 0.5 * (row != "").sum()) and len(body):
            if each(body.iloc[0][dated], dates.is_date).mean() > 0.5:
                return None
            parts = dict.fromkeys(row.index[dated], 0)
            return Table(body, row, row, _title(cells, line), {}, "date", parts)
    return None


def _years_across(cells: pd.DataFrame, reading: Reading) -> Table | None:
    """A table with a column a year, and a line for each month or for each day of the year."""
    for line, row in cells.head(TOP).iterrows():
        years = {c: span[0] for c, cell in row.items() if (span := dates.year_span(cell))}
        below = cells[cells.index > line]
        if len(years) < 2 or below.empty:
            continue
        keys = calendar_keys(row.drop(list(years)))
        may_be_months = [keys["month"]] if "month" in keys else below.columns[: min(years)]
        for column in may_be_months:
            month = below[column].map(lambda cell: dates.month_number(cell) or numbers.rough(cell))
            dated = month.isin(range(1, 13))
            if dated.mean() > 0.5 and month[dated].nunique() >= 3:
                _refuse_undated(below[~dated & (below != row).any(axis=1)], column)
                reading.note("Each column is a year.")
                title = [*_title(cells, line), row[column]]
                keys = {"month": column} | ({"day": keys["day"]} if "day" in keys else {})
                return Table(below[dated], row, row, title, keys, "year", years)
    return None


def without_comments(cells: pd.DataFrame) -> pd.DataFrame:
    """Drop the lines that start with #, but for those on top, where the header may be one."""
    comment = re.compile(r"#(?![A-Z/]+[0!?]*$)")  # not a spreadsheet's #N/A or #DIV/0!
    marked = each(cells[0], lambda cell: bool(comment.match(cell)))
    return cells[~marked | marked.cummin()] if marked.any() else cells


def locate(cells: pd.DataFrame, reading: Reading) -> Table:
    """The table of a file that is no known export."""
    cells = without_comments(cells)
    if table := _dates_across(cells):
        return table
    try:
        keys, months, header = _find_keys(cells, reading)
    except ValueError:
        # Stations' codes can look like years, so this layout is tried only if no other fits.
        if table := _years_across(cells, reading):
            return table
        raise
    return cut_out(cells, keys, months, header, reading)
