"""The exercises of lesson 1."""

import xarray as xr
from scipy import optimize
from scipy.special import ndtr

from dronelib.methods.copulas.kendall_functions import kendall_archimedean, kendall_extreme_value
from dronelib.methods.core.arrays import Array
from dronelib.methods.indices.multivariate import msdi
from dronelib.workflow.exercises import checker


@checker("Multiply the three rows, and count how often that is below ndtr(-1).")
def check_1() -> Array:
    return kendall_archimedean(ndtr(-1), "gumbel", 1, dimension=3)  # θ = 1 is independence


@checker("You need K(t*)/t* = 1.25, and K(t)/t = 1 - (1 - τ) ln t.")
def check_2() -> float:
    return optimize.brentq(lambda tau: 0.8 * kendall_extreme_value(ndtr(-1), tau) - ndtr(-1), 0, 1)


@checker("The index with noise knows nothing of the soil. What could its share prove?")
def check_3() -> str:
    return "b"


@checker("Call msdi with kendall=False, and drop the months that are NaN.")
def check_4(rain: xr.DataArray, soil: xr.DataArray) -> xr.DataArray:
    naive = msdi(rain, soil, kendall=False)
    return (naive < -1).sum() / naive.count()
