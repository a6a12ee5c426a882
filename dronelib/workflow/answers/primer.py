"""The primer's exercises."""

import numpy as np
import xarray as xr
from scipy import special

from dronelib.methods.indices.monthly import spi
from dronelib.workflow.exercises import checker


@checker("Take the distribution's cdf, and then stats.norm.ppf.")
def check_1() -> float:
    return special.ndtri(special.gammainc(4, 300 / 50))


@checker("For independent variables, C(u, v) is u times v.")
def check_2() -> float:
    both_dry = (2 * 0.05**-2 - 1) ** -0.5
    return both_dry / 0.05**2


@checker("Each place's distribution is fitted to its own rain. What share must then lie below -1?")
def check_3() -> str:
    return "c"


@checker('idxmin("time") gives the date of the lowest value.', within=0)
def check_4(rain: xr.DataArray) -> xr.DataArray:
    return rain["time"].dt.year[int(np.nanargmin(spi(rain, 12)))]
