"""Read a known export as its description in `agencies` says."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

import numpy as np
import pandas as pd

from dronelib.data.readers import cells, dates, layout, numbers, units
from dronelib.data.readers.agencies import EXPORTS, Export
from dronelib.data.readers.checks import ask_unit
from dronelib.data.readers.headings import amounts_of, names_a_variable
from dronelib.data.readers.layout import Table
from dronelib.data.readers.reading import Reading, choices, each, option, plain


def recognise(text: str) -> tuple[Export, int, str] | None:
    """The export that a text is, with the number and the separator of its header."""
    for number, line in enumerate(islice(cells.lines_of(text), layout.TOP), 1):
        line = line[:5000].rstrip()
        sep = next((sep for sep in "\t;" if sep in re.sub(r'"[^"]*"', "", line)), ",")
        joined = ";".join(plain(cell.strip(' "')) for cell in line.split(sep))
        for export in EXPORTS:
            if (
                re.search(export.header, joined)
                and (number == 1 or not export.fields)
                and re.search(export.nearby, plain(text[:20_000]))
            ):
                return export, number, sep if sep in line else " "
    return None


def _fields(text: str, export: Export) -> Iterator[tuple[int, list[str]]]:
    """The lines of a file with no header, under one as line -1."""
    pattern = re.compile("".join(f"({field})" for field in export.fields.values()) + r"\s*")
    yield -1, list(export.fields)
    for number, line in enumerate(cells.lines_of(text), 1):
        if found := pattern.fullmatch(line.rstrip("\n")):
            yield number, [cell.rstrip(",") for cell in found.groups()]
        elif line.strip():
            raise ValueError(
                f"line {number} is not laid out as in a {export.name} file. If the file was cut "
                "off, download it again."
            )


def _find(names: pd.Series, *patterns: str) -> list[int]:
    """The columns that match the first pattern which any does."""
    found = ([c for c, name in names.items() if re.fullmatch(p, plain(name))] for p in patterns)
    return next(filter(None, found), [])


def _column(table: Table, *patterns: str) -> pd.Series | None:
    """The cells of the first column that `_find` gives, if there is one."""
    found = _find(table.headings, *patterns)
    return table.body[found[0]] if found else None


def _matches(column: pd.Series, pattern: str) -> pd.Series:
    return each(column, lambda cell: bool(re.fullmatch(pattern, plain(cell))))


def covers(export: Export, columns: Sequence[str] | None) -> bool:
    """Whether the description holds for the columns that a user has named, if any."""
    return all(
        any(re.fullmatch(rain, plain(name)) for rain in export.rain) for name in columns or ()
    )


def _lacking(export: Export, has: Sequence[str], cure: str) -> ValueError:
    """`cure` is the option that reads a label which we do not know, if any looks like rain's."""
    if rain := amounts_of("rain", list(has)):
        return ValueError(
            f"this {export.name} export lacks its usual rain. To read what it has, give "
            f"{choices(**{cure: rain})}."
        )
    # An agency's code, unlike a heading in words, does not show what it stands for.
    coded = cure == "variable" and not all(map(names_a_variable, has))
    or_name_it = "; or if one of those codes is rain, name it with --variable" if coded else ""
    return ValueError(
        f"this {export.name} export holds no rain, only {list(filter(None, has))[:20]}. Export it "
        f"again with precipitation{or_name_it}."
    )


def _keep_rain_lines(table: Table, export: Export, reading: Reading) -> None:
    """Of each station, keep the lines of its best label, unless they have another step."""
    heading, *wanted = export.variable
    if (label := _column(table, *heading.split("|"))) is None:
        return
    labels, station = pd.Series(label.unique()), _column(table, *export.station)
    ranked = [labels[_find(labels, pattern)] for pattern in wanted]
    ranked = [labels[labels == reading.variable]] if reading.variable else ranked
    reading.applied.add("variable")
    if not (groups := [table.body[label.isin(each)] for each in ranked if len(each)]):
        raise _lacking(export, labels.tolist(), "variable")
    table.body, *others = groups
    if station is not None:
        for lines in others:
            lines = lines[~lines[station.name].isin(table.body[station.name])]
            if lines.empty:
                continue
            if layout.has_days(replace(table, body=lines)) == layout.has_days(table):
                table.body = pd.concat([table.body, lines])
            else:
                reading.note(
                    "These stations are left out, as their rain has another step: "
                    f"{lines[station.name].unique().tolist()[:20]}. To read them, give "
                    f"{option('variable', lines[label.name].iloc[0])}."
                )
    table.about = table.body[label.name].unique().tolist()


def _choose(table: Table, export: Export, header: pd.Series, reading: Reading) -> None:
    table.site = next(iter(_find(header, *export.station)), None)
    title = "\n".join(table.title)
    titled = re.search(export.titled, plain(title)) if export.titled else None
    # `plain` keeps the places of Latin letters, so the name can be had as it was written.
    station = title.strip()[slice(*titled.span(1))].strip() if titled else ""
    if table.across:
        table.series = dict.fromkeys(table.parts, station)
    elif columns := _find(
        header[header.isin(reading.columns)] if reading.columns else header, *export.rain
    ):
        # SNIRH's stations stand above the headings, each over its first column.
        over = (
            table.names.where(table.names != header).iloc[1:].replace("", np.nan).ffill().fillna("")
        )
        names = over if export.date == ("",) else table.names
        table.series = {c: station or names[c] for c in columns}
        reading.applied.add("columns")
        table.about += header[columns].tolist()
    else:
        raise _lacking(export, header[table.free].tolist(), "columns")
    if not export.station:
        layout.name_by_position(table)


def locate(text: str, export: Export, line: int, sep: str, reading: Reading) -> Table:
    """The table of a known export, with its columns chosen."""
    reading.note(f"The file is read as an export of {export.name}.")
    reading.date_order = reading.date_order or export.order
    grid, widths = cells.table(_fields(text, export) if export.fields else cells.split(text, sep))
    line = -1 if export.fields else line
    if line not in grid.index:
        raise ValueError(f"line {line} cannot be split. Look for an unclosed quotation mark.")
    header = grid.loc[line]
    dated = _find(header, *export.date)
    keys = {"date": dated[0]} if dated else layout.calendar_keys(header)
    if not {"date", "year"} & set(keys):
        raise ValueError(f"it lacks the date column of a {export.name} export. Export it again.")
    months = {
        c: m for c, name in header.items() if (m := dates.month_number(name)) and len(name) == 3
    }
    if sep == " " and not export.fields:  # remarks may follow a line, and be a line
        grid = grid[(grid.index <= line) | each(grid[0], str.isdigit)]
    table = layout.cut_out(grid, keys, months if len(months) == 12 else {}, line, reading)
    if sep == "," and not export.fields:
        layout.check_widths(table, widths, sep)
    if export.hour and (hours := _find(header, export.hour)):
        table.keys["hour"] = hours[0]
    if export.variable:
        _keep_rain_lines(table, export, reading)
    _choose(table, export, header, reading)
    return table


def values(table: Table, export: Export, reading: Reading) -> pd.DataFrame:
    """The numbers of the chosen columns, without those that the agency's flags void."""
    written = table.body[list(table.series)]
    if export.marks:
        written = written.map(lambda cell: cell.rstrip(export.marks))
    reading.missing = [*(reading.missing or ()), *export.missing]
    found = numbers.read(written, reading, export.trace)
    if not export.reject:
        return found
    (name, flags), voided = export.reject, 0
    for column in found:
        for flag in _find(table.headings, name.format(re.escape(plain(table.names[column])))):
            bad = _matches(table.body[flag], flags)
            voided += int(found.loc[bad, column].count())
            found[column] = found[column].mask(bad)
    if voided:
        reading.note(f"{voided} value(s) that the agency flags as doubtful count as missing.")
    return found


def official_totals(table: Table, export: Export, sums: pd.Series, reading: Reading) -> pd.Series:
    """Each line's month: the agency's own total where it vouches for it, else the days' sum."""
    total, status, trusted = export.total or ("", "", "")
    if (written := _column(table, total)) is None:
        return sums
    stated = numbers.read(written.to_frame(), reading)[written.name]
    reading.note("A month is the agency's total where it gives one, or the sum of its days.")
    if (flag := _column(table, status)) is None:
        return sums.fillna(stated)
    if export.reject and not _find(table.headings, export.reject[0].format(r".+\d")):
        sums = sums.mask(_matches(flag, export.reject[1]))  # no day has a flag of its own
    return stated.where(_matches(flag, trusted)).fillna(sums)


def days_covered(table: Table, export: Export) -> pd.Series | None:
    """For each line, how many days its total covers, if the export says."""
    if (column := _column(table, *export.covers[:1])) is None:
        return None
    if len(export.covers) == 1:
        return each(column, numbers.rough, float)
    is_total, is_covered = (_matches(column, flags) for flags in export.covers[1:])
    spell = (~is_covered).cumsum().shift(fill_value=0)
    return spell.groupby(spell).transform("size").where(is_total).astype(float)


def levels(table: Table, export: Export | None, reading: Reading) -> pd.Series | None:
    """Each line's rank among the lines of its date."""
    if not export or not export.level or (column := _column(table, export.level)) is None:
        return None
    reading.note("Of two consistency levels, the higher one that has a value is used.")
    return each(column, numbers.rough, float).fillna(0)


def unit(table: Table, export: Export, amounts: np.ndarray, step: str, reading: Reading) -> str:
    """The agency's unit for amounts over (step, part, site), or a question if it has several."""
    if export.unit is None:
        if any(plain(label).endswith("_sum") for label in table.about):
            return "mm"  # POWER's title calls its monthly sums mm/day
        if found := units.stated(table.about, table.title, reading):
            return found
        offered = ["mm/day", "mm", "in"] if step == "MS" else ["mm", "in"]
        raise ask_unit(amounts.sum(axis=1), step, offered, "it does not state the rain's unit")
    if isinstance(export.unit, str):
        found = export.unit
    else:
        found = export.unit.get(numbers.decimals(amounts), "")
        if not found or (len(export.unit) > 1 and found != "mm"):
            offered = list(dict.fromkeys(filter(None, [found, *export.unit.values(), "mm"])))
            doubt = (
                f"this {export.name} export does not state its unit, and its decimals leave a doubt"
            )
            raise ask_unit(amounts.sum(axis=1), step, offered, doubt)
    reading.note(f"The unit is {found!r}, as in such exports.")
    return found
