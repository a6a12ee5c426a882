"""Months and seasons placed by date, so that an absent or unsorted month never shifts the rest."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import xarray as xr

from dronelib.methods.core.arrays import (
    MIN_YEARS,
    Array,
    Labelled,
    apply_over_dims,
    dates_of,
    labelled,
    require_count,
    require_dims,
)

Period = Sequence[int | None] | None
"""A first and a last year. None leaves one end open, or both."""


def ends_of(period: Period, years: Array) -> tuple[int, int]:
    """The first and the last year of a period. An open end is that of the record's `years`."""
    given: list[Any] = list(period) if isinstance(period, Iterable) else [period]
    if period is None or not given:
        given = [None, None]
    if len(given) != 2 or not all(
        year is None or np.asarray(year).dtype.kind in "iuf" for year in given
    ):
        raise ValueError(
            f"A period is its first and last year, such as (1991, 2020), and not {period!r}. None "
            "leaves an end open."
        )
    first, last = given
    return years.min() if first is None else first, years.max() if last is None else last


def month_name(date: Any) -> str:
    """Such as "2020-10", for a date of any calendar."""
    return f"{date.year:04d}-{date.month:02d}"


def require_years(most: int) -> None:
    """Refuse a record in which even the fullest calendar month has too few totals to fit."""
    if most < MIN_YEARS:
        raise ValueError(
            f"No calendar month has more than {most} complete year(s) at this scale; at "
            f"least {MIN_YEARS} years are needed. Give a longer record, or a shorter scale."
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

    def calibration(self, period: Period) -> Array:
        """Mark the `years` from the first to the last of a period, refusing too few."""
        first, last = ends_of(period, self.years)
        chosen = (self.years >= first) & (self.years <= last)
        if chosen.sum() < MIN_YEARS:
            raise ValueError(
                f"The calibration period {first}–{last} holds {chosen.sum()} year(s) of this "
                f"record ({self.years[0]}–{self.years[-1]}); at least {MIN_YEARS} years are "
                "needed. Give a longer record or another calibration period."
            )
        return chosen

    def most_totals(self, scale: int, chosen: Array) -> int:
        """How many totals a calendar month can have in the `chosen` years, by the dates alone."""
        possible = np.isfinite(self.totals(np.zeros(self.slots.size), scale))
        return int(possible[chosen].sum(axis=0).max())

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
    """Sum the months that end at each month, as an index of that scale does.

    Parameters
    ----------
    values
        Monthly amounts over `time` and any other dimensions. Months may be absent or NaN.
    scale
        How many months to sum.

    Returns
    -------
    The totals, shaped like `values` and in their unit. A total is NaN unless all its months are
    known.
    """
    require_count("scale", scale)
    calendar = Calendar(values)
    total = apply_over_dims(
        lambda x: calendar.unfold(calendar.totals(x, scale)),
        values,
        takes=[["time"]],
        gives={"time": values.sizes["time"]},
    )
    return labelled(total, values, "total", **{**values.attrs, "scale": scale})


def by_year(values: xr.DataArray, month: int, *, lag: int = 0) -> xr.DataArray:
    """Take one month's value from each year.

    Parameters
    ----------
    values
        Monthly values over `time` and any other dimensions.
    month
        The calendar month, from 1 to 12.
    lag
        Take the value so many months earlier; a negative lag looks ahead. It keeps the year of
        `month`, even if it lies in a neighbouring one.

    Returns
    -------
    The values over `year` and the other dimensions; NaN where the record lacks that month.
    """
    if month not in range(1, 13):
        raise ValueError(f"A month is a number from 1 to 12, not {month!r}.")
    calendar = Calendar(values)
    years_away, column = divmod(month - 1 - lag, 12)
    picked = apply_over_dims(
        lambda x: calendar.fold(x)[..., column],
        values,
        takes=[["time"]],
        gives={"year": calendar.years.size},
    )
    picked = picked.assign_coords(year=calendar.years - years_away).reindex(year=calendar.years)
    return picked.transpose("year", ...)


def in_years(values: Labelled, period: Period) -> Labelled:
    """Keep the years of a period.

    Parameters
    ----------
    values
        A DataArray or a Dataset over `time`.
    period
        The first and the last year, both included. None leaves one end open, or both.

    Returns
    -------
    The same values at those times. A period outside the record is refused.
    """
    if period is None:
        return values
    year = np.asarray(dates_of(values["time"]).year)
    first, last = ends_of(period, year)
    kept = (year >= first) & (year <= last)
    if not kept.any():
        raise ValueError(
            f"The period {first}–{last} lies outside the record, "
            f"{year.min()}–{year.max()}. Give other years."
        )
    return values.isel(time=kept)


def season_months(season: tuple[int, int]) -> list[int]:
    """The calendar months of a `season`, which is its first and last: (11, 1) gives [11, 12, 1]."""
    if len(season) != 2 or not set(season) <= set(range(1, 13)) or season[0] == season[1]:
        raise ValueError(
            f"season={season!r} must be two different months from 1 to 12, the first and the "
            "last: (10, 3) is October to March."
        )
    first, last = season
    return [(first - 1 + i) % 12 + 1 for i in range((last - first) % 12 + 1)]


def season_label(year: int, season: tuple[int, int]) -> str:
    """Name the `season` (first month, last month) that starts in `year`: "2017/18", or "2017"."""
    return f"{year}/{(year + 1) % 100:02d}" if season[1] < season[0] else str(year)


def rain_so_far(precip: xr.DataArray, season: tuple[int, int]) -> xr.DataArray:
    """The running total of rain through each year's season.

    Parameters
    ----------
    precip
        Monthly rain in mm, over `time` and any other dimensions.
    season
        The first and the last month, such as (10, 3) for October to March.

    Returns
    -------
    Rain in mm over (..., year, months_known), where `year` is that in which the season starts. It
    is NaN from the season's first unknown month on.
    """
    length = len(season_months(season))
    months = xr.concat([by_year(precip, season[0], lag=-i) for i in range(length)], "months_known")
    so_far = months.cumsum("months_known", skipna=False).transpose(..., "year", "months_known")
    return so_far.assign_coords(months_known=np.arange(1, length + 1)).rename("rain_so_far")
