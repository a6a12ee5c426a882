"""A season's rain, month by month, labelled by the year in which the season starts."""

import numpy as np
import xarray as xr

from dronelib.methods.months import by_year


def season_months(season: tuple[int, int]) -> list[int]:
    """The calendar months from the first to the last of a season, which may cross New Year."""
    if len(season) != 2 or not set(season) <= set(range(1, 13)) or season[0] == season[1]:
        raise ValueError(
            f"season={season!r} must be two different months from 1 to 12, the first and the "
            "last: (10, 3) is October to March."
        )
    first, last = season
    return [(first - 1 + i) % 12 + 1 for i in range((last - first) % 12 + 1)]


def season_label(year: int, season: tuple[int, int]) -> str:
    """Such as "2017/18", or "2017" for a season within one year."""
    return f"{year}/{(year + 1) % 100:02d}" if season[1] < season[0] else str(year)


def rain_so_far(precip: xr.DataArray, season: tuple[int, int]) -> xr.DataArray:
    """Cumulative rain over (..., year, months_known); NaN from the first unknown month on."""
    length = len(season_months(season))
    months = xr.concat([by_year(precip, season[0], lag=-i) for i in range(length)], "months_known")
    so_far = months.cumsum("months_known", skipna=False).transpose(..., "year", "months_known")
    return so_far.assign_coords(months_known=np.arange(1, length + 1)).rename("rain_so_far")
