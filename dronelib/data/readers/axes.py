"""The time and the space of a NetCDF file, under the names time, lat, lon or site."""

import re
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from dronelib.data.readers.reading import Reading
from dronelib.methods.core.arrays import dates_of
from dronelib.methods.core.place_matching import AXIS_NAMES, names_stations, text_of
from dronelib.methods.geography.grids import is_cell_area

AXES = {
    "time": (r"time|t|valid_time|date|times|time_counter", r"\w+ (since|as) .*"),
    "lat": (AXIS_NAMES["lat"], r"degrees?_?n(orth)?"),
    "lon": (AXIS_NAMES["lon"], r"degrees?_?e(ast)?"),
    "site": (AXIS_NAMES["site"], ""),
}
"""The usual names and units of each coordinate."""


def _is_axis(file: xr.Dataset, name: Any, axis: str) -> bool:
    """By its name, or else by what it says of itself. A bare x or y may be in any unit."""
    names, unit = AXES[axis]
    if re.fullmatch(names, name, re.I):
        return True
    if name not in file.dims or name not in file.coords:
        return False
    attrs = {key: str(value) for key, value in file[name].attrs.items()}
    called = attrs.get("standard_name") or attrs.get("long_name", "")
    if unit and (
        re.fullmatch(unit, attrs.get("units", ""), re.I) or re.fullmatch(names, called, re.I)
    ):
        return True
    mappings = [each.attrs.get("grid_mapping_name") for each in file.variables.values()]
    return "latitude_longitude" in mappings and name.lower() == {"lat": "y", "lon": "x"}.get(axis)


def _with_station_names(file: xr.Dataset) -> xr.Dataset:
    """CF keeps stations' names in a variable beside their dimension. Make them its index."""
    for name, each in file.variables.items():
        dim = each.dims[0] if each.ndim == 1 else "site"
        if each.ndim > 1 or name == dim or not names_stations(name, each) or dim == "time":
            continue
        if dim in file.coords and file[dim].dtype.kind not in "iuf":
            break
        labels = [text_of(label) for label in np.atleast_1d(each.values)]
        if len(set(labels)) == len(labels) and "site" not in set(file.dims) - {dim}:
            file = file.drop_vars([name, dim], errors="ignore")
            if each.ndim == 0:
                return file.assign_coords(site=labels[0])
            return file.rename({dim: "site"}).assign_coords(site=labels)
    return file


def named(file: xr.Dataset) -> xr.Dataset:
    """Rename the axes, and make coordinates of the grid mapping and of the cells' areas."""
    file = _with_station_names(file)
    for axis in AXES:
        names = [*file.dims, *file.variables]
        if axis not in names and (found := [name for name in names if _is_axis(file, name, axis)]):
            file = file.rename({found[0]: axis})
    file = file.set_coords(
        [name for name, each in file.data_vars.items() if describes_grid(name, each)]
    )
    if "time" not in file.coords or file["time"].ndim > 1 or not file["time"].size:
        raise ValueError(
            f"it has no time coordinate among {list(file.variables)}. Rename the right one to time."
        )
    if file["time"].ndim == 0:
        return file.expand_dims("time")
    return file if "time" in file.dims else file.swap_dims({file["time"].dims[0]: "time"})


def describes_grid(name: Any, variable: xr.DataArray) -> bool:
    """Whether a variable is an axis, a grid mapping or the cells' areas."""
    fixed_area = is_cell_area(name, variable) and "time" not in variable.dims
    return name in AXES or "grid_mapping_name" in variable.attrs or fixed_area


def _from_absolute(time: np.ndarray, calendar: str, *, has_days: bool) -> tuple[np.ndarray, str]:
    """Hours, and their unit, from times such as 19810131.5 or 198101."""
    import cftime

    number, hours = np.floor(time).astype(int), (24 * (time % 1)).round(2)
    if not has_days:
        number, hours = 100 * number, 0
    year, month, day = number // 10_000, number // 100 % 100, np.maximum(number % 100, 1)
    days = [cftime.datetime(*x, calendar=calendar) for x in zip(year, month, day, strict=True)]
    unit = f"hours since {year[0]:04d}-01-01"
    return cftime.date2num(days, unit, calendar) + hours, unit


def dates(file: xr.Dataset) -> xr.DataArray:
    """Decode the time axis. With bounds, a step's middle says which month or day it is."""
    time, attrs = file["time"].values, file["time"].attrs
    unit, calendar = str(attrs.get("units", "")), attrs.get("calendar", "standard")
    if time.dtype.kind in "MO" and not isinstance(time[0], str | bytes):  # a user's own array
        return xr.DataArray(np.asarray(dates_of(file["time"])), dims="time")
    if time.dtype.kind not in "fiu" or not np.isfinite(time).all():
        raise ValueError("its time axis has gaps, or is not numeric. Write the file again.")
    if absolute := re.match(r"(day|month) as %Y%m", unit):  # CDO's absolute time
        time, unit = _from_absolute(time, calendar, has_days=absolute[1] == "day")
    elif attrs.get("bounds") in file.variables:
        time = file[attrs["bounds"]].transpose("time", ...).values.astype(float).mean(axis=1)
    if months := re.match(r"months? since (\d+)-(\d+)", unit):
        year, month = np.divmod(
            int(months[1]) * 12 + int(months[2]) - 1 + np.floor(time).astype(int), 12
        )
        return xr.DataArray(
            pd.to_datetime({"year": year, "month": month + 1, "day": 1}).to_numpy(), dims="time"
        )
    if " since " not in unit:
        raise ValueError("its time axis has no units such as 'days since 1900-01-01'. Add them.")
    return xr.decode_cf(
        xr.Dataset({"dates": ("time", time, {"units": unit, "calendar": calendar})}),
        decode_times=xr.coders.CFDatetimeCoder(time_unit="s"),
    )["dates"]


def order_longitudes(values: xr.DataArray, reading: Reading) -> xr.DataArray:
    """Use -180 to 180, unless that would cut a regional grid in two."""
    if "lon" not in values.coords:
        return values
    lon = values["lon"]
    signed = xr.where(lon >= 180, lon - 360, lon)
    if "lon" in values.dims and lon.size > 2:
        gaps = [np.diff(np.sort(each)).max() for each in (signed.values, lon.values % 360)]
        signed = lon % 360 if gaps[1] < gaps[0] / 1.5 else signed
    if (signed != lon).any():
        reading.note(f"Longitudes now run from {signed.min().item():g} to {signed.max().item():g}.")
    values = values.assign_coords(lon=signed.assign_attrs(lon.attrs))
    if "lon" in values.dims and not values["lon"].to_index().is_monotonic_increasing:
        return values.sortby("lon")
    return values
