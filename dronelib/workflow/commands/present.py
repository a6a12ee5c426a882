"""What is unknown at the end of a record, and why. A gap must not hide the present."""

from typing import Any

import numpy as np
import xarray as xr

from dronelib.data.readers.reading import MOST_MISSING_DAYS
from dronelib.methods.core.months import month_name

LACKING = "days_lacking"
"""The coordinate with the number of days that each month of a daily record lacks."""
MOST_TOLD = 3


def up_to_the_present(rain: xr.DataArray) -> xr.DataArray:
    """Drop the last months if no place has even a day of them, as in a form that is not filled."""
    begun = rain.notnull()
    if LACKING in rain.coords:
        begun |= rain[LACKING] < rain["time"].dt.days_in_month
    months = np.flatnonzero(begun.any([dim for dim in rain.dims if dim != "time"]))
    return rain.isel(time=slice(months[-1] + 1)) if months.size else rain


def why_unknown(months: xr.DataArray, last: Any) -> str:
    """A sentence on each of these months of one series that has no total; nothing if all have.

    `last` is the record's last month, which may simply not be over.
    """
    reasons = []
    unknown = months[months.isnull().values]
    for month, date in zip(unknown, unknown.indexes["time"], strict=True):
        name, length = month_name(date), int(month["time"].dt.days_in_month)
        days = int(month[LACKING]) if LACKING in month.coords else length
        if days == length:
            reasons.append(f"The file has no rain for {name}.")
        elif name == month_name(last):
            reasons.append(f"{name} still lacks {days} day(s).")
        elif days > MOST_MISSING_DAYS:
            reasons.append(f"{name} lacks {days} days, which is too many to fill.")
        else:
            reasons.append(
                f"{name} lacks {days} day(s); --max-missing-days {days} would accept it."
            )
    if len(reasons) > MOST_TOLD:
        reasons[:-MOST_TOLD] = [f"{len(reasons)} months are unknown; these are the last."]
    return " ".join(reasons)
