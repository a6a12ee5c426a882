"""The exercises of lesson 3."""

import xarray as xr

from dronelib.methods.indices.monthly import spi
from dronelib.methods.minima.return_periods import annual_return_period, annual_threshold
from dronelib.workflow.exercises import checker


@checker("First find the chance that all twelve months stay above -2.")
def check_1() -> float:
    return annual_return_period(-2, 1)


@checker("Find the old rule's return period, and ask which SPI-12 has the same.")
def check_2() -> float:
    return annual_threshold(annual_return_period(-1.5, 3), 12)


@checker("Count the simulated records with six such years or more. Their climate never changes.")
def check_3() -> str:
    return "b"


@checker('Take groupby("time.year").min(), and drop the years that are NaN.')
def check_4(rain: xr.DataArray) -> float:
    index, years = spi(rain, 3), rain["time"].dt.year.values
    return len(set(years[index < -1.5])) / len(set(years[index.notnull()]))
