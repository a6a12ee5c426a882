"""Checks and plumbing shared by the methods that take labelled arrays."""

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any, TypeVar

import numpy as np
import pandas as pd
import xarray as xr
from numpy.typing import NDArray

Array = NDArray[Any]
Labelled = TypeVar("Labelled", xr.DataArray, xr.Dataset)

MIN_YEARS = 10
"""The fewest years from which any distribution or copula is fitted."""


BLOCK_VALUES = 2_000_000
"""The size of a block of a lazy array. A method needs about ten times a block's 16 MB."""


def require_dims(values: object, *dims: str) -> None:
    """Refuse anything but a DataArray that has these dimensions."""
    if not isinstance(values, xr.DataArray):
        raise TypeError(
            f"Expected an xarray.DataArray, got {type(values).__name__}. Read a file with "
            "dronelib.read_series, or give a pandas Series with dates as its index."
        )
    for dim in dims:
        if dim not in values.dims:
            raise ValueError(
                f"The array has no {dim!r} dimension, only {list(values.dims)}. "
                f"Rename the right one: array.rename(old={dim!r})."
            )


def require_choice(name: str, value: object, choices: Collection[object]) -> None:
    """Refuse an option outside its choices."""
    if value not in choices:
        raise ValueError(f"{name}={value!r} is not known. Use one of {list(choices)}.")


def require_count(name: str, value: object) -> None:
    """Refuse anything but a whole number of at least one."""
    if isinstance(value, bool) or not isinstance(value, int | np.integer) or value < 1:
        raise ValueError(f"{name} must be a whole number, 1 or more, not {value!r}.")


def require_rain(precip: xr.DataArray) -> xr.DataArray:
    """Return rain, refusing negative or infinite values. A lazy array refuses when computed."""
    require_dims(precip, "time")
    if precip.chunks is not None:
        return precip.copy(data=precip.data.map_blocks(_check_rain, dtype=precip.dtype))

    def place(at: tuple[Any, ...]) -> str:
        dims = (dim for dim in precip.dims if dim in precip.coords)
        return " at " + ", ".join(
            f"{dim}={str(precip[at][dim].values).split('T00:')[0]}" for dim in dims
        )

    _check_rain(precip.values, place)
    return precip


def _check_rain(values: Array, place: Callable[[tuple[Any, ...]], str] = lambda _: "") -> Array:
    if values.size and (np.fmin.reduce(values, None) < 0 or np.fmax.reduce(values, None) == np.inf):
        bad = (values < 0) | np.isinf(values)
        at = np.unravel_index(bad.argmax(), bad.shape)
        raise ValueError(
            f"Rain cannot be negative or infinite, but {bad.sum()} value(s) are, first "
            f"{values[at]:g}{place(at)}. If that is a missing-value code, mark it as missing."
        )
    return values


def between_first_and_last(marked: Array) -> Array:
    """Mark the steps, along the first axis, from each series' first marked one to its last."""
    after_first = np.logical_or.accumulate(marked, axis=0)
    before_last = np.logical_or.accumulate(marked[::-1], axis=0)[::-1]
    return after_first & before_last


def require_dated(index: pd.Index) -> None:
    """Refuse a time axis with a hole. As a number, NaT would reach far outside any array."""
    if not isinstance(index, xr.CFTimeIndex) and (undated := index.isna()).any():
        raise ValueError(
            f"Step {undated.argmax() + 1} of {index.size} has no date, as a blank line of a table "
            "gives. Drop such steps, as in series[series.index.notna()]."
        )


def dates_of(time: xr.DataArray) -> Any:
    """A time axis as plain dates: a zone's own clock, a period's start, or a model's calendar."""
    index = time.to_index()
    require_dated(index)
    if isinstance(index, pd.PeriodIndex) or (index.size and isinstance(index[0], pd.Period)):
        return pd.PeriodIndex(index).to_timestamp()
    if isinstance(index, pd.DatetimeIndex):
        return index.tz_localize(None)
    if not isinstance(index, xr.CFTimeIndex):
        raise ValueError(
            "The 'time' coordinate must hold dates. Assign them, for example with "
            "array.assign_coords(time=pandas.date_range(start, periods=n, freq='MS'))."
        )
    return index


def apply_over_dims(
    function: Callable[..., Array],
    *arrays: xr.DataArray,
    takes: list[list[str]],
    gives: Mapping[str, int],
) -> xr.DataArray:
    """Apply a NumPy function that takes and gives the named dimensions as its last axes.

    A dask array stays lazy, and is cut into blocks that are whole along those dimensions.
    """
    if any(array.chunks is not None for array in arrays):
        blocks = _blocks(arrays[0], takes[0])
        arrays = tuple(
            array.chunk({dim: -1 if dim in core else blocks.get(dim, -1) for dim in array.dims})
            for array, core in zip(arrays, takes, strict=True)
        )
    return xr.apply_ufunc(
        function,
        *(array.astype(float, copy=False) for array in arrays),
        input_core_dims=takes,
        output_core_dims=[list(gives)],
        keep_attrs=False,
        dask="parallelized",
        output_dtypes=[float],
        dask_gufunc_kwargs={"output_sizes": dict(gives)},
    )


def _blocks(array: xr.DataArray, whole: list[str]) -> dict[Any, Any]:
    """Keep the chunks of the other dimensions, unless a block would then be too large."""
    chunks = {
        dim: array.chunksizes.get(dim, (array.sizes[dim],))
        for dim in array.dims
        if dim not in whole
    }
    steps = math.prod(array.sizes[dim] for dim in whole)
    if steps * math.prod(map(max, chunks.values())) <= 2 * BLOCK_VALUES:
        return chunks
    return block_shape({dim: max(sizes) for dim, sizes in chunks.items()}, steps)


def block_shape(sizes: Mapping[Any, int], steps: int) -> dict[Any, int]:
    """A block of places with about BLOCK_VALUES over all steps, longest along the last axes."""
    room, shape = max(BLOCK_VALUES // steps, 1), {}
    for dim in reversed(list(sizes)):
        shape[dim] = min(sizes[dim], room)
        room = max(room // shape[dim], 1)
    return shape


def concat_over(dim: str, labels: Sequence[Any], function: Callable[[Any], Labelled]) -> Labelled:
    """Call a function for each label, and join the results along a new dimension.

    Parameters
    ----------
    dim
        The name of the new dimension, such as "scale".
    labels
        Its coordinate, such as [3, 12].
    function
        Takes one label, and gives a DataArray or a Dataset.

    Returns
    -------
    The function's results, over `dim` and their own dimensions.
    """
    return xr.concat(
        [function(label).expand_dims({dim: [label]}) for label in labels],
        dim,
        coords="minimal",
        compat="override",
    )


def labelled(result: xr.DataArray, like: xr.DataArray, name: str, **attrs: Any) -> xr.DataArray:
    """Give a result the dimension order of its input, its name and its settings."""
    result = result.transpose(*like.dims).rename(name)
    for coord in like.coords:
        if coord in result.coords:
            result[coord].attrs = dict(like[coord].attrs)
    result.attrs = attrs
    mapping = like.encoding.get("grid_mapping") or like.attrs.get("grid_mapping")
    if mapping in result.coords:
        result.attrs.pop("grid_mapping", None)
        result.encoding["grid_mapping"] = mapping
    elif mapping:
        result.attrs["grid_mapping"] = mapping
    return result
