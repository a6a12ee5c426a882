"""One variable from NetCDF files, with its dimensions named time, lat, lon or site."""

import re
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from dronelib.data.readers import layout, units
from dronelib.data.readers.reading import Reading, option
from dronelib.methods.arrays import block_shape

IN_MEMORY = 50_000_000
"""More values than this are left on disk, as a dask array."""
AXES = {
    "time": (r"time|t|valid_time|date|times|time_counter", r"\w+ since .*"),
    "lat": (r"lat|latitude|lats|nav_lat", r"degrees?_?n(orth)?"),
    "lon": (r"lon|long|longitude|lons|nav_lon", r"degrees?_?e(ast)?"),
    "site": (r"site|sites|station|stations|station_id|gauge|location", ""),
}
"""The usual names and units of each coordinate."""
ALIASES = {"rain": ("tp", "rainf", "prate", "pcp", "rf"), "temperature": ("t2m", "tair", "tm")}


def is_netcdf(path: Path) -> bool:
    """By the file's first bytes."""
    with path.open("rb") as file:
        return file.read(4) in (b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF")


def _is_axis(file: xr.Dataset, name: Any, axis: str) -> bool:
    names, unit = AXES[axis]
    attrs = file[name].attrs
    if re.fullmatch(names, name, re.I):
        return True
    if name not in file.dims or name not in file.coords:
        return False
    if "units" in attrs:
        return bool(unit and re.fullmatch(unit, str(attrs["units"]), re.I))
    return name.lower() == {"lat": "y", "lon": "x"}.get(axis) and bool(abs(file[name]).max() <= 360)


def _name_axes(file: xr.Dataset) -> xr.Dataset:
    for axis in AXES:
        names = [*file.dims, *file.variables]
        if axis not in names and (found := [name for name in names if _is_axis(file, name, axis)]):
            file = file.rename({found[0]: axis})
    file = file.set_coords([axis for axis in AXES if axis in file.data_vars])
    if "time" not in file.coords:
        raise ValueError(
            f"it has no time coordinate among {list(file.variables)}. Rename the right one to time."
        )
    return file if "time" in file.dims else file.expand_dims("time")


def _dates(file: xr.Dataset) -> xr.DataArray:
    """Decode the time axis. With bounds, a step's middle says which month or day it is."""
    time, attrs = file["time"].values, file["time"].attrs
    if attrs.get("bounds") in file.variables:
        time = file[attrs["bounds"]].transpose("time", ...).values.astype(float).mean(axis=1)
    if months := re.match(r"months? since (\d+)-(\d+)", attrs.get("units", "")):
        year, month = np.divmod(
            int(months[1]) * 12 + int(months[2]) - 1 + np.floor(time).astype(int), 12
        )
        return xr.DataArray(
            pd.to_datetime({"year": year, "month": month + 1, "day": 1}).to_numpy(), dims="time"
        )
    if " since " not in attrs.get("units", ""):
        raise ValueError("its time axis has no units such as 'days since 1900-01-01'. Add them.")
    kept = {key: attrs[key] for key in ("units", "calendar") if key in attrs}
    return xr.decode_cf(
        xr.Dataset({"dates": ("time", time, kept)}),
        decode_times=xr.coders.CFDatetimeCoder(time_unit="s"),
    )["dates"]


def _variable(file: xr.Dataset, reading: Reading) -> xr.DataArray:
    names = [
        str(name)
        for name, each in file.data_vars.items()
        if "time" in each.dims and not re.search(r"bnds|bounds", str(name))
    ]
    named = [
        name
        for name in names
        if name.lower() in ALIASES.get(reading.kind, ())
        or reading.kind in layout.roles(f"{name} {file[name].attrs.get('standard_name', '')}")
    ]
    terms = [
        re.fullmatch(r"\s*(?:([\d.]+)\s*\*\s*)?(\w+)\s*", term)
        for term in (reading.variable or "").split("+")
    ]
    if len(terms) > 1 and all(
        term and term[2] in names for term in terms
    ):  # such as layers of soil
        parts = [float(term[1] or 1) * file[term[2]].chunk() for term in terms if term]
        return sum(parts[1:], parts[0]).rename(reading.kind)
    chosen = [reading.variable] if reading.variable else named or names
    if len(chosen) != 1 or chosen[0] not in names:
        raise ValueError(
            f"its variables over time are {names}. Choose one, as in "
            f"{option('variable', (names or ['NAME'])[0])}."
        )
    if not reading.variable:
        reading.note(f"The variable is {chosen[0]!r}.")
    return file[chosen[0]]


def _open(path: Path, reading: Reading) -> xr.DataArray:
    try:
        file = xr.open_dataset(
            path, engine="netcdf4", decode_times=False, decode_timedelta=False, cache=False
        )
    except OSError as error:
        raise ValueError(
            f"{path.name} is damaged or cut off ({error.strerror}). Download it again."
        ) from error
    with path.open("rb") as raw:  # the classic format would read a cut-off end as zeros
        stored = sum(
            v.size * np.dtype(v.encoding.get("dtype", v.dtype)).itemsize
            for v in file.variables.values()
            if v.dtype.kind in "fiu"
        )
        if raw.read(3) == b"CDF" and path.stat().st_size < stored:
            raise ValueError(
                f"{path.name} is shorter than its header says, so it was cut off. Download it "
                "again."
            )
    file = _name_axes(file)
    values = _variable(file, reading).assign_coords(time=_dates(file))
    lone = [dim for dim in values.dims if values.sizes[dim] == 1 and dim not in AXES]
    values = values.squeeze(lone, drop=True)
    return values.drop_vars(
        [name for name in values.coords if name not in AXES and name not in values.dims]
    )


def _join(parts: list[xr.DataArray]) -> xr.DataArray:
    """Join files along time; large ones lazily, in blocks of places that hold all their times."""
    steps = sum(part.sizes["time"] for part in parts)
    if sum(part.size for part in parts) > IN_MEMORY:
        blocks = block_shape({dim: n for dim, n in parts[0].sizes.items() if dim != "time"}, steps)
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "The specified chunks separate")
            parts = [part.chunk({"time": -1, **blocks}) for part in parts]
    else:
        parts = [part.load() for part in parts]
    if len({str(part.attrs.get("units")) for part in parts}) > 1:
        raise ValueError("the files have different units. Convert them to one first.")
    try:
        joined = xr.concat(
            sorted(parts, key=lambda part: part["time"].values[0]), "time", join="exact"
        )
    except (ValueError, TypeError) as error:
        raise ValueError(
            "the files have different grids or calendars. Give files that differ only in their "
            "years."
        ) from error
    if (twice := joined["time"].to_index().duplicated()).any():
        raise ValueError(
            f"the time {str(joined['time'].values[twice][0])[:10]} occurs twice. Leave out the "
            "file or the steps that overlap."
        )
    return joined if joined["time"].to_index().is_monotonic_increasing else joined.sortby("time")


def _order_longitudes(values: xr.DataArray, reading: Reading) -> xr.DataArray:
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
    values = values.assign_coords(lon=signed)
    return (
        values.sortby("lon")
        if "lon" in values.dims and not values["lon"].to_index().is_monotonic_increasing
        else values
    )


def _unit(values: xr.DataArray, step: str, reading: Reading) -> str:
    unit = (
        reading.units
        or values.attrs.get("units")
        or units.named_in(values.attrs.get("long_name", ""))
    )
    if reading.units or reading.kind == "soil":
        return unit or ""
    if not unit:
        raise ValueError(
            f"{values.name!r} has no units attribute. Give them, as in {option('units', 'mm/day')}."
        )
    if unit == "m" and step == "MS":  # ERA5's monthly means are metres a day, and say only "m"
        if values.attrs.get("GRIB_stream") == "moda":
            unit = "m/day"
        elif values.isel(time=slice(24)).mean() < 0.015:
            raise ValueError(
                "its unit is m, but the amounts are so small that they may be daily means, as in "
                f"ERA5. Say which: {option('units', 'm/day')}, or {option('units', 'm')} for "
                "monthly totals."
            )
    reading.note(f"Values are in {unit}, as the file says.")
    return unit


def read(paths: Sequence[Path], reading: Reading) -> tuple[xr.DataArray, str]:
    """The values, time first and in the project's units, and their step: "MS" or "D"."""
    values = _order_longitudes(_join([_open(path, reading) for path in paths]), reading)
    values = values.expand_dims(site=[str(values.name)]) if values.ndim == 1 else values
    values = values.transpose("time", ..., *(dim for dim in ("lat", "lon") if dim in values.dims))
    index = values["time"].to_index()
    gaps = np.asarray((index[1:] - index[:-1]).total_seconds()) / 86400
    days = float(np.median(gaps)) if gaps.size else 30
    if not (27 <= days <= 32 or (days <= 1 and np.isclose(1 / days, round(1 / days)))):
        raise ValueError(
            f"its steps are {days:g} days long. Monthly, daily or finer values are needed."
        )
    step = "MS" if days > 1 else "D"
    unit = _unit(values, step, reading)
    codes = [float(code) for code in reading.missing or () if code != "none"]
    values = values.astype(float).where(
        ~values.isin(codes) & ~(abs(values) > 1e19)
    )  # and undeclared fill values
    values = units.convert(
        values, unit, values["time"].dt.days_in_month if step == "MS" else days, step, reading
    )
    if reading.kind == "rain":
        values = values.where(
            ~((values < 0) & (values > -1e-3)), 0
        )  # left by packing and by models' rounding
    if days < 1:
        total = values.resample(time="D").sum(min_count=round(1 / days))
        values = total if reading.summed else total * days
    return values.drop_attrs(), step
