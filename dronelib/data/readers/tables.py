"""From a located table to values by date and site."""

from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr

from dronelib.data.readers import cells, dates, layout, numbers, units
from dronelib.data.readers.reading import Reading, option, plain
from dronelib.data.records import from_table

MAX_VALUES = 250_000_000
"""Dates times sites, gaps included."""
WETTEST = {"D": 2000, "MS": 9500}
"""Just above the world records for a day and a month, in mm."""


def _whole(column: pd.Series, what: str) -> pd.Series:
    named = column.map(dates.month_number) if what == "month" else np.nan
    values = pd.to_numeric(column.str.replace(r"[.,]0+$", "", regex=True), errors="coerce").fillna(
        named
    )
    if (bad := values.isna() | (values % 1 != 0)).any():
        raise ValueError(
            f"line {bad.idxmax()}: {column[bad.idxmax()]!r} is not a {what}. Correct or remove "
            "the line."
        )
    return values.astype(int)


def _row_dates(table: layout.Table, reading: Reading) -> pd.DataFrame:
    """Year, month and day of each line, as far as its key columns say."""
    if "date" in table.keys:
        return dates.read(table.body[table.keys["date"]], reading)
    spans = table.body[table.keys["year"]].map(dates.year_span)
    when = pd.DataFrame({"year": spans.str[0], "month": 1, "day": 1, "clock": ""})
    for part in {"month", "day"} & set(table.keys):
        when[part] = _whole(table.body[table.keys[part]], part)
    hydrological = spans.str[1].any() or {"water", "hydrological", "hidrologico"} & set(
        plain(table.headings[table.keys["year"]]).replace("_", " ").split()
    )
    if hydrological and not table.months:
        raise ValueError(
            "its years are water years, but nothing says in which month they start. Give "
            "calendar years, or a date column."
        )
    return when


def _year_shifts(table: layout.Table, reading: Reading) -> dict[int, int]:
    """How many years each month's column lies after the first year of its row's label."""
    steps = np.diff(list(table.months.values())) % 12
    columns = list(table.months)[:: -1 if (steps == 11).all() else 1]
    months = np.array([table.months[column] for column in columns])
    labels = table.body[table.keys["year"]]
    paired = labels.map(dates.year_span).str[1]
    if len(set(months)) < months.size:
        raise ValueError(
            "the header names a month twice. Keep one block of months, with a column for the "
            "station."
        )
    turns = np.r_[0, np.cumsum(np.diff(months) < 0)]
    if turns[-1] > 1 and not paired.any():  # not in the order of any year, as when sorted by name
        return dict.fromkeys(table.months, 0)
    if paired.any() and (turns[-1] != 1 or not paired.all()):
        raise ValueError(
            f"line {paired.idxmax()}: {labels[paired.idxmax()]!r} spans two years, but the "
            "columns or the other rows do not. Label all rows alike, and order the months as in "
            "the water year."
        )
    if turns[-1] == 1 and not paired.any():
        if reading.water_year is None:
            raise ValueError(
                f"the months run across New Year, so {labels.iloc[0]} may be the year in which a "
                "row starts or the one in which it ends. Say which: "
                f"{option('water_year', 'start')} or {option('water_year', 'end')}."
            )
        turns -= reading.water_year == "end"
    if turns.any():
        reading.note(f"Each row is a water year that starts in month {months[0]}.")
    return dict(zip(columns, turns, strict=True))


def _prefer_checked(table: layout.Table, site: int | None, reading: Reading) -> None:
    """HidroWeb lists a month once raw (level 1) and again checked (level 2). Keep the latter."""
    for column in table.names.index[table.names.map(plain) == "nivelconsistencia"]:
        same = [*table.keys.values(), *([] if site is None else [site])]
        table.body = table.body[
            table.body[column] == table.body.groupby(same)[column].transform("max")
        ]
        reading.note("Where a month is given at two consistency levels, the higher is used.")


def _entries(table: layout.Table, default: str, reading: Reading) -> tuple[pd.DataFrame, list[str]]:
    """A row per cell of data, indexed by line; and the headings that may name a unit."""
    days = {} if reading.columns else layout.day_columns(table)
    taken = {*table.keys.values(), *table.months, *days}
    site = layout.site_column(table, taken)
    _prefer_checked(table, site, reading)
    when = _row_dates(table, reading)
    if site is not None:  # merged cells name a station once
        when["site"] = (
            table.body[site].str.split().str.join(" ").replace("", np.nan).ffill().fillna(default)
        )
    if table.months:
        shifts = _year_shifts(table, reading)
        changes = {
            c: {"month": month, "year": when["year"] + shifts[c]}
            for c, month in table.months.items()
        }
    elif days:
        changes = {column: {"day": day} for column, day in days.items()}
    else:
        columns = layout.value_columns(
            table, taken | ({site} if site is not None else set()), reading
        )
        if site is not None and len(columns) > 1:
            names = table.names[columns].tolist()
            raise ValueError(
                f"each station has several columns of values, {names}. Choose one, as in "
                f"{option('columns', names[0])}."
            )
        names = [
            table.names[c] or (default if len(columns) == 1 else f"column {c + 1}") for c in columns
        ]
        if twice := [name for name in names if names.count(name) > 1]:
            raise ValueError(
                f"two columns are both headed {twice[0]!r}. Give each station its own name."
            )
        changes = {
            c: {} if site is not None else {"site": name}
            for c, name in zip(columns, names, strict=True)
        }
    entries = pd.concat(
        [
            when.assign(**{"site": when.get("site", default), "cell": table.body[c], **change})
            for c, change in changes.items()
        ]
    )
    if days or (table.months and "day" in table.keys):  # a grid of days has cells for 30 February
        first = pd.to_datetime(
            entries[["year", "month"]].assign(day=1).reset_index(drop=True), errors="coerce"
        )
        entries = entries[~(entries["day"].to_numpy() > first.dt.days_in_month.to_numpy())]
    return entries, table.headings[list(changes)].tolist()


def _times(entries: pd.DataFrame) -> pd.Series:
    time = pd.to_datetime(
        entries[["year", "month", "day"]].reset_index(drop=True), errors="coerce"
    ).set_axis(entries.index)
    if (bad := time.isna() & entries["value"].notna()).any():
        row = entries[bad].iloc[0]
        raise ValueError(
            f"line {row.name}: there is no date "
            f"{row['year']}-{row['month']:02d}-{row['day']:02d}. Correct or remove the line."
        )
    return time


def _step(entries: pd.DataFrame, reading: Reading) -> str:
    """ "D" for daily values and "MS" for monthly ones. Refuses any other spacing."""
    stamps = entries.drop_duplicates(["site", "time", "clock"])
    if stamps.duplicated(["site", "time"]).mean() > 0.3:
        raise ValueError("it has several times a day. Sum them to days or months first.")
    day, time = stamps["day"], stamps["time"].dt
    if stamps.drop_duplicates(["site", "time"]).duplicated(["site", "year", "month"]).mean() > 0.2:
        return "D"
    if stamps["month"].nunique() == 1 and stamps["year"].nunique() > 1:
        raise ValueError("it has one value a year. Monthly or daily values are needed.")
    if not ((day == day.mode()[0]) | time.is_month_end | day.isin([1, 14, 15, 16])).all():
        raise ValueError(
            "its dates are neither daily nor on one day of each month. Give every day, or one "
            "total a month."
        )
    if (
        late := time.is_month_end
        & stamps["clock"].str.match(r"(1[3-9]|2\d):(00|30) (z|utc|gmt|\+00)")
    ).any():
        raise ValueError(
            f"line {late.idxmax()}: a stamp late on a month's last day in UTC may be the next "
            "month's start in local time. Write the dates without a time."
        )
    reading.note("Values are monthly, each for the month of its date.")
    return "MS"


def _drop_duplicates(entries: pd.DataFrame, reading: Reading) -> pd.DataFrame:
    repeated = (
        entries[entries.duplicated(["site", "time"], keep=False)]
        .dropna(subset="value")
        .sort_index(kind="stable")
    )
    differing = repeated.drop_duplicates(["site", "time", "value"])
    if (clash := differing.duplicated(["site", "time"])).any():
        second = differing[clash.to_numpy()].iloc[0]
        first = differing[
            (differing["site"] == second["site"]) & (differing["time"] == second["time"])
        ].iloc[0]
        raise ValueError(
            f"line {first.name} and line {second.name} both give {second['time']:%Y-%m-%d} for "
            f"{second['site']!r}, as {first['value']:g} and {second['value']:g}. Remove the wrong "
            "one; if they are two stations, add a column headed station."
        )
    if len(repeated) > len(differing):
        reading.note(
            f"{len(repeated) - len(differing)} value(s) that repeat another line's were counted "
            "once."
        )
    return entries.dropna(subset="value").drop_duplicates(["site", "time"])


def _positions(
    table: layout.Table, entries: pd.DataFrame, sites: list[str]
) -> dict[str, tuple[str, np.ndarray]]:
    """`lon` and `lat`, where a long table repeats them on every line."""
    lines = entries.drop_duplicates("site").reset_index(names="line").set_index("site")["line"]
    found = {
        role: (
            "site",
            pd.to_numeric(table.body[column].str.replace(",", "."), errors="coerce")[
                lines[sites]
            ].to_numpy(float),
        )
        for role in ("lon", "lat")
        for column, heading in table.headings.items()
        if layout.roles(heading) == {role}
    }
    return found if len(found) == 2 else {}


def read(path: Path, reading: Reading) -> tuple[xr.DataArray, str]:
    """The values over (time, site), in the project's units, and their step."""
    table = layout.locate(cells.read(path, reading), reading)
    entries, headings = _entries(table, path.stem, reading)
    entries["value"] = numbers.read(entries.pop("cell"), reading)
    entries["time"] = _times(entries)
    entries = entries.dropna(subset="time")
    step, sites = _step(entries, reading), entries["site"].unique().tolist()
    if step == "MS":
        entries["time"] = entries["time"].dt.to_period("M").dt.start_time
    coords = _positions(table, entries, sites)
    span = entries["time"].agg(["min", "max"])
    entries = _drop_duplicates(entries, reading)
    if table.months:  # the empty cells that fill a first or a last row are not part of the record
        span = entries["time"].agg(["min", "max"])
    if entries.empty:
        raise ValueError("every value is missing. Check the columns, and the missing-value codes.")
    if (span["max"] - span["min"]).days / (1 if step == "D" else 30) * len(sites) > MAX_VALUES:
        raise ValueError(
            f"its dates and stations span over {MAX_VALUES:,} values. Look for a mistyped year, "
            "or split the file."
        )
    unit = units.of_table(headings, table.title, reading)
    entries["value"] = units.convert(
        entries["value"],
        unit,
        1 if step == "D" else entries["time"].dt.days_in_month,
        step,
        reading,
    )
    if reading.kind == "rain" and entries["value"].max() > WETTEST[step]:
        row = entries.iloc[entries["value"].argmax()]
        raise ValueError(
            f"line {row.name}: {row['value']:g} mm is more than any gauge has recorded. Give the "
            "unit with --units, or the code with --missing."
        )
    wide = entries.pivot(index="time", columns="site", values="value")
    wide = wide.reindex(index=pd.date_range(*span, freq=step), columns=sites)
    return from_table(wide, step).assign_coords(coords), step
