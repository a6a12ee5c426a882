"""Find the table among a file's lines, and what each of its columns is."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from dronelib.data.readers import dates, numbers
from dronelib.data.readers.reading import Reading, option, plain, words

VOCABULARY = {
    "year": "year years yr yyyy ano anos anio anno",
    "month": "month months mon mo mes meses",
    "day": "day dy dd dia",
    "date": "date dates data fecha time datetime timestamp periodo period",
    "site": (
        "station site gauge gage stn id code estacao estacion posto postos codigo name nome "
        "nombre division region"
    ),
    "flag": (
        "flag flags qflag mflag sflag qc quality status attributes qualidade calidad "
        "completeness consistencia"
    ),
    "lat": "lat latitude latitud",
    "lon": "lon long longitude longitud",
    "rain": (
        "rain rainfall precip precipitation prcp prec pre pr ppt pp rr chuva chuvas lluvia "
        "precipitacao precipitacion pluviosidade"
    ),
    "pet": "pet etp eto evap evaporation evapotranspiration evaporacao evapotranspiracao",
    "soil": "soil moisture soilw swvl sm",
    "temperature": "temp temperature temperatura tmean tavg tmax tmin tas tmp",
    "other": (
        "elevation elev altitude alt cota snow snwd wind humidity umidade humedad pressure flow "
        "discharge vazao caudal runoff index row count days dias hour hora doy total annual anual "
        "sum mean media"
    ),
    "value": "value valor mm",
}
SUMMARIES = {
    *("total", "totals", "totais", "sum", "soma", "suma", "count", "rows", "records", "page"),
    *("mean", "average", "avg", "media", "medio", "promedio", "median", "mediana", "normal"),
    *("max", "maximum", "maximo", "maxima", "min", "minimum", "minimo", "minima", "std", "desvio"),
}
"""Words that mark a line of numbers as a summary and not as data."""


def roles(heading: str) -> set[str]:
    """What the words of a heading suggest."""
    found = words(heading)
    return {role for role, names in VOCABULARY.items() if found & set(names.split())}


def _only(heading: str, role: str) -> bool:
    """Whether a heading names a role and, apart from a qualifier, nothing else."""
    allowed = {
        *VOCABULARY[role].split(),
        "water",
        "hydrological",
        "hidrologico",
        "da",
        "de",
        "do",
        "no",
        "number",
    }
    return role in roles(heading) and words(heading) <= allowed and not re.search(r"\d", heading)


@dataclass
class Table:
    """The lines of data, and the headings above them."""

    body: pd.DataFrame
    names: pd.Series
    """Each column's own heading."""
    headings: pd.Series
    """With the second line of a two-line header."""
    title: str
    keys: dict[str, int]
    """The columns that hold the `date`, or the `year`, `month` and `day`."""
    months: dict[int, int]
    """In a table with a row a year, the month of each column."""


def _month_columns(row: pd.Series) -> dict[int, int]:
    named = {
        c: m
        for c, cell in row.items()
        if (m := dates.month_number(re.sub(r"\s*[(\[].*", "", cell)))
    }
    if len(named) >= 3:
        return named
    numbered = {c: int(cell) for c, cell in row.items() if re.fullmatch(r"\d\d?", cell)}
    return (
        numbered
        if sorted(numbered.values()) == list(range(1, 13))
        and any(_only(c, "year") for c in row)
        and not any(_only(c, "month") for c in row)
        else {}
    )


def _find_keys(
    cells: pd.DataFrame, reading: Reading
) -> tuple[dict[str, int], dict[int, int], int | None]:
    """The key columns, the month columns, and the line that names them if one had to."""
    sample = cells.iloc[:: max(1, len(cells) // 300), :30]
    for line, row in cells.head(200).iterrows():
        keys = {
            role: c
            for role in ("year", "month", "day")
            for c, cell in row.items()
            if _only(cell, role)
        }
        if months := _month_columns(row):
            years = (
                sample.drop(columns=list(months), errors="ignore")
                .map(lambda cell: bool(dates.year_span(cell)))
                .sum()
            )
            if years.any():
                return (
                    {"year": keys.get("year", years.idxmax())}
                    | ({"day": keys["day"]} if "day" in keys else {}),
                    months,
                    line,
                )
        if {"year", "month"} <= set(keys):
            return keys, {}, line
    found = sample.map(lambda cell: bool(dates.parse(cell)))
    for column in (
        found.columns[found.sum() >= 0.6 * found.sum().max()]
        if found.sum().max() >= 0.3 * len(sample)
        else []
    ):
        heading = cells[column].head(200)[
            : (cells[column].head(200).map(dates.parse).notna()).argmax()
        ]
        if not any(
            "site" in roles(cell) for cell in heading.tail(1)
        ):  # a station's code may look like a date
            return {"date": column}, {}, None
    for line, row in cells.head(200).iterrows():
        for column, cell in row.items():
            if (
                "date" in roles(cell)
                and sample[column].str.fullmatch(r"\d{5}([.,]0+)?").mean() > 0.3
                if column in sample
                else False
            ):
                reading.note("Dates are spreadsheet day numbers, counted from 1900.")
                cells.loc[line:, column] = cells.loc[line:, column].map(dates.from_serial)
                return {"date": column}, {}, line
    raise ValueError(
        "no column of dates was found. The table needs a date column such as 1981-01-01, or "
        "columns headed year and month, or a row a year under month names."
    )


def _header_lines(above: pd.DataFrame, key: int) -> list[int]:
    """The last line above the data that has headings, and the one before if it only adds to it."""
    headed = above.index[(above.drop(columns=key) != "").any(axis=1)].tolist()
    if len(headed) > 1:
        last, before = above.loc[headed[-1]], above.loc[headed[-2]]
        units = (
            last.drop(key).str.fullmatch(r"\W*(mm|in|inch|inches|cm|mm/\w+)?\W*", case=False).all()
        )
        if units or (last[key] == "" and "date" in roles(before[key])):
            return headed[-2:]
    return headed[-1:]


def _check_widths(raw: pd.DataFrame, headings: pd.Series, reading: Reading) -> None:
    """Refuse lines whose cells may have slipped into other columns."""
    if reading.sep is None:
        return
    widths = raw.notna().sum(axis=1)
    last = np.flatnonzero(headings != "").max(initial=-1) + 1
    beyond = raw.iloc[:, last:].fillna("").map(numbers.is_number).any(axis=1)
    if last and beyond.any() and reading.sep != " ":
        raise ValueError(
            f"line {beyond.idxmax()} has more values than the header has columns. If a comma is "
            "both separator and decimal mark, save the file with semicolons; else head every "
            "column."
        )
    if reading.sep == " " and widths.nunique() > 1:
        line = widths.index[widths != widths.mode()[0]][0]
        raise ValueError(
            f"line {line} has {widths[line]} columns where most have {widths.mode()[0]}, and "
            "spaces cannot show which is empty. Write NA in the gap, or save the file with "
            "commas or semicolons."
        )
    if reading.sep == " " and last and last != widths.iloc[0]:
        raise ValueError(
            f"the header has {last} words but the lines have {widths.iloc[0]} columns. Put "
            "headings with spaces in quotation marks, or save the file with commas or semicolons."
        )


def _without_comments(raw: pd.DataFrame) -> pd.DataFrame:
    """Drop the lines that start with #, but for those on top, where the header may be one."""
    marked = raw[0].str.match(r"#(?![A-Z/]+[0!?]*$)")  # not a spreadsheet's #N/A or #DIV/0!
    return raw[~marked | marked.cummin()]


def _refuse_undated(lines: pd.DataFrame, key: int) -> None:
    """Among the lines to be passed over, stop at one that looks like data with a faulty date."""
    for line, row in lines.iterrows():
        prose = ":" in row[key] or len(row[key].split()) > 3
        excused = SUMMARIES & words(" ".join(row)) or (prose and not row[key][0].isdigit())
        if not excused and row.drop(key).map(numbers.is_number).any():
            raise ValueError(
                f"line {line}: {row[key]!r} is not a date or a year. Correct or remove the line."
            )


def locate(raw: pd.DataFrame, reading: Reading) -> Table:
    """Separate title, header, data and footer. A line of data is never passed over."""
    raw = _without_comments(raw)
    cells = raw.fillna("")
    keys, months, header = _find_keys(cells, reading)
    key = keys.get("date", keys.get("year", 0))
    test = dates.parse if "date" in keys else dates.year_span
    dated = cells[key].map({text: bool(test(text)) for text in cells[key].unique()})
    if header is None:  # a title may hold a date too, so look for the line that says "date"
        top = cells.head(200)
        data = dated[top.index] & top.drop(columns=key).map(numbers.is_number).any(axis=1)
        named = top[key].map(lambda cell: "date" in roles(cell)) & ~data.cummax()
        header = top.index[named].max() if named.any() else None
    dated &= cells.index > (header or 0)
    if not dated.any():
        raise ValueError("it has a header but no line of data. Check that the export finished.")
    first = dated.idxmax()
    below_header = cells[(cells.index > (header or first)) & ~dated]
    lines = _header_lines(cells[cells.index < first], key)
    repeated = below_header.apply(tuple, axis=1, result_type="reduce").isin(
        [tuple(cells.loc[header or (lines or [first])[0]])]
    )
    _refuse_undated(below_header[~repeated], key)
    if header is None:
        _refuse_undated(cells.loc[[n for n in lines if re.match(r"\d", cells.at[n, key])]], key)
    elif header not in lines:
        lines = [header]
    if ignored := len(cells) - dated.sum() - len(lines):
        reading.note(f"{ignored} title, footer or summary line(s) were passed over.")
    top = cells.loc[lines] if lines else cells.iloc[:1].map(lambda _: "")
    headings, names = top.agg(" ".join).str.strip(), top.iloc[0].str.split().str.join(" ")
    _check_widths(raw[dated], headings, reading)
    title = " ".join(cells[cells.index < (lines or [first])[0]].to_numpy().ravel())
    return Table(cells[dated], names, headings, title, keys, months)


def day_columns(table: Table) -> dict[int, int]:
    """In a table with a row a month, the day of each column: "Dia1", "Chuva01" or just "1"."""
    stems: dict[str, dict[int, int]] = {}
    for column, name in table.names.items():
        found = re.fullmatch(r"(|d|day|dia|chuva|value|valor)[ _]?(\d\d?)", plain(name))
        if found and "day" not in table.keys and not table.months:
            stems.setdefault(found[1], {})[column] = int(found[2])
    return next(
        (days for days in stems.values() if sorted(days.values()) == list(range(1, 32))), {}
    )


def _numeric(column: pd.Series) -> bool:
    """Whether a column has any number, or else nothing at all."""
    return any(map(numbers.is_number, column.unique()))


def site_column(table: Table, taken: set[int]) -> int | None:
    """The column that says which station a line belongs to, if there is one."""
    free = [c for c in table.body if c not in taken and (table.body[c] != "").any()]
    named = [c for c in free if _only(table.headings[c], "site")]
    when = table.body[list(table.keys.values())]
    if when.duplicated().mean() > 0.3:
        named += [
            c
            for c in free
            if not _numeric(table.body[c]) and "flag" not in roles(table.headings[c])
        ]
        return min(
            named, key=lambda c: when.assign(site=table.body[c]).duplicated().sum(), default=None
        )
    return next((c for c in named if table.body[c].nunique() <= max(len(when) / 3, 1)), None)


def _may_hold(kind: str, heading: str, cells: pd.Series, alone: bool) -> bool:
    """Whether a column may be the variable, or a station's values of it."""
    suggests = roles(heading)
    if "flag" in suggests or _only(heading, "site"):
        return False
    if not _numeric(cells):  # a station with no value is kept, so that its absence shows
        remarks = words(heading) & {"note", "notes", "comment", "comments", "obs", "remarks"}
        empty = cells.map(plain).str.fullmatch(numbers.BLANKS).all()
        return bool(heading and empty and not suggests and not remarks)
    if len(cells) > 2 and (pd.to_numeric(cells, errors="coerce").diff().iloc[1:] == 1).all():
        return False  # it numbers the rows
    # "Wind" is another variable, but "Wind River" is a station.
    known = {word for names in VOCABULARY.values() for word in names.split()}
    plain_heading = words(heading) <= known | {"m", "c", "f", "max", "min", "deg"}
    other = suggests - {"value", "site"} - ({"other"} if alone else set())
    return kind in suggests or not (plain_heading and other)


def value_columns(table: Table, taken: set[int], reading: Reading) -> list[int]:
    """The columns of the wanted variable. Says which others were left out."""
    free = [c for c in table.body if c not in taken]
    if reading.columns:
        if absent := set(reading.columns) - set(table.names[free]):
            raise ValueError(
                f"it has no column {absent.pop()!r}. Its columns are "
                f"{list(filter(None, table.names[free]))}."
            )
        return [c for c in free if table.names[c] in reading.columns]
    candidates = [
        c for c in free if _may_hold(reading.kind, table.headings[c], table.body[c], len(free) == 1)
    ]
    counts = {"days", "dias", "count", "period", "anomaly"}  # as in "rain days"
    named = [
        c
        for c in candidates
        if reading.kind in roles(table.headings[c]) and not words(table.headings[c]) & counts
    ]
    # "Rain Gauge 3" is one station among others, where "Rain" is one variable among others.
    gauges = all("site" in roles(table.headings[c]) for c in named)
    bare = not any(roles(table.headings[c]) for c in candidates if c not in named)
    chosen = named if named and not (gauges and bare) else candidates
    if not any(_numeric(table.body[c]) for c in chosen):
        example = next(filter(None, table.names[free]), "NAME")
        raise ValueError(
            f"no column holds {reading.kind} amounts. Name one, as in {option('columns', example)}."
        )
    left = [
        table.headings[c] or f"number {c + 1}"
        for c in free
        if c not in chosen and (table.body[c] != "").any()
    ]
    if left:
        reading.note(
            "Columns not used, being taken for flags or other variables: "
            f"{', '.join(map(repr, dict.fromkeys(left)))}. --columns chooses others."
        )
    return chosen
