"""Monthly series placed by date, so that an absent or unsorted month never shifts the rest."""

from collections.abc import Sequence

import numpy as np
import xarray as xr

from dronelib.methods.arrays import (
    MIN_YEARS,
    Array,
    Labelled,
    along,
    dates_of,
    labelled,
    require_count,
    require_dims,
)


class Calendar:
    """The position of each time stamp in a table of whole years by twelve months."""

    def __init__(self, values: xr.DataArray) -> None:
        require_dims(values, "time")
        if values.sizes["time"] == 0:
            raise ValueError("The series is empty. Check the period that you selected.")
        dates = dates_of(values["time"])
        year, month = np.asarray(dates.year, int), np.asarray(dates.month, int)
        self.years: Array = np.arange(year.min(), year.max() + 1)
        self.slots: Array = (year - year.min()) * 12 + month - 1
        repeated = np.bincount(self.slots)[self.slots] > 1
        if repeated.any():
            first = repeated.argmax()
            raise ValueError(
                f"{year[first]}-{month[first]:02d} occurs more than once, but one value a month "
                "is needed. Sum daily values to months, or remove the duplicate."
            )

    def calibration(self, period: Sequence[int] | None) -> Array:
        """Mark the `years` from the first to the last of a period, refusing too few."""
        first, last = period or (self.years[0], self.years[-1])
        chosen = (self.years >= first) & (self.years <= last)
        if chosen.sum() < MIN_YEARS:
            raise ValueError(
                f"The calibration period {first}–{last} holds {chosen.sum()} year(s) of this "
                f"record ({self.years[0]}–{self.years[-1]}); at least {MIN_YEARS} years are "
                "needed. Give a longer record or another calibration period."
            )
        return chosen

    def fold(self, values: Array) -> Array:
        """Turn (..., time) into (..., year, month), with NaN where there is no stamp."""
        table = np.full((*values.shape[:-1], self.years.size * 12), np.nan)
        table[..., self.slots] = values
        return table.reshape(*values.shape[:-1], self.years.size, 12)

    def unfold(self, table: Array) -> Array:
        """Turn (..., year, month) back into (..., time)."""
        return table.reshape(*table.shape[:-2], self.years.size * 12)[..., self.slots]

    def totals(self, values: Array, scale: int) -> Array:
        """Sum the `scale` months ending at each month, as (..., year, month)."""
        table = self.fold(values)
        series = table.reshape(*values.shape[:-1], self.years.size * 12)
        total = np.full_like(series, np.nan)
        windows = series.shape[-1] - scale + 1
        if windows > 0:
            # Terms are only added: differences of a running sum leave dry windows near ±1e-13.
            total[..., scale - 1 :] = series[..., :windows]
            for lag in range(1, scale):
                total[..., scale - 1 :] += series[..., lag : lag + windows]
        return total.reshape(table.shape)


def accumulate(values: xr.DataArray, scale: int) -> xr.DataArray:
    """Sum the `scale` months that end at each month; NaN unless all of them are known."""
    require_count("scale", scale)
    calendar = Calendar(values)
    total = along(
        lambda x: calendar.unfold(calendar.totals(x, scale)),
        values,
        takes=[["time"]],
        gives={"time": values.sizes["time"]},
    )
    return labelled(total, values, "total", **{**values.attrs, "scale": scale})


def by_year(values: xr.DataArray, month: int, *, lag: int = 0) -> xr.DataArray:
    """Take, for each year, the value `lag` months before `month`; `time` becomes `year`.

    A negative lag looks ahead. Either may cross into a neighbouring year.
    """
    if month not in range(1, 13):
        raise ValueError(f"A month is a number from 1 to 12, not {month!r}.")
    calendar = Calendar(values)
    years_away, column = divmod(month - 1 - lag, 12)
    picked = along(
        lambda x: calendar.fold(x)[..., column],
        values,
        takes=[["time"]],
        gives={"year": calendar.years.size},
    )
    picked = picked.assign_coords(year=calendar.years - years_away).reindex(year=calendar.years)
    return picked.transpose("year", ...)


def in_years(values: Labelled, period: Sequence[int] | None) -> Labelled:
    """Keep the years from the first to the last of a period; all of them for None."""
    if period is None:
        return values
    year = np.asarray(dates_of(values["time"]).year)
    kept = (year >= period[0]) & (year <= period[1])
    if not kept.any():
        raise ValueError(
            f"The period {period[0]}–{period[1]} lies outside the record, "
            f"{year.min()}–{year.max()}. Give other years."
        )
    return values.isel(time=kept)
