"""What every loader returns."""

from dataclasses import dataclass, field

import pandas as pd
import shapely
import xarray as xr


@dataclass(frozen=True)
class Records:
    """A data set, ready for a study. Water is in mm and temperature in °C."""

    name: str
    data: xr.Dataset
    notes: list[str] = field(default_factory=list)
    """What was screened out or assumed. Every notebook shows them."""
    shapes: dict[str, shapely.Geometry] = field(default_factory=dict)


def from_table(table: pd.DataFrame, step: str = "MS") -> xr.DataArray:
    """Turn a table of dates by sites into (time, site), with every month or day present."""
    table = table.sort_index().asfreq(step)
    coords = {"time": table.index.to_numpy(), "site": table.columns.to_numpy(str)}
    return xr.DataArray(table.to_numpy(float), coords, ("time", "site"))


def month_starts(year: object, month: object) -> pd.DatetimeIndex:
    """The first days of the months with these numbers."""
    return pd.DatetimeIndex(pd.to_datetime({"year": year, "month": month, "day": 1}))
