"""pandas in and pandas out, for functions that work on labelled arrays."""

import functools
import inspect
from collections.abc import Callable
from typing import Any, TypeVar, cast

import pandas as pd
import xarray as xr

from dronelib.methods.core.arrays import dates_of, require_dated

Function = TypeVar("Function", bound=Callable[..., Any])


def _to_array(table: pd.Series | pd.DataFrame, dim: str) -> xr.DataArray:
    """Rows lie along `dim`, and columns along `site`. Along `year`, dates give their years."""
    rows = table.index
    if isinstance(rows, pd.MultiIndex) or isinstance(
        getattr(table, "columns", None), pd.MultiIndex
    ):
        raise ValueError(
            "A table needs one level of dates as its index, and a column for each site."
        )
    require_dated(rows)
    dates = {}
    if dim == "year" and hasattr(rows, "year"):
        dates = {"time": ("year", dates_of(xr.DataArray(rows.rename("time"))["time"]))}
        rows = rows.year
        if not rows.is_unique:
            raise ValueError(
                "One value a year is needed. Select a month, as in x[x.index.month == 8]."
            )
    try:
        values = table.to_numpy(float, na_value=float("nan"))
    except (TypeError, ValueError) as error:
        raise ValueError(
            "The table must hold only numbers. Make its dates the index, as in "
            "table.set_index('date'), and drop any column of text."
        ) from error
    coords = {dim: rows.rename(dim)}
    if isinstance(table, pd.DataFrame):
        coords["site"] = table.columns.rename("site")
    return xr.DataArray(values, coords, list(coords), attrs=table.attrs).assign_coords(dates)


def _to_pandas(result: Any, like: pd.Series | pd.DataFrame) -> Any:
    table: Any
    if isinstance(result, xr.Dataset):
        if "level" in result.dims:  # a column for each quantile
            spread = {
                f"{name}_{level:g}": values.sel(level=level, drop=True)
                for name, values in result.items()
                if "level" in values.dims
                for level in result["level"].values
            }
            result = result.drop_dims("level").assign(spread)
        table = result.reset_coords(drop=True).to_dataframe()
    elif isinstance(result, xr.DataArray):
        table = result.transpose(..., "site", missing_dims="ignore").to_pandas()
        if "time" in result.dims:
            table.index.name = like.index.name
        if "site" in result.dims:
            table.columns.name = getattr(like, "columns", table.columns).name
    else:
        return result
    table.attrs = dict(result.attrs)
    return table


def takes_pandas(function: Function) -> Function:
    """Let a Series or a DataFrame stand for each array, and then answer in pandas.

    Rows lie along the function's `dim`, or `time` if it has none. Keyword-only options pass as
    they are.
    """
    signature = inspect.signature(function)

    @functools.wraps(function)
    def wrapped(*arguments: Any, **options: Any) -> Any:
        bound = signature.bind(*arguments, **options)
        bound.apply_defaults()
        tables = []

        def convert(value: Any) -> Any:
            if isinstance(value, list | tuple):
                return type(value)(map(convert, value))
            if not isinstance(value, pd.Series | pd.DataFrame):
                return value
            tables.append(value)
            return _to_array(value, bound.arguments.get("dim", "time"))

        for name, parameter in signature.parameters.items():
            if parameter.kind is not parameter.KEYWORD_ONLY:
                bound.arguments[name] = convert(bound.arguments[name])
        result = function(*bound.args, **bound.kwargs)
        return _to_pandas(result, tables[0]) if tables else result

    return cast(Function, wrapped)
