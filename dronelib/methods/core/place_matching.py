"""Matching the places of two arrays by their names or their positions, and never by their order."""

import re
import warnings
from collections.abc import Hashable
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from dronelib.methods.core.arrays import Array

AXIS_NAMES = {
    "lat": r"lat|latitude|lats|nav_lat",
    "lon": r"lon|long|longitude|lons|nav_lon",
    "site": r"site|sites|station|stations|station_id|gauge|location",
}
"""The usual names of each axis of places."""
OTHER_AXES = r"x|y|rlat|rlon|cell|point|region|basin|catchment|division"
LABELS = r"(site|station|gauge)_?(name|id|code)|name"
VARIABLES = (
    r"rain(fall)?|prec(ip\w*)?|prcp|pre?|tp|pp|chuva|lluvia|pet|et[op0]?|evap\w*|potential|soil|"
    r"moisture|water|sm|swvl\d?|temp\w*|t(mean|avg|as)|flow|runoff|discharge|value|total|mm"
)
"""Words that say what a series holds, and not where it is."""
SAME_DEGREES = 0.0101
"""Two positions are the same within this, which allows for rounding to two decimals."""
FAR_DEGREES = 3
"""A site of the same name may lie this far off, as the nearest cell of a coarse grid does."""
STEPS = ("time", "year")
"""The dimensions that never hold places."""


def _axis(name: Hashable, array: xr.DataArray) -> str | None:
    """Which of AXIS_NAMES a dimension or a coordinate is, by its name or its standard name."""
    standard = array[name].attrs.get("standard_name", "") if name in array.coords else ""
    for axis, names in AXIS_NAMES.items():
        if re.fullmatch(names, str(name), re.I) or re.fullmatch(names, str(standard)):
            return axis
    return None


def _named(array: xr.DataArray, axis: str) -> Hashable | None:
    return next((name for name in (*array.dims, *array.coords) if _axis(name, array) == axis), None)


def _is_spatial(dim: Hashable, array: xr.DataArray) -> bool:
    latitude = _named(array, "lat")
    placed = latitude in array.coords and dim in array[latitude].dims
    return bool(placed or _axis(dim, array) or re.fullmatch(OTHER_AXES, str(dim), re.I))


def _with_names_of(array: xr.DataArray, like: xr.DataArray, steps: tuple[str, ...]) -> xr.DataArray:
    """Call each axis as `like` does."""
    for axis in AXIS_NAMES:
        own, wanted = _named(array, axis), _named(like, axis)
        if own and wanted and wanted not in (*array.dims, *array.coords):
            array = array.rename({own: wanted})
    own_dims, wanted_dims = (
        [dim for dim in one.dims if dim not in (*other.dims, *other.coords, *steps)]
        for one, other in [(array, like), (like, array)]
    )
    if len(own_dims) == len(wanted_dims) == 1:  # such as `basin` and `catchment`
        names = set(_names(array, own_dims[0]))
        if names and names == set(_names(like, wanted_dims[0])):
            array = array.rename({own_dims[0]: wanted_dims[0]})
    return array


def names_stations(name: Hashable, variable: xr.DataArray | xr.Variable) -> bool:
    """Whether a variable holds the stations' names, by CF's mark or by its own name."""
    return variable.attrs.get("cf_role") == "timeseries_id" or bool(re.fullmatch(LABELS, str(name)))


def text_of(label: Any) -> str:
    """A label as text, however a file stores it."""
    return (label.decode(errors="replace") if isinstance(label, bytes) else str(label)).strip()


def _names(array: xr.DataArray, dim: Hashable) -> list[str]:
    """The labels along a dimension: a station's name if it has one, else the index, else none."""
    labelled = [
        name for name, x in array.coords.items() if x.dims == (dim,) and names_stations(name, x)
    ]
    if dim in array.indexes and (array[dim].dtype.kind not in "iu" or not labelled):
        return list(map(text_of, array.indexes[dim]))
    return list(map(text_of, array[labelled[0]].values)) if labelled else []


def _positions(array: xr.DataArray, *dims: Hashable) -> Array | None:
    """Over (place, 2), the longitudes and latitudes that lie along just these dimensions."""
    names = [_named(array, axis) for axis in ("lon", "lat")]
    if not all(name in array.coords and set(array[name].dims) == set(dims) for name in names):
        return None
    found = np.column_stack([array[name].transpose(*dims).values.ravel() for name in names])
    return found.astype(float) if np.isfinite(found).all() else None


def _apart(a: Array, b: Array) -> Array:
    """The greater of the differences in longitude and in latitude, in degrees."""
    return np.abs((a - b + 180) % 360 - 180).max(axis=-1)


def _nearest(own: Array, wanted: Array, within: float, period: float | None) -> Array:
    """For each wanted point, the number of the one own point that is there; else -1."""
    from scipy.spatial import KDTree  # slow to import, and seldom needed

    if period:
        own, wanted = (x % period % period for x in (own, wanted))  # -1e-20 % 360 is 360
    distance, found = KDTree(own, boxsize=period).query(wanted, 2, p=np.inf)
    alone = distance[:, 1] > 2 * distance[:, 0]
    return np.where((distance[:, 0] <= within) & alone, found[:, 0], -1)


def _along_an_axis(array: xr.DataArray, like: xr.DataArray, dim: Hashable) -> Array:
    """Match coordinates that are numbers, whatever their precision and range of longitudes."""
    own, wanted = (each[dim].values.astype(float)[:, None] for each in (array, like))
    step = np.diff(np.unique(own)).min(initial=np.inf)
    if not _axis(dim, like):
        return _nearest(own, wanted, min(step / 100, 1e-6 * np.abs(own).max()), None)
    return _nearest(own, wanted, min(step / 4, SAME_DEGREES), 360)


def _not_the_same(detail: str, *, sure: bool = True) -> None:
    """Refuse two sets of places; or only warn, where a user may well mean to pair them."""
    text = (
        f"The inputs do not share their coordinates: {detail}. Select the same places of each, "
        "or put them on one grid. If they are the same places, label them alike."
    )
    if sure:
        raise ValueError(text)
    warnings.warn(text, stacklevel=6)


def _place_in(name: str) -> set[str]:
    """The words of a series' name that may say where it is."""
    words = re.findall(r"[^\W_]+", name.casefold())
    return {word for word in words if not re.fullmatch(VARIABLES, word)}


def _may_be_one_place(a: str, b: str) -> bool:
    """Two columns of one station are often headed by their variables, such as rain and pet."""
    first, second = _place_in(a), _place_in(b)
    return first == second or not first or not second


def _by_name(own: list[str], wanted: list[str]) -> Array | None:
    """The number of each wanted name among the own ones, or -1. None if names cannot tell."""
    if own and own == wanted:
        return np.arange(len(own))
    if own and wanted and len(set(own)) == len(own):
        return pd.Index(own).get_indexer(pd.Index(wanted))
    return None


def _in_order(array: xr.DataArray, like: xr.DataArray, dim: Hashable) -> Array:
    """The first place with the first, and so on; no match at all if their numbers differ."""
    return np.arange(like.sizes[dim] if like.sizes[dim] == array.sizes[dim] else 0)


def _with_positions(
    array: xr.DataArray, like: xr.DataArray, dim: Hashable, here: Array, there: Array, sure: bool
) -> Array:
    """Match sites that both have positions. Names lead, unless they are only row numbers."""
    own, wanted = _names(array, dim), _names(like, dim)
    by_name, expected, all_named = _by_name(own, wanted), _in_order(array, like, dim), False
    if by_name is not None and (by_name >= 0).all():
        expected, all_named = by_name, True
    distance = _apart(here[expected], there).max() if expected.size else np.inf
    if distance <= 1e-4:  # the usual case, which needs no search
        return expected

    by_position = _nearest(here, there, SAME_DEGREES, 360)
    row_numbers = any(x == list(map(str, range(len(x)))) for x in (own, wanted))
    if (by_position >= 0).all():
        if all_named and not row_numbers and (by_position != expected).any():
            _not_the_same(f"along {dim!r}, their names and their positions contradict each other")
        return by_position

    # Some site has none at its position, but it may be the same one on a coarser grid.
    names_differ = own and wanted and not all_named
    if names_differ or not expected.size:
        return by_position
    if distance > (SAME_DEGREES if row_numbers else FAR_DEGREES):
        _not_the_same(f"along {dim!r}, their places lie {distance:.3g}° apart", sure=sure)
    return expected


def _among_sites(array: xr.DataArray, like: xr.DataArray, dim: Hashable, sure: bool) -> Array:
    """Match sites by what both arrays know of them: positions, else names, else their order."""
    here, there = _positions(array, dim), _positions(like, dim)
    if here is not None and there is not None:
        return _with_positions(array, like, dim, here, there, sure)

    own, wanted, in_order = _names(array, dim), _names(like, dim), _in_order(array, like, dim)
    if (by_name := _by_name(own, wanted)) is not None:
        one_station = len(own) == len(wanted) == 1 and _may_be_one_place(*own, *wanted)
        return in_order if one_station else by_name
    if own and wanted:
        _not_the_same(f"a label occurs twice along {dim!r}, so they cannot be matched")
    if in_order.size > 1 and (own or wanted or here is not None or there is not None):
        detail = f"only one says which place is which along {dim!r}, so they are taken in order"
        _not_the_same(detail, sure=False)
    return in_order


def _matches(array: xr.DataArray, like: xr.DataArray, dim: Hashable, sure: bool) -> Array:
    """For each place of `like` along a dimension, its number in `array`; else -1."""
    indexed = dim in array.indexes and dim in like.indexes
    kinds = {array[dim].dtype.kind, like[dim].dtype.kind}
    numeric = kinds <= set("fiu") and (_axis(dim, like) in ("lat", "lon") or "f" in kinds)
    if not (indexed and numeric) or _positions(like, dim) is not None:
        return _among_sites(array, like, dim, sure)
    if array.indexes[dim].equals(like.indexes[dim]):
        return np.arange(like.sizes[dim])
    return _along_an_axis(array, like, dim)


def _other_names(array: xr.DataArray, like: xr.DataArray) -> str:
    """Words for the names of two single sites, if they cannot be of one place."""
    site = _named(like, "site")
    if not all(site in each.coords and each[site].ndim == 0 for each in (array, like)):
        return ""
    own, wanted = (text_of(each[site].item()) for each in (array, like))
    return (
        "" if _may_be_one_place(own, wanted) else f"one is of {own!r}, and the other of {wanted!r}"
    )


def _check_single(array: xr.DataArray, like: xr.DataArray, sure: bool) -> None:
    """Compare what two arrays say of their places beside their dimensions."""
    latitude = _named(like, "lat")
    dims = like[latitude].dims if latitude in like.coords else ()
    here, there = _positions(array, *dims), _positions(like, *dims)
    if len(dims) != 1 and here is not None and there is not None:
        if (distance := _apart(here, there).max()) > SAME_DEGREES:
            # A gauge's fit may well be meant for the nearest cell of a model.
            elsewhere = distance > FAR_DEGREES or bool(_other_names(array, like))
            detail = f"their places lie {distance:.3g}° apart"
            _not_the_same(detail, sure=bool(dims) or (sure and elsewhere))
    elif detail := _other_names(array, like):
        _not_the_same(detail, sure=sure)


def at_places_of(
    array: xr.DataArray,
    like: xr.DataArray,
    *,
    covering: bool = False,
    lenient: bool = False,
    years: str = "year",
) -> xr.DataArray:
    """`array` at the places of `like`, in their order and under their labels.

    With `covering`, the array is something fitted or set for places. It may then have more of them
    than `like`, and any doubt is refused unless we are `lenient`. Otherwise one series may serve
    beside another place's, as a predictor does, with a warning. `years` names the dimension of a
    yearly series.
    """
    steps, refuse_doubt = (*STEPS, years), covering and not lenient
    array = _with_names_of(array, like, steps)
    if covering:
        chosen = [dim for dim in array.dims if dim in like.coords and like[dim].ndim == 0]
        chosen = [dim for dim in chosen if dim not in steps and _is_spatial(dim, array)]
        if chosen:
            return at_places_of(array, like.expand_dims(chosen), covering=True).squeeze(chosen)
        single = [name for name in array.coords if name in like.dims and array[name].ndim == 0]
        array = array.expand_dims([name for name in single if _is_spatial(name, like)])
    only_here, only_there = (
        [dim for dim in one.dims if dim not in other.dims and _is_spatial(dim, one)]
        for one, other in [(array, like), (like, array)]
    )
    if only_here and only_there:
        _not_the_same(f"one has its places along {only_here}, and the other along {only_there}")
    shared = [dim for dim in like.dims if dim in array.dims and dim not in steps]
    for dim in shared:
        found = _matches(array, like, dim, refuse_doubt)
        if found.size != like.sizes[dim] or (not covering and found.size != array.sizes[dim]):
            _not_the_same(f"they have {array.sizes[dim]} and {like.sizes[dim]} along {dim!r}")
        if (found < 0).any():
            label = (_names(like, dim) or range(1, found.size + 1))[int(found.argmin())]
            _not_the_same(f"along {dim!r}, one lacks the place {label!r}")
        if not np.array_equal(found, np.arange(array.sizes[dim])):
            array = array.isel({dim: found})
        labels = {name: x.variable for name, x in like.coords.items() if x.dims == (dim,)}
        if not isinstance(like.indexes.get(dim), pd.MultiIndex):
            array = array.assign_coords(labels)
    _check_single(array, like, refuse_doubt)
    return array
