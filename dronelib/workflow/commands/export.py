"""A command's result as CSV, Excel or CF NetCDF."""

import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import pandas as pd
import xarray as xr

from dronelib import __version__
from dronelib.methods.geography.grids import mapping_name
from dronelib.storage import replacing
from dronelib.workflow import files

FORMATS = (".csv", ".xlsx", ".nc")
SOURCE = f"dronelib {__version__}"
MAX_CELLS = 50_000_000
EXCEL_ROWS, EXCEL_COLUMNS = 1_048_575, 16_384
CF = {
    "time": {"standard_name": "time", "axis": "T"},
    "lat": {"standard_name": "latitude", "units": "degrees_north"},
    "lon": {"standard_name": "longitude", "units": "degrees_east"},
    "year": {"long_name": "year in which the season starts"},
    "months_known": {"long_name": "months of the season that are known"},
    "class": {"long_name": "class of drought"},
    "site": {"long_name": "name of the site", "cf_role": "timeseries_id"},
}


def check_target(
    target: Path | None, inputs: Sequence[Path], formats: Sequence[str] = FORMATS
) -> None:
    """Refuse, before any work, an output that cannot or must not be written."""
    if target is None:
        return
    if target.exists() and any(target.samefile(path) for path in inputs):
        raise ValueError(f"{target} is an input and will not be overwritten. Give another name.")
    if target.suffix.lower() not in formats or target.is_dir():
        raise ValueError(f"{target} must be a file name that ends in one of {', '.join(formats)}.")


def _table(result: xr.Dataset) -> pd.DataFrame:
    """A column a site for one variable over (time, site); otherwise a row a value."""
    if sum(values.size for values in result.values()) > MAX_CELLS:
        raise ValueError(
            f"The result has over {MAX_CELLS:,} values, too many for a table. Give --out FILE.nc."
        )
    if "time" in result.coords:
        result = result.assign_coords(time=result["time"].dt.strftime("%Y-%m-%d").values)
    if set(result.dims) == {"time", "site"} and len(result) == 1:
        (values,) = result.values()
        return pd.DataFrame(values.transpose("time", "site").to_pandas()).reset_index(
            allow_duplicates=True
        )
    return result.drop_vars(mapping_name(result) or []).to_dataframe().reset_index()


def _excel(table: pd.DataFrame, settings: dict[str, object], path: Path) -> None:
    if len(table) > EXCEL_ROWS or table.shape[1] > EXCEL_COLUMNS:
        raise ValueError(
            "The result does not fit on an Excel sheet. Give --out FILE.csv or FILE.nc."
        )
    import openpyxl

    def cell_of(sheet: object, value: Any) -> object:
        if pd.isna(value):
            return None
        cell = openpyxl.cell.WriteOnlyCell(sheet, "inf" if value == float("inf") else value)
        if isinstance(cell.value, str):
            cell.data_type = "s"  # a name that begins with = is still a name
        return cell

    book = openpyxl.Workbook(write_only=True)
    for title, rows in [
        ("result", [table.columns, *table.to_numpy(object)]),
        ("settings", [(k, str(v)) for k, v in settings.items()]),
    ]:
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append([cell_of(sheet, value) for value in row])
    book.save(path)


def _netcdf(result: xr.Dataset, path: Path) -> None:
    mapping = mapping_name(result)
    result = result.assign_coords(
        {
            name: each.assign_attrs({"long_name": str(name)} | each.attrs | CF.get(str(name), {}))
            for name, each in result.coords.items()
            if name != mapping
        }
    )
    encoding: dict[object, dict[str, object]] = {
        name: {"_FillValue": None} for name in result.coords if result[name].dtype.kind == "f"
    }
    encoding |= {name: {"dtype": "float32"} for name in result}
    if mapping:
        named = {
            name: each.assign_attrs(grid_mapping=mapping).drop_encoding()
            for name, each in result.items()
            if each.ndim > 1
        }
        result = result.assign(named).reset_coords(mapping)
    for name, labels in result.coords.items():
        if labels.dtype.kind in "UO" and name != "time":
            # CF forbids text as a coordinate variable. As characters it is a label, and xarray
            # still makes an index of it.
            encoding[name] = {"dtype": "S1", "char_dim_name": f"{name}_length"}
        elif labels.dtype == "int64":
            encoding[name] = {"dtype": "int32"}
    if "time" in result.coords:
        if "site" in result.dims:
            result = result.assign_attrs(featureType="timeSeries")
        result["time"].attrs["units_metadata"] = "leap_seconds: none"
        encoding["time"] = {
            "units": f"days since {int(result['time'].dt.year[0]):04d}-01-01",
            "dtype": "int32",
        }
    result.assign_attrs(Conventions="CF-1.11").to_netcdf(path, engine="netcdf4", encoding=encoding)


def save_table(table: pd.DataFrame, settings: dict[str, object], target: Path | None) -> None:
    """Write Excel or CSV by the target's suffix, whole or not at all; with none, print CSV."""
    if target is None:
        sys.stdout.write(files.to_csv(table))
        return
    with replacing(target) as partial:
        if target.suffix.lower() == ".xlsx":
            _excel(table, settings | {"source": SOURCE}, partial)
        else:
            partial.write_text(files.to_csv(table), "utf-8")


def save(result: xr.Dataset, target: Path | None, check: Callable[[], None] = lambda: None) -> None:
    """Write NetCDF, or else a table, by the target's suffix.

    `check` is called once a lazy result has been computed. If it raises, nothing is written.
    """
    if target is None or target.suffix.lower() != ".nc":
        table = _table(result)
        check()
        save_table(table, result.attrs | next(iter(result.values())).attrs, target)
    else:
        with replacing(target) as partial:
            _netcdf(result.assign_attrs(source=SOURCE), partial)
            check()
