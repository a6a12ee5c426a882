"""Reading a user's rainfall from CSV, Excel or NetCDF."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from dronelib.data.paths import Paths, expand
from dronelib.data.readers import netcdf, tables
from dronelib.data.readers.reading import Reading
from dronelib.methods.arrays import require_choice, require_rain


def _to_months(values: xr.DataArray, step: str, reading: Reading) -> xr.DataArray:
    """Stamp each month on its first day, with every month present."""
    time = values["time"].dt
    if step == "MS":
        month = time.year.values * 12 + time.month.values
        if (np.diff(month) == 0).any():
            raise ValueError(
                f"{str(values['time'].values[np.diff(month).argmin()])[:7]} occurs twice. Remove "
                "one of the two."
            )
        cftime = values["time"].dtype == object
        start = f"{time.year.values[0]:04d}-{time.month.values[0]:02d}-01"
        axis = xr.date_range(
            start,
            periods=int(np.ptp(month)) + 1,
            freq="MS",
            calendar=time.calendar,
            use_cftime=cftime,
        )
        values = values.assign_coords(time=axis[month - month[0]])
        return values if len(axis) == len(month) else values.reindex(time=axis)
    known, total = values.notnull().resample(time="MS").sum(), values.resample(time="MS").sum()
    days = total["time"].dt.days_in_month
    if values.chunks is None and not (known == days).any():
        raise ValueError(
            "it is daily, but no month has all its days. If dry days are left out, add them as "
            "zeros."
        )
    lost = "Months" if values.chunks else f"{int(((known > 0) & (known < days)).sum())} month(s)"
    reading.note(
        f"Days were {'summed' if reading.summed else 'averaged'} to months. {lost} that lack a "
        "day count as missing."
    )
    return (total if reading.summed else total / days).where(known == days)


def _read_tables(paths: list[Path], reading: Reading) -> tuple[xr.DataArray, str]:
    """Several tables may hold other sites or other years, but may not disagree."""
    parts, steps = zip(*(tables.read(path, replace(reading)) for path in paths), strict=True)
    if len(parts) == 1:
        return parts[0], steps[0]
    if len(set(steps)) > 1:
        raise ValueError("some files are daily and some monthly. Read each kind apart.")
    try:
        return xr.merge([part.rename("x") for part in parts], join="outer", compat="no_conflicts")[
            "x"
        ], steps[0]
    except ValueError as error:
        raise ValueError(
            "two files give different values under the same site and date. Head each station's "
            "column with its own name."
        ) from error


def read_variable(path: Paths, **options: Any) -> xr.DataArray:
    """`read_series` for any `kind` of variable. See Reading."""
    for name in ("missing", "columns"):
        if isinstance(options.get(name), str | int | float):
            options[name] = [options[name]]
    reading, paths = Reading(**options), expand(path)
    require_choice("decimal", reading.decimal, [None, ".", ","])
    require_choice("date_order", reading.date_order, [None, "dmy", "mdy", "ymd"])
    require_choice("water_year", reading.water_year, [None, "start", "end"])
    try:
        values, step = (netcdf.read if netcdf.is_netcdf(paths[0]) else _read_tables)(paths, reading)
        if reading.kind == "rain":
            values = require_rain(values)
        if reading.daily and step != "D":
            raise ValueError("its values are monthly, and daily ones are needed.")
        values = values if reading.daily else _to_months(values, step, reading)
    except ValueError as error:
        raise ValueError(f"{paths[0].name}{' and others' * (len(paths) > 1)}: {error}") from error
    unit = {"units": "mm"} if reading.summed else {}
    return values.rename("precip" if reading.kind == "rain" else reading.kind).assign_attrs(
        unit, assumed="\n".join(reading.notes)
    )


def read_series(
    path: Paths,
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
) -> xr.DataArray:
    """Read rainfall as monthly totals in millimetres.

    Tables may be long, wide, a row a year or a row a month; docs/own-data.md lists the forms.
    What the file shows is worked out, and listed in `attrs["assumed"]`. What it leaves in doubt
    raises a ValueError that names the line and the option that settles it.

    Parameters
    ----------
    path
        A text table, an .xlsx workbook or a NetCDF file; or a pattern or a list of several.
    daily
        Keep daily values. By default they are summed, and a month that lacks a day is NaN.
    units
        Such as "mm", "in", "m", "mm/day" or "kg m-2 s-1", if the file names none or a wrong one.
    missing
        Further codes for no data. "none" says that a value such as 999 is real rain.
    columns, variable, sheet
        The columns of a table, the variable of a NetCDF file, the sheet of a workbook. A
        variable may be a weighted sum, such as "convective + 0.5 * snow".
    encoding, sep, decimal
        Of a text file.
    date_order
        "dmy", "mdy" or "ymd", for dates such as 01/02/03.
    water_year
        "start" or "end": which year labels a row whose months run across New Year.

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
