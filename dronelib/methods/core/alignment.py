"""Where two inputs meet: they are paired by their dates and their places, or refused."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import xarray as xr

from dronelib.methods.core.arrays import dates_of, require_dated
from dronelib.methods.core.place_matching import at_places_of


def _on_the_same_months(arrays: Sequence[xr.DataArray]) -> Sequence[xr.DataArray]:
    """Give monthly series the first one's stamps, whichever day of the month each is stamped on."""
    timed = [array for array in arrays if "time" in array.indexes]
    if all(array.indexes["time"].equals(timed[0].indexes["time"]) for array in timed):
        return arrays
    try:
        first, *others = (
            pd.Index(x.year * 12 + x.month - 1) for x in (dates_of(a["time"]) for a in timed)
        )
    except ValueError:
        for array in timed:
            require_dated(array.indexes["time"])
        return arrays
    if not all(months.is_unique for months in (first, *others)):
        return arrays
    if any(set(months) != set(first) for months in others):
        spans = [
            f"{len(x)} from {x.min() // 12}-{x.min() % 12 + 1:02d} to "
            f"{x.max() // 12}-{x.max() % 12 + 1:02d}"
            for x in (first, *others)
            if len(x)
        ]
        raise ValueError(
            f"The inputs do not share their coordinates: their months are {' and '.join(spans)}. "
            "Select the same months of each, as in array.sel(time=slice('1981-01', '2020-12')), "
            "with NaN for any that is absent."
        )
    moved = {
        id(array): array.isel(time=months.get_indexer(first)).assign_coords(
            time=timed[0]["time"].variable
        )
        for array, months in zip(timed[1:], others, strict=True)
    }
    return [moved.get(id(array), array) for array in arrays]


def on_the_same_places(
    first: xr.DataArray, *others: xr.DataArray, years: str = "year"
) -> list[xr.DataArray]:
    """Give each array the places of those before it, wherever it has places too."""
    paired = [first]
    for array in others:
        for earlier in paired:
            array = at_places_of(array, earlier, years=years)
        paired.append(array)
    return paired


def align_exactly(*arrays: xr.DataArray, years: str = "year") -> tuple[xr.DataArray, ...]:
    """Broadcast arrays together, refusing dates and places that differ rather than dropping them.

    Monthly series match by their months, yearly ones by their labels along the dimension `years`,
    and places as in `at_places_of`.
    """
    paired = on_the_same_places(*_on_the_same_months(arrays), years=years)
    for dim in dict.fromkeys(["year", years]):
        if all(dim in array.indexes for array in paired):
            labels = paired[0].indexes[dim]
            if labels.is_unique and all(sorted(x.indexes[dim]) == sorted(labels) for x in paired):
                paired = [array.reindex({dim: labels}, copy=False) for array in paired]
    try:
        return xr.broadcast(*xr.align(*paired, join="exact"))
    except ValueError as error:
        raise ValueError(
            "The inputs do not share their coordinates. Put them on the same times and places "
            f"first, for example with xarray.align. ({error})"
        ) from error


def _months_of(array: xr.DataArray, dim: str) -> pd.Index | None:
    """The calendar month of each yearly value, if the array still has their dates."""
    dated = dim != "time" and "time" in array.coords and array["time"].dims == (dim,)
    if not dated or array["time"].dtype.kind in "iuf" or dim not in array.indexes:
        return None
    return pd.Index(dates_of(xr.DataArray(array["time"].values, dims="time")).month)


def for_the_next_target(
    target: xr.DataArray, predictors: Sequence[xr.DataArray], dim: str, *, ahead: bool
) -> list[xr.DataArray]:
    """The target, and then each predictor under the year of the first target at or after it.

    So a December predicts the next January. Values that have only a year are left as they are.
    A dated predictor keeps only the target's years, unless it is to look `ahead` of them.
    """
    month, relabelled = _months_of(target, dim), [target]
    for predictor in predictors:
        own = _months_of(predictor, dim)
        if month is not None and month.nunique() == 1 and own is not None:
            years = predictor[dim].values + np.where(own > month[0], 1, 0)
            if len(set(years)) < years.size:
                raise ValueError(
                    "Two values of a predictor fall before the same target. Select one month, as "
                    "in x[x.index.month == 12]."
                )
            predictor = predictor.assign_coords({dim: years})
            if not ahead:
                predictor = predictor.drop_vars("time").reindex({dim: target[dim].values})
        relabelled.append(predictor)
    return [
        each if _months_of(each, dim) is None else each.drop_vars("time") for each in relabelled
    ]
