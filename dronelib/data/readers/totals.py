"""From days to months, and what is said of the months that lack some."""

import numpy as np
import xarray as xr

from dronelib.data.readers.reading import MOST_MISSING_DAYS, Reading, option
from dronelib.methods.core.arrays import between_first_and_last
from dronelib.methods.core.months import month_name

IF_DRY = f"If dry days are left out, give {option('absent', 'dry')}"
SPANNED = "spanned"
"""Under absent="dry", the coordinate that marks a site's days from its first line to its last."""
MANY_WET_DAYS = 30
"""A site that has so many days, and no dry one among them, lists only its wet days."""


def _axis(time: xr.DataArray, start: str, periods: int, step: str) -> xr.CFTimeIndex:
    calendar, cftime = time.dt.calendar, time.dtype == object
    return xr.date_range(start, periods=periods, freq=step, calendar=calendar, use_cftime=cftime)


def every_month(values: xr.DataArray) -> xr.DataArray:
    """Stamp monthly values on each month's first day, with every month present."""
    time = values["time"].dt
    month = time.year.values * 12 + time.month.values
    if (np.diff(month) == 0).any():
        raise ValueError(
            f"{str(values['time'].values[np.diff(month).argmin()])[:7]} occurs twice. Remove "
            "one of the two."
        )
    start = f"{month_name(values.indexes['time'][0])}-01"
    axis = _axis(values["time"], start, int(np.ptp(month)) + 1, "MS")
    values = values.assign_coords(time=axis[month - month[0]])
    return values if len(axis) == len(month) else values.reindex(time=axis)


def with_absent_days_dry(values: xr.DataArray) -> xr.DataArray:
    """Give no rain to the days that no file holds, between each site's first day and its last.

    Each table has filled its own absent lines, since it must before it sums hours to days.
    """
    days = values.indexes["time"].floor("D")
    axis = _axis(values["time"], days[0].strftime("%Y-%m-%d"), (days[-1] - days[0]).days + 1, "D")
    values = values.assign_coords(time=days)
    held = values.coords.get(SPANNED, values["time"].notnull()).reset_coords(drop=True)
    held = held.reindex(time=axis, fill_value=False)
    kept = held | ~between_first_and_last(held.values)
    return values.drop_vars(SPANNED, errors="ignore").reindex(time=axis).where(kept, 0)


def _check_lost_sites(values: xr.DataArray, usable: xr.DataArray, reading: Reading) -> None:
    """Speak of the sites that have days but no month, and ask if they list no dry day."""
    if not usable.any():
        raise ValueError(
            f"it is daily, but no month has all its days. {IF_DRY}; if a few are missing, allow "
            f"that, as in {option('max_missing_days', 3)}."
        )
    if "site" not in values.dims or values.ndim > 2 or reading.absent == "dry":
        return
    lost = ~usable.any("time") & values.notnull().any("time")
    only_wet = lost & (values.count("time") >= MANY_WET_DAYS) & (values != 0).all("time")
    if only_wet.any() and reading.kind == "rain" and reading.absent is None:
        raise ValueError(
            f"the sites {values['site'][only_wet].values.tolist()[:10]} list no dry day, and so "
            f"have no whole month. {IF_DRY}; if those days are unknown, "
            f"{option('absent', 'missing')}."
        )
    if lost.any():
        reading.note(
            f"{int(lost.sum())} site(s) have no month left: "
            f"{values['site'][lost].values.tolist()[:10]}. {IF_DRY}."
        )


def _cure(lacking: np.ndarray) -> str:
    """The option that would accept at least half of the months that lack so many days."""
    days = int(np.quantile(lacking, 0.5, method="lower")) if lacking.size else 0
    if not 0 < days <= MOST_MISSING_DAYS:
        return ""
    return f" {option('max_missing_days', days)} would accept {(lacking <= days).sum()} of them."


def of_days(values: xr.DataArray, reading: Reading) -> xr.DataArray:
    """The total of each month, or its mean if the variable is no flow of water."""
    reading.applied.add("max_missing_days")
    known, total = values.notnull().resample(time="MS").sum(), values.resample(time="MS").sum()
    days = total["time"].dt.days_in_month
    known = known.fillna(0)
    lacking = (days - known).transpose(*known.dims)
    usable = (lacking <= reading.max_missing_days) & (known > 0)
    lost, cure = "Months", " --max-missing-days allows more."
    if values.chunks is None:
        _check_lost_sites(values, usable, reading)
        incomplete = lacking.values[((known > 0) & ~usable).values]
        lost, cure = f"{incomplete.size} month(s)", _cure(incomplete)
    lack = f"over {reading.max_missing_days} days" if reading.max_missing_days else "a day"
    reading.note(
        f"Days were {'summed' if reading.summed else 'averaged'} to months. {lost} that lack "
        f"{lack} count as missing.{cure}"
    )
    if reading.max_missing_days:
        reading.note("In the others, a missing day counts as the mean of its month's known days.")
    known_days = known.where(usable)
    months = total * (days / known_days) if reading.summed else total / known_days
    if reading.count_days:
        months = months.assign_coords(days_lacking=lacking)
    return months
