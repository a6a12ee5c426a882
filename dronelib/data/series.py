"""Reading a user's rainfall from CSV, Excel or NetCDF."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
import xarray as xr

from dronelib.data.paths import Paths, expand
from dronelib.data.readers import archives, checks, netcdf, steps, tables, titles, totals
from dronelib.data.readers.headings import names_a_variable, roles
from dronelib.data.readers.reading import MOST_MISSING_DAYS, Reading
from dronelib.data.readers.totals import SPANNED
from dronelib.methods.core.arrays import dates_of, require_choice, require_count, require_rain

InMemory: TypeAlias = pd.Series | pd.DataFrame | xr.DataArray | xr.Dataset
Source: TypeAlias = Paths | InMemory
FOR_SOME_FILES = (
    *("columns", "variable", "sheet", "encoding", "sep", "decimal", "date_order", "water_year"),
    *("skip", "names", "date_format", "max_missing_days", "absent"),
)
"""The options that have no meaning for some kinds of file."""


def _is_netcdf(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(4) in (b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF")


def _apart(parts: list[xr.DataArray], paths: list[Path]) -> list[xr.DataArray]:
    """Name a series after its file too, where files give one name to different places."""
    places: dict[str, list[list[float]]] = {}
    for part in parts:
        if "lon" in part.coords:
            for name, *place in zip(*(part[x].values for x in ("site", "lon", "lat")), strict=True):
                places.setdefault(name, []).append(place)
    shared = {name for name, found in places.items() if (np.ptp(found, axis=0) > 0.05).any()}
    return [
        part.assign_coords(
            site=[f"{x} ({path.stem})" if x in shared else x for x in part["site"].values]
        )
        for part, path in zip(parts, paths, strict=True)
    ]


def _merged(parts: list[xr.DataArray]) -> xr.DataArray:
    merged = xr.merge(
        [part.reset_coords(drop=True).rename("x") for part in parts],
        join="outer",
        compat="no_conflicts",
    )["x"]
    if SPANNED in parts[0].coords:
        spans = [part[SPANNED].reindex_like(merged, fill_value=False) for part in parts]
        merged.coords[SPANNED] = merged.dims, np.any(spans, axis=0)
    placed = [
        part.isel(time=0, drop=True).to_dataframe("x") for part in parts if "lon" in part.coords
    ]
    if placed:
        places = pd.concat(placed).groupby("site").first().reindex(merged["site"].values)
        merged = merged.assign_coords({name: ("site", places[name]) for name in ("lon", "lat")})
    return merged


def _read_tables(paths: list[Path], reading: Reading) -> tuple[xr.DataArray, str]:
    """Several tables may hold other sites or other years, but may not disagree."""
    parts, steps_found = [], set()
    for path in paths:
        try:
            own = replace(reading, alone=len(paths) == 1, unit_assumed=False)
            part, step = tables.read(path, own)
            # One file's unit may differ from the others'.
            if own.unit_assumed and own.kind == "rain" and paths[1:]:
                checks.check_millimetres(part.values, step)
            reading.unit_assumed |= own.unit_assumed
        except ValueError as error:
            raise ValueError(f"in {path.name}, {error}" if paths[1:] else str(error)) from error
        parts.append(part)
        steps_found.add(step)
    reading.kind = own.kind
    if len(steps_found) > 1:
        raise ValueError("some files are daily and some monthly. Read each kind apart.")
    if len(parts) == 1:
        return parts[0], step
    months = {
        month for part in parts for month in part.dropna("time", how="all")["time"].dt.month.values
    }
    if len(months) == 1 and step == "MS":
        raise ValueError(steps.YEARLY)
    parts = _apart(parts, paths)
    with suppress(ValueError):
        return _merged(parts), step
    if all(part.sizes["site"] == 1 and names_a_variable(part["site"].item()) for part in parts):
        with suppress(ValueError):
            reading.note("The files head their series alike, so each is named after its file.")
            return _merged(
                [
                    part.assign_coords(site=[path.stem])
                    for part, path in zip(parts, paths, strict=True)
                ]
            ), step
    raise ValueError(
        "two files give different values under the same site and date. Head each station's "
        "column with its own name."
    )


def _with_rain(members: list[Path], reading: Reading) -> list[Path]:
    """Of an archive that holds a known export, only those files; the rest is their metadata."""
    wanted = [path for path in members if _is_netcdf(path)]
    if not wanted and len(members) > 1:
        wanted = [path for path in members if tables.is_export(path, replace(reading, notes=[]))]
    if wanted and (others := [path.name for path in members if path not in wanted]):
        reading.note(f"Not read from the archive: {', '.join(others[:10])}.")
    if not wanted and any("rain" in roles(path.stem) for path in members):
        for path in members:
            if titles.mentions_another_variable(path.stem):
                raise ValueError(f"{path.name} is named for another variable. {_unzip(members)}")
    return wanted or members


def _unzip(members: list[Path]) -> str:
    return (
        f"This is an archive of {len(members)} tables, {[path.name for path in members[:10]]}, "
        "which are all read as rain. Unzip it, and give only the files that you need."
    )


def _read(paths: list[Path], reading: Reading) -> tuple[xr.DataArray, str]:
    with TemporaryDirectory() as folder:
        unpacker = archives.Unpacker(folder)
        files = [file for path in paths for file in _with_rain(unpacker.unpack(path), reading)]
        if not _is_netcdf(files[0]):
            try:
                return _read_tables(files, reading)
            except ValueError as error:
                if len(files) > len(paths):
                    raise ValueError(f"{error}\n{_unzip(files)}") from error
                raise
        values, step = netcdf.read(files, reading)
        return values if files == paths else values.load(), step


def _read_table_in_memory(
    table: pd.Series | pd.DataFrame, reading: Reading
) -> tuple[xr.DataArray, str]:
    """Write it out, so that it meets the very rules that a file does."""
    reading.units = reading.units or table.attrs.get("units")
    if isinstance(table, pd.Series):
        table = table.to_frame("rain" if table.name is None else str(table.name))
        reading.columns = reading.columns or list(table)
    if isinstance(table.columns, pd.MultiIndex):
        raise ValueError("its columns have several levels. Keep one, with a name for each site.")
    if isinstance(table.index, pd.DatetimeIndex | pd.PeriodIndex):
        dated = dates_of(xr.DataArray(table.index.rename("time"))["time"])
        table, reading.dates_stated = table.set_axis(dated.rename("date")), True
    has_index = any(table.index.names) or table.index.dtype == object
    reading.sep, reading.workbook = "\t", True
    reading.decimal = reading.decimal or ("." if table.select_dtypes("float").size else None)
    reading.skip = 1 if reading.names else None
    with TemporaryDirectory() as folder:
        table.to_csv(file := Path(folder, "rain.tsv"), sep="\t", index=has_index)
        return tables.read(file, reading)


def _as_list(value: Any) -> Any:
    return [value] if isinstance(value, str | int | float) else value


def _reading(options: dict[str, Any]) -> Reading:
    if isinstance(options.get("names"), str):
        options["names"] = options["names"].split(",")
    if options.get("names") is not None:
        options["names"] = [str(name).strip() or "-" for name in options["names"]]
    listed = {name: _as_list(options.get(name)) for name in ("missing", "columns", "dry")}
    reading = Reading(**options | listed)
    require_choice("decimal", reading.decimal, [None, ".", ","])
    require_choice("date_order", reading.date_order, [None, "dmy", "mdy", "ymd"])
    require_choice("water_year", reading.water_year, [None, "start", "end"])
    require_choice("absent", reading.absent, [None, "missing", "dry"])
    if reading.absent == "dry" and reading.kind != "rain":
        raise ValueError(f"absent='dry' is for rain. Leave it out for {reading.kind}.")
    if reading.max_missing_days not in range(MOST_MISSING_DAYS + 1):
        raise ValueError(f"max_missing_days must be a whole number from 0 to {MOST_MISSING_DAYS}.")
    if reading.skip not in (None, 0):
        require_count("skip", reading.skip)
    if reading.names and reading.columns:
        raise ValueError("Give names or columns, not both. In names, '-' leaves a column out.")
    reading.dates_stated = bool(reading.date_format or reading.names)
    return reading


def _note_idle_options(options: dict[str, Any], reading: Reading) -> None:
    """One command may serve several kinds of file, so an option that has no use is not refused."""
    for name in FOR_SOME_FILES:
        if options.get(name) and name not in reading.applied:
            flag = name.replace("_", "-")
            reading.note(f"--{flag} ({name}) does not apply to this input, and had no effect.")


def read_variable(path: Source, **options: Any) -> xr.DataArray:
    """`read_series` for any `kind` of variable. See Reading."""
    reading = _reading(options)
    name = "precip" if reading.kind == "rain" else reading.kind
    reading.in_memory = isinstance(path, InMemory)
    paths = [] if isinstance(path, InMemory) else expand(path)
    try:
        if isinstance(path, pd.Series | pd.DataFrame):
            values, step = _read_table_in_memory(path, reading)
        elif isinstance(path, xr.DataArray):
            values, step = netcdf.read(path.to_dataset(name=str(path.name or "rain")), reading)
        elif isinstance(path, xr.Dataset):
            values, step = netcdf.read(path, reading)
        else:
            values, step = _read(paths, reading)
        if step == "D":
            reading.applied.add("absent")
        if step == "D" and reading.absent == "dry":
            reading.note("Days with no line count as dry, between a site's first and last line.")
            values = totals.with_absent_days_dry(values)
        if reading.kind == "rain":
            values = require_rain(values)
        values = checks.check(values, step, reading)
        if step == "MS":
            if reading.daily:
                raise ValueError("its values are monthly, and daily ones are needed.")
            values = totals.every_month(values)
        elif not reading.daily:
            values = totals.of_days(values, reading)
            if reading.kind == "rain":
                values = checks.possible(values, "MS")
    except ValueError as error:
        what = paths[0].name if paths else f"The {type(path).__name__}"
        raise ValueError(
            f"{what} and others: {error}" if paths[1:] else f"{what}: {error}"
        ) from error
    _note_idle_options(options, reading)
    unit = {"units": "mm"} if reading.summed else {}
    return values.rename(name).assign_attrs(unit, assumed="\n".join(reading.notes))


def read_series(
    path: Source,
    *,
    daily: bool = False,
    units: str | None = None,
    missing: Sequence[str | float] | str | float | None = None,
    columns: Sequence[str] | str | None = None,
    variable: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    sep: str | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    water_year: str | None = None,
    skip: int | None = None,
    names: Sequence[str] | str | None = None,
    date_format: str | None = None,
    dry: Sequence[str] | str | None = None,
    max_missing_days: int = 0,
    absent: str | None = None,
) -> xr.DataArray:
    """Read rainfall as monthly totals in millimetres.

    Many agencies' exports are known by their header. Other tables may be long, wide, a row a year,
    a column a year or a row a month; docs/own-data.md lists both.
    What the file shows is worked out, and listed in `attrs["assumed"]`. What it leaves in doubt
    raises a ValueError that names the line and the option that settles it.

    Parameters
    ----------
    path
        A text table, a workbook (.xlsx, .xls or .ods) or a NetCDF file; a .zip or .gz of them; or
        a pattern or a list of several. Or what you have read yourself: a pandas Series or DataFrame
        with dates, or a DataArray. It then gets the same sums and checks as a file.
    daily
        Keep daily values. By default they are summed, and a month that lacks a day is NaN.
    units
        Such as "mm", "in", "m", "mm/day" or "kg m-2 s-1", if the file names none or a wrong one.
    missing
        Further codes for no data. "none" says that a value such as 999 is real rain.
    columns, variable, sheet
        The columns of a table; the variable of a NetCDF file, or of a table with a line for each;
        the sheet of a workbook. In NetCDF a variable may be a weighted sum, such as
        "convective + 0.5 * snow".
    encoding, sep, decimal
        Of a text file.
    date_order
        "dmy", "mdy" or "ymd", for dates such as 01/02/03.
    water_year
        "start" or "end": which year labels a row whose months run across New Year.
    skip
        The lines before the first line of data, the file's own header among them.
    names
        A heading for each column. "date", "year", "month", "day", "day_of_year", "hour", "station",
        "lat", "lon", "rain" and the months' names have their meaning. "-" leaves a column out, and
        any other heading names a site.
    date_format
        How the dates are written, as for `datetime.strptime`.
    dry
        Marks that mean no rain, such as "-".
    max_missing_days
        How many days a month may lack. Each then counts as the mean of the month's other days.
    absent
        What a day with no line was: "missing", or "dry" for a record that lists only its wet days.
        Only the days between a site's first and last line can be dry. By default they are missing,
        but we ask if a site lists no dry day and would lose every month.

    Returns
    -------
    Rain over (time, site), or (time, lat, lon) for a grid, with NaN for every absent month. A
    NetCDF variable of over 50 million values stays on disk, as a dask array.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> file = pathlib.Path(tempfile.mkdtemp(), "Faro.csv")
    >>> _ = file.write_text("Ano;Jan;Fev;Mar\\n1981;1,5;;30\\n")
    >>> read_series(file).sel(site="Faro").values.tolist()
    [1.5, nan, 30.0]
    """
    return read_variable(**locals())
