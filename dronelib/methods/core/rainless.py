"""Months without rain: amounts too small to measure, and the classes of drought they rule out."""

import warnings

import numpy as np
import xarray as xr

from dronelib.methods.core.arrays import MIN_YEARS, Array
from dronelib.methods.core.months import Calendar
from dronelib.methods.core.units import unit_of, water

TRACE_MM = 0.05
"""Half of the 0.1 mm that a gauge can read."""
TRACE_SHARE = 1e-3


def trace_of(precip: xr.DataArray, trace: float | None = None) -> xr.DataArray:
    """The amount in one step below which rain counts as none; `trace`, if that is given.

    It is 0.05 mm where the unit is stated. Rain in an unknown unit may be in metres, so its trace
    is at most a thousandth of the series' mean.
    """
    if trace is not None and not trace >= 0:
        raise ValueError(f"trace={trace!r} must be an amount of zero or more.")
    if trace is not None:
        return xr.DataArray(float(trace))
    if (unit := water(unit_of(precip))) and not unit.per_day:
        return xr.DataArray(TRACE_MM / unit.millimetres)
    mean = abs(precip).sum("time") / precip.count("time").clip(min=1)
    return (TRACE_SHARE * mean).clip(max=TRACE_MM).drop_attrs()


def without_traces(values: Array, trace: Array) -> Array:
    """Set the positive amounts below the trace to zero."""
    return np.where((values > 0) & (values < trace), 0, values)


def measurable_rain(precip: xr.DataArray, share: float = 1.0) -> xr.DataArray:
    """Rain with its traces set to zero. Steps shorter than a month take a `share` of the trace."""
    return precip.where(~(precip < share * trace_of(precip)), 0)


TIED_SHARE, FEWEST_TIED = 0.1, 3
"""A lowest value that so many years share is a floor, such as that of a rainless month."""


def out_of_reach(samples: Array, threshold: Array | float) -> Array:
    """For samples along the last axis: whether a floor of ties lies at or above the threshold."""
    lowest = np.fmin.reduce(samples, axis=-1, keepdims=True)
    found = (lowest >= threshold)[..., 0].copy()
    suspects = samples[found]
    tied, known = (suspects == lowest[found]).sum(axis=-1), np.isfinite(suspects).sum(axis=-1)
    many = tied >= np.maximum(FEWEST_TIED, TIED_SHARE * known)
    found[found.copy()] = many & (tied < known) & (known >= MIN_YEARS)
    return found


def months_out_of_reach(index: xr.DataArray, threshold: Array | float) -> Array:
    """`out_of_reach` over (..., calendar month), for a monthly index; any other is one sample."""
    series = index.transpose(..., "time", missing_dims="ignore")
    try:
        month = Calendar(series).slots % 12
    except ValueError:
        return out_of_reach(series.values, threshold)[..., None]
    values = np.moveaxis(series.values, -1, 0)
    samples = (np.moveaxis(values[month == each], 0, -1) for each in np.unique(month))
    return np.stack([out_of_reach(sample, threshold) for sample in samples], axis=-1)


def warn_if_meaningless(unreachable: Array, threshold: Array | float) -> None:
    """Say how many series can never pass a threshold. `unreachable` is over (..., sample)."""
    if count := int(unreachable.any(axis=-1).sum()):
        level = f"{np.min(threshold):g}"
        warnings.warn(
            f"In {count} series, so many years share the lowest value, as rainless ones do, that "
            f"it is not below {level}, in some or all calendar months. That class of drought is "
            "meaningless there: it can never be reached. Take a longer scale, or a wetter season.",
            stacklevel=4,
        )
