"""One variable from NetCDF files, with its dimensions named time, lat, lon or site."""

import re
import warnings
from collections.abc import Sequence
from datetime import timedelta
from functools import reduce
from pathlib import Path

import numpy as np
import xarray as xr

from dronelib.data.readers import axes, checks, clock, steps, units
from dronelib.data.readers.headings import allow_evaporation, roles
from dronelib.data.readers.reading import Reading, choices, option
from dronelib.methods.core.arrays import block_shape

IN_MEMORY = 50_000_000
"""More values than this are left on disk, as a dask array."""
STALE = ("bounds", "actual_range", "valid_range", "valid_min", "valid_max")
"""What a coordinate says of itself that need not hold once it is read."""
ALIASES = {"rain": ("tp", "rainf", "prate", "pcp", "rf"), "temperature": ("t2m", "tair", "tm")}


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
        or reading.kind in roles(f"{name} {file[name].attrs.get('standard_name', '')}")
    ]
    reading.applied.add("variable")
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
            f"its variables over time are {names}. Choose the {reading.kind}: "
            f"{choices(variable=named or names or ['NAME'])}."
        )
    if not reading.variable:
        reading.note(f"The variable is {chosen[0]!r}.")
    about = [file[chosen[0]].attrs.get(key, "") for key in ("long_name", "standard_name")]
    allow_evaporation(reading, [" ".join([chosen[0], *map(str, about)])])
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
    return _selected(file, reading)


def _selected(file: xr.Dataset, reading: Reading) -> xr.DataArray:
    file = axes.named(file)
    values = _variable(file, reading).assign_coords(time=axes.dates(file))
    if values.dtype.kind not in "fiu":
        raise ValueError(f"{values.name!r} holds no numbers. Choose another with --variable.")
    placed = {dim for axis in ("lat", "lon") if axis in values.coords for dim in values[axis].dims}
    lone = [
        dim for dim in values.dims if values.sizes[dim] == 1 and dim not in {*axes.AXES, *placed}
    ]
    values = values.squeeze(lone, drop=True)
    others = [name for name, each in values.coords.items() if not axes.describes_grid(name, each)]
    return values.drop_vars(set(others) - set(values.dims))


def _valid(values: xr.DataArray, reading: Reading) -> xr.DataArray:
    """Mask what the file or the user calls invalid, and zero what packing made of no rain."""
    attrs, encoding = values.attrs, values.encoding
    step = abs(float(encoding.get("scale_factor", 0)))
    ends = attrs.get("valid_range", [attrs.get("valid_min"), attrs.get("valid_max")])
    limits = [-1e19, 1e19]  # beyond these lie undeclared fill values
    if not np.ndim(ends):  # one number is no range
        ends = []
    for i, (end, outwards) in enumerate(zip(ends, (-1, 1), strict=False)):
        if np.asarray(end).dtype.kind in "fiu":
            packed = step and np.asarray(end).dtype.kind != "f"
            end = float(end) * step + float(encoding.get("add_offset", 0)) if packed else float(end)
            limits[i] = end + outwards * (step / 2 + 1e-7 * abs(end))
            reading.note("Values outside the variable's valid range count as missing.")
    codes = [float(code) for code in reading.missing or () if code != "none"]

    dry = [float(code) for code in reading.dry or ()]
    stored = np.dtype(encoding.get("dtype", "f8"))
    unwritten = np.nan
    if "_FillValue" not in encoding and stored.kind in "iu" and stored.itemsize > 1:
        from netCDF4 import default_fillvals  # what netCDF leaves where nothing was written

        unwritten = float(default_fillvals[stored.str[1:]]) * float(encoding.get("scale_factor", 1))
        unwritten += float(encoding.get("add_offset", 0))

    def cleaned(x: np.ndarray) -> np.ndarray:
        bad = (x < limits[0]) | (x > limits[1])
        for code in np.array(codes, x.dtype if x.dtype.kind == "f" else float):
            bad |= x == code
        if abs(unwritten) > step:  # else it is also what no rain was packed to
            bad |= np.abs(x - unwritten) < (step or 1) / 2
        x = x.astype(float)
        for code in dry:
            x[x == code] = 0
        if step and reading.kind == "rain":
            x[np.abs(x) <= 0.501 * step] = 0
        x[bad] = np.nan
        return x

    return xr.apply_ufunc(
        cleaned, values, dask="parallelized", output_dtypes=[float], keep_attrs=True
    )


def _one_version(values: xr.DataArray, reading: Reading) -> xr.DataArray:
    """ERA5 has its newest months under a second `expver`, until they are final."""
    if "expver" not in values.dims:
        return values
    reading.note("The versions along expver were merged, with the final one first.")
    versions = (
        each.drop_vars("expver") for each in values.sortby("expver").transpose("expver", ...)
    )
    return reduce(xr.DataArray.fillna, versions).assign_attrs(values.attrs)


def _join(parts: list[xr.DataArray], reading: Reading) -> xr.DataArray:
    """Join files along time; large ones lazily, in blocks of places that hold all their times."""
    length = sum(part.sizes["time"] for part in parts)
    if sum(part.size for part in parts) > IN_MEMORY or (reading.in_memory and parts[0].chunks):
        blocks = block_shape({dim: n for dim, n in parts[0].sizes.items() if dim != "time"}, length)
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "The specified chunks separate")
            parts = [part.chunk({"time": -1, **blocks}) for part in parts]
    else:
        parts = [part.compute() for part in parts]
    parts = [_valid(part, reading) for part in parts]
    parts = [_one_version(part, reading) for part in parts]
    if len({str(part.attrs.get("units")) for part in parts}) > 1:
        raise ValueError("the files have different units. Convert them to one first.")
    try:
        parts.sort(key=lambda part: part["time"].values[0])
        alike = {"coords": "minimal", "compat": "override", "join": "exact"}
        joined = xr.concat(parts, "time", **alike) if parts[1:] else parts[0]  # type: ignore[call-overload]
    except (ValueError, TypeError) as error:
        raise ValueError(
            "the files have different grids or calendars. Give files that differ only in their "
            "years."
        ) from error
    joined = clock.array_over_changes(joined, reading)
    if (twice := joined["time"].to_index().duplicated()).any():
        raise ValueError(
            f"the time {str(joined['time'].values[twice][0])[:10]} occurs twice. Leave out the "
            "file or the steps that overlap."
        )
    return joined if joined["time"].to_index().is_monotonic_increasing else joined.sortby("time")


def _monthly_unit(values: xr.DataArray, unit: str, reading: Reading) -> str:
    """A month's value in a unit such as mm may be its total, or the mean of its days."""
    attrs = {key: str(value).lower() for key, value in values.attrs.items()}
    methods = re.findall(r"time: *(\w+)( within days| over days)?", attrs.get("cell_methods", ""))
    over_month = methods[-1][0] if methods else ""
    era5 = attrs.get("GRIB_stream") == "moda" or attrs.get("GRIB_stepType") == "avgad"
    if era5 or (over_month == "mean" and any(within for _, within in methods)):
        reading.note(
            "Each value is the mean of a month's days, and was multiplied by their number."
        )
        return f"{unit}/day"
    if over_month in ("maximum", "minimum", "variance", "standard_deviation", "median"):
        raise ValueError(
            f"{values.name!r} is each month's {over_month}, by its cell_methods, and not its "
            "total. "
            "Choose another with --variable."
        )
    said = f"{over_month} {attrs.get('statistic')} {attrs.get('long_name')}"
    if unit == "m" or re.search(r"\b(mean|average|rate|daily)\b", said):
        typical = units.convert(values.isel(time=slice(24)).mean(), unit, 1, "MS", reading)
        if typical < 15:
            raise ValueError(
                f"its unit is {unit}, but the amounts are so small that they may be daily means. "
                f"Say which: {option('units', f'{unit}/day')}, or {option('units', unit)} for "
                "monthly totals."
            )
    return unit


def _unit(values: xr.DataArray, step: str, reading: Reading) -> str:
    if reading.units or reading.kind == "soil":
        return reading.units or ""
    unit = str(
        values.attrs.get("units") or units.named_in(str(values.attrs.get("long_name"))) or ""
    )
    if not unit and reading.kind == "temperature":
        raise ValueError(f"{values.name!r} has no units. Give {choices(units=['C', 'K', 'F'])}.")
    if not unit and reading.in_memory:
        reading.unit_assumed = True
        return "mm"
    if not unit:
        offered = ["mm", "mm/day"] if step == "MS" else ["mm"]
        doubt = f"{values.name!r} has no units attribute"
        raise checks.ask_unit(
            checks.sample(values), step, [*offered, "in", "m", "kg m-2 s-1"], doubt
        )
    reading.note(f"Values are in {unit}, as the file says.")
    monthly_depth = step == "MS" and reading.summed and units.is_depth(unit)
    return _monthly_unit(values, unit, reading) if monthly_depth else unit


def _to_days(values: xr.DataArray, unit: str, days: float, reading: Reading) -> xr.DataArray:
    """Daily values, in the project's units, from finer ones."""
    if reading.summed and units.is_depth(unit):
        some = checks.sample(values.isel(time=slice(24 * 120)))
        if (reset := steps.reset_of_running_totals(some, round(1 / days))) is not None:
            hour = int(values["time"].dt.hour[(reset - 1) % round(1 / days)])
            reading.note(
                f"Values run up through each day, as in ERA5-Land. Those of {hour:02d}:00 are its "
                "totals."
            )
            whole = values.isel(time=(values["time"].dt.hour == hour).values)
            whole["time"] = (whole.indexes["time"] - timedelta(seconds=1)).floor("D")
            whole = whole.isel(time=slice(int(values.indexes["time"][0].hour == hour == 0), None))
            return units.convert(whole, unit, 1, "D", reading)
        if values.attrs.get("GRIB_stepType") == "accum" and days > 1.5 / 24 and not reading.units:
            raise ValueError(
                f"its steps are {24 * days:g} hours apart, but in ERA5 each holds the rain of one "
                f"hour. Say which: {option('units', f'{unit}/h')} to scale them up, or "
                f"{option('units', unit)} if they are whole totals."
            )
    values = units.convert(values, unit, days, "D", reading)
    total = values.resample(time="D").sum(min_count=round(1 / days))
    return total if reading.summed else total * days


def _without_noise(x: np.ndarray) -> np.ndarray:
    """Models' rounding leaves tiny negative amounts."""
    return np.where((x < 0) & (x > -1e-3), 0, x) if (x < 0).any() else x


def read(sources: Sequence[Path] | xr.Dataset, reading: Reading) -> tuple[xr.DataArray, str]:
    """The values, time first and in the project's units, and their step: "MS" or "D"."""
    try:
        if isinstance(sources, xr.Dataset):
            values = _join([_selected(sources, reading)], reading)
        else:
            values = _join([_open(path, reading) for path in sources], reading)
    except (RuntimeError, OverflowError) as error:
        raise ValueError(f"it is damaged ({error}). Download it again.") from error
    reading.dates_stated = True
    checks.refuse_codes(checks.sample(values), reading)
    values = axes.order_longitudes(values, reading)
    if values.ndim == 1:
        values = values.expand_dims(
            "site" if "site" in values.coords else {"site": [str(values.name)]}
        )
    values = values.transpose("time", ..., *(dim for dim in ("lat", "lon") if dim in values.dims))
    index = values["time"].to_index()
    gaps = np.asarray((index[1:] - index[:-1]).total_seconds()) / 86400
    days = float(np.median(gaps)) if gaps.size else 30
    if reading.absent == "dry" and gaps.size and gaps.min() == 1:  # only the wet days are listed
        days = 1.0
    if not (27 <= days <= 32 or (days <= 1 and np.isclose(1 / days, round(1 / days)))):
        raise ValueError(
            f"its steps are {days:g} days long. Monthly, daily or finer values are needed."
        )
    step = "MS" if days > 1 else "D"
    unit, coords = _unit(values, step, reading), values.drop_vars("time").coords
    if days < 1:
        values = _to_days(values, unit, days, reading)
    else:
        lengths = values["time"].dt.days_in_month if step == "MS" else 1
        values = units.convert(values, unit, lengths, step, reading)
    if reading.kind == "rain":
        values = xr.apply_ufunc(_without_noise, values, dask="parallelized", output_dtypes=[float])
    kept = {
        name: (each.dims, each.values, {k: v for k, v in each.attrs.items() if k not in STALE})
        for name, each in coords.items()
    }
    return values.drop_attrs().assign_coords(kept), step
