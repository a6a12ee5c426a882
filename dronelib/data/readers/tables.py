"""From a file that holds a table to values by date and site.

A known export is read as `agencies` describes it. Of any other table, `layout` finds the dates and
`columns` the rain, and both ask when in doubt; or the user has `stated` them. From there on all
take one path.
"""

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from dronelib.data.readers import (
    cells,
    checks,
    clock,
    columns,
    entries,
    exports,
    layout,
    numbers,
    stated,
    steps,
    titles,
    units,
)
from dronelib.data.readers.agencies import Export
from dronelib.data.readers.headings import allow_evaporation, only
from dronelib.data.readers.layout import Table
from dronelib.data.readers.reading import Reading, each
from dronelib.data.readers.totals import SPANNED


def is_export(path: Path, reading: Reading) -> bool:
    """Whether a file is an agency's export that is known by its header."""
    try:
        return exports.recognise(cells.text_of(path, reading)) is not None
    except ValueError:
        return False


def _guess(text: str, reading: Reading) -> Table:
    """The table of a file that is no known export."""
    allow_evaporation(reading, reading.columns or [])
    if reading.skip or reading.names or reading.date_format:
        table = stated.locate(text, reading)
    else:
        sep = cells.separator(text, reading)
        grid, widths = cells.table(cells.split(text, sep))
        table = layout.locate(grid, reading)
        if not reading.workbook:
            layout.check_widths(table, widths, sep)
    if not reading.names:
        columns.choose(table, layout.has_days(table), reading)
    if table.site is None:  # here, so that the message gets our advice
        entries.refuse_repeated(pd.Index(filter(None, table.series.values())))
    return table


def _locate(path: Path, reading: Reading) -> tuple[Table, Export | None]:
    text = cells.text_of(path, reading)
    told = reading.skip or reading.names or reading.date_format or reading.in_memory
    known = exports.recognise(text) if reading.kind == "rain" and not told else None
    if known and exports.covers(known[0], reading.columns):
        return exports.locate(text, *known, reading), known[0]
    try:
        return _guess(text, reading), None
    except ValueError as error:
        cells.refuse_markup(text)
        advice = "" if reading.in_memory else stated.advice(text, replace(reading, notes=[]))
        raise ValueError(f"{error}{advice}") from error


def _positions(table: Table, site: np.ndarray, sites: int) -> dict[str, Any]:
    """`lon` and `lat`, where a table of one series a station repeats them on every line."""
    if site.shape[0] > 1:
        return {}
    first = np.unique(site, return_index=True)[1] if sites > 1 else [0]
    found = {
        role: ("site", each(table.body[column].iloc[first], numbers.rough, float).to_numpy())
        for role in ("lon", "lat")
        for column in table.free[:60]
        if only(table.headings[column].split("(")[0], role)
    }
    return found if len(found) == 2 else {}


def _entries(
    table: Table, export: Export | None, site: np.ndarray, reading: Reading
) -> pd.DataFrame:
    level = exports.levels(table, export, reading)
    if export:
        values = exports.values(table, export, reading)
    else:
        values = numbers.read(table.body[list(table.series)], reading)
    if export and export.total and table.across == "day" and not reading.daily:
        when = entries.line_dates(table, reading).astype(int)
        days = steps.month_lengths((12 * (when["year"] - 1970) + when["month"] - 1).to_numpy())
        within = np.array(list(table.parts.values())) <= days[:, None]
        sums = values.where(within, 0).sum(axis=1, skipna=False)
        values = exports.official_totals(table, export, sums, reading).to_frame()
        table = replace(table, across="", parts={})
    if export:  # the agency's notes say what its marks mean
        reading.marks.clear()
    found = entries.of(table, values, site, level, reading)
    checks.refuse_codes(found["value"].to_numpy(), reading, found["line"].to_numpy())
    return clock.entries_over_changes(found, reading)


def read(path: Path, reading: Reading) -> tuple[xr.DataArray, str]:
    """The values over (time, site), in the project's units, and their step: "D" or "MS"."""
    table, export = _locate(path, reading)
    titles.check(table, reading)
    site, sites = entries.stations(table, path.stem)
    coords, found = _positions(table, site, len(sites)), _entries(table, export, site, reading)
    reading.applied.add("decimal")
    if export and export.level:
        found = steps.without_contradictions(found, sites, reading)
    covered = exports.days_covered(table, export) if export else None
    table.body = table.body.iloc[:0].copy()
    step, parts, slot = steps.slots(found, reading)
    first, values = steps.arrange(found, slot, parts, sites, reading)
    if step == "D" and reading.absent == "dry":
        spanned = steps.fill_as_dry(values, slot - first * parts, found["site"].to_numpy())
        coords[SPANNED] = ("time", "site"), spanned
    if step == "D" and parts > 1 and reading.summed:
        values = steps.without_running_totals(values, reading)
    elif step == "D" and covered is not None:
        days_of = found.assign(value=covered[found["line"]].to_numpy())
        _, spans = steps.arrange(days_of, slot, parts, sites, replace(reading, notes=[]))
        steps.over_their_days(values, spans, first, reading)
    if table.across in ("month", "year") and SPANNED not in coords:
        # The empty cells of a first or a last year are not in the record.
        known = np.flatnonzero(np.isfinite(values).any(axis=(1, 2)))
        first, values = first + known[0], values[known[0] : known[-1] + 1]
    if reading.units or not reading.summed:
        unit = reading.units or "°C"
    elif export:
        unit = exports.unit(table, export, values, step, reading)
    elif not (unit := units.stated(table.about, table.title, reading) or ""):
        reading.unit_assumed = True
    days = steps.lengths(step, first, len(values), parts)
    values = units.convert(values, unit or "mm", days, step if parts == 1 else "D", reading)
    values = values[:, 0] if parts == 1 else (np.sum if reading.summed else np.mean)(values, axis=1)
    time = (first + np.arange(len(values))).astype(f"M8[{step[0]}]").astype("M8[us]")
    return xr.DataArray(values, {"time": time, "site": np.array(sites)}).assign_coords(coords), step
