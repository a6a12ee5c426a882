"""The Multivariate Standardized Drought Index, naive or standardized through Kendall's function."""

from collections.abc import Callable
from itertools import combinations

import numpy as np
import xarray as xr
from numba import njit
from scipy import special

from dronelib.methods import kendall as kendall_functions
from dronelib.methods.arrays import (
    MIN_YEARS,
    Array,
    align_exactly,
    along,
    labelled,
    require_choice,
    require_count,
    require_dims,
)
from dronelib.methods.copula_kernel import kendall_tau
from dronelib.methods.indices import report_unfit
from dronelib.methods.months import Calendar
from dronelib.methods.ranks import count, gringorten, ranks, settle
from dronelib.methods.standardiser import normal_score, varies


@njit(cache=True, nogil=True)
def _dominated(samples: Array) -> Array:
    """For (variable, sample, year): the years that are at or below each year in every variable."""
    variables, size, n = samples.shape
    counts = np.zeros((size, n))
    below = np.empty(n, np.bool_)
    for k in range(size):
        for i in range(n):
            below[:] = True
            for variable in range(variables):
                row = samples[variable, k]
                for j in range(n):
                    below[j] &= row[j] <= row[i]
            counts[k, i] = below.sum()
    return counts


def _empirical(samples: Array, kendall: bool) -> Array:
    counts = _dominated(settle(samples))
    counts[counts == 0] = np.nan  # a known year counts at least itself
    if kendall:
        counts = np.where(np.isnan(counts), np.nan, _dominated(counts[None]))
    return gringorten(counts, count(samples[0]))


def _parametric(samples: Array, kendall: bool, family: str) -> Array:
    tau = np.mean([kendall_tau(a, b) for a, b in combinations(samples, 2)], axis=0)
    theta = kendall_functions.theta_from_tau(family, tau)[:, None]
    joint = kendall_functions.archimedean_cdf(
        gringorten(ranks(samples), count(samples)), family, theta
    )
    return kendall_functions.archimedean(joint, family, theta, len(samples)) if kendall else joint


def msdi(
    *variables: xr.DataArray, scale: int = 1, kendall: bool = True, copula: str = "empirical"
) -> xr.DataArray:
    r"""Multivariate Standardized Drought Index (De Michele et al. 2026, equation 11).

    .. math:: S = \Phi^{-1}\big(K(F(x_1, \dots, x_d))\big)

    F and its Kendall function K are estimated for each calendar month and place.

    Parameters
    ----------
    *variables
        Two or more monthly series, such as rain and soil water, where low means dry.
    scale
        Months to accumulate.
    kendall
        False leaves K out. That is the index of Hao and AghaKouchak (2013), which is not
        standard normal and reads too dry.
    copula
        "empirical": F counts the years at or below this one in every variable, and K the years
        whose count is at or below this one's; both as Gringorten positions. So tied years share
        the highest of their ranks, whatever their order. Or "clayton", "gumbel", "frank" or
        "joe", on mean ranks, with θ from the mean Kendall's τ of the pairs.

    Returns
    -------
    The index. It is NaN where any variable is unknown and, with one warning, in calendar months
    that are too short or in which no variable varies.

    Examples
    --------
    >>> time = xr.date_range("1921-01", periods=1200, freq="MS")
    >>> a, b = (xr.DataArray(x, {"time": time}) for x in np.random.default_rng(1).random((2, 1200)))
    >>> [round(float((msdi(a, b, kendall=k) < -1).mean()), 2) for k in (False, True)]
    [0.45, 0.14]
    """
    if len(variables) < 2:
        raise ValueError("msdi needs two or more variables. For rain alone, use spi.")
    require_count("scale", scale)
    require_choice("copula", copula, ["empirical", *kendall_functions.ARCHIMEDEAN])
    for variable in variables:
        require_dims(variable, "time")
    variables = align_exactly(*variables)
    calendar = Calendar(variables[0])

    def samples_of(*series: Array) -> Array:
        totals = np.stack([calendar.totals(x, scale).swapaxes(-1, -2) for x in series])
        return np.where(np.isfinite(totals).all(axis=0), totals, np.nan)

    def index(*series: Array) -> Array:
        samples = samples_of(*series)
        usable = ((count(samples[0]) >= MIN_YEARS) & varies(samples).any(axis=0))[..., 0]
        result = np.full(samples.shape[1:], np.nan)
        if usable.any():
            chosen = np.ascontiguousarray(samples[:, usable])
            result[usable] = normal_score(
                _empirical(chosen, kendall)
                if copula == "empirical"
                else _parametric(chosen, kendall, copula)
            )
        return calendar.unfold(result.swapaxes(-1, -2))

    takes = [["time"]] * len(variables)
    result = along(index, *variables, takes=takes, gives={"time": calendar.slots.size})
    if (
        result.chunks is None
        and (unfit := np.isnan(calendar.fold(result.values)).all(axis=-2)).any()
    ):
        series = (x.transpose(*result.dims).values for x in variables)
        report_unfit(unfit, int(count(samples_of(*series)).max()))
    return labelled(
        result,
        variables[0],
        "msdi",
        long_name=f"{scale}-month Multivariate Standardized Drought Index",
        units="1",
        scale=scale,
        kendall=int(kendall),
        copula=copula,
    )


def restandardize(
    naive: xr.DataArray, kendall: Callable[[Array], Array] | None = None
) -> xr.DataArray:
    """Turn an existing naive index into Φ⁻¹(K(Φ(naive))) (De Michele et al. 2026, equation 13).

    `kendall` is K. Without it, K is estimated from the index itself for each calendar month,
    which gives what `msdi` would have given.
    """
    if kendall is None:
        result = msdi(naive, naive, kendall=False)  # with one variable, F is the empirical K
    else:
        result = xr.apply_ufunc(lambda s: normal_score(kendall(special.ndtr(s))), naive)
    return labelled(result, naive, "msdi", **{**naive.attrs, "kendall": 1})
