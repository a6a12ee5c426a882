"""The Multivariate Standardized Drought Index, naive or standardized through Kendall's function."""

import warnings
from collections.abc import Callable
from itertools import combinations

import numpy as np
import xarray as xr
from scipy import special

from dronelib.methods.copulas.compiled_fit import kendall_tau
from dronelib.methods.copulas.kendall_functions import (
    ARCHIMEDEAN,
    archimedean_cdf,
    kendall_archimedean,
    theta_from_tau,
)
from dronelib.methods.core.alignment import align_exactly
from dronelib.methods.core.arrays import (
    MIN_YEARS,
    Array,
    apply_over_dims,
    labelled,
    require_choice,
    require_count,
)
from dronelib.methods.core.compiling import kernel
from dronelib.methods.core.months import Calendar, require_years
from dronelib.methods.core.pandas_tables import takes_pandas
from dronelib.methods.core.units import as_totals
from dronelib.methods.indices.monthly import describe_unfit
from dronelib.methods.indices.standardiser import normal_score, varies
from dronelib.methods.statistics.ranks import count, gringorten, round_for_ties

BATCH = 2000
"""Samples that are ranked at a time, which bounds the memory that it takes."""


@kernel()
def _against(samples: Array, reference: Array) -> tuple[Array, Array, Array]:
    """Set each year of (variable, sample, year) against the reference years of its sample.

    Returns how many are at or below it in every variable, whether one equals it in all, and its
    mean rank in each variable. An unknown year is NaN.
    """
    variables, size, n = samples.shape
    counts, seen = np.full((size, n), np.nan), np.zeros((size, n), np.bool_)
    rank = np.full(samples.shape, np.nan)
    below, equal = np.empty(reference.shape[2], np.bool_), np.empty(reference.shape[2], np.bool_)
    for k in range(size):
        for i in range(n):
            if np.isnan(samples[0, k, i]):
                continue
            below[:], equal[:] = True, True
            for variable in range(variables):
                row, value, twice = reference[variable, k], samples[variable, k, i], 1
                for j in range(row.size):
                    below[j] &= row[j] <= value
                    equal[j] &= row[j] == value
                    twice += (row[j] <= value) + (row[j] < value)
                rank[variable, k, i] = twice / 2
            counts[k, i], seen[k, i] = below.sum(), equal.any()
    return counts, seen, rank


@kernel()
def _as_one_more(samples: Array, reference: Array, counts: Array, rank: Array) -> Array:
    """Kendall's rank of each year, were it added to the reference years and all ranked afresh.

    `counts` and `rank` are what `_against` gives the reference years among themselves. The result
    is the number of them that come before the year, plus half of those that tie with it.
    """
    variables, size, years = samples.shape
    before = np.zeros((size, years))
    for k in range(size):
        for i in range(years):
            own_count, own_product = 1.0, 1.0
            for j in range(reference.shape[2]):
                below = True
                for v in range(variables):
                    below &= reference[v, k, j] <= samples[v, k, i]
                own_count += below
            for v in range(variables):
                own_rank = 1.0
                for value in reference[v, k]:
                    own_rank += (value < samples[v, k, i]) + 0.5 * (value == samples[v, k, i])
                own_product *= own_rank - 0.44  # Gringorten's positions share their denominator
            for j in range(reference.shape[2]):
                above, product = True, 1.0
                for v in range(variables):
                    new, old = samples[v, k, i], reference[v, k, j]
                    above &= new <= old
                    product *= rank[v, k, j] + (new < old) + 0.5 * (new == old) - 0.44
                if counts[k, j] + above != own_count:
                    before[k, i] += counts[k, j] + above < own_count
                elif abs(product - own_product) < 1e-9:
                    before[k, i] += 0.5
                else:
                    before[k, i] += product < own_product
    return before


def _joint(
    samples: Array, chosen: Array, kendall: bool, copula: str, ties: str
) -> tuple[Array, int]:
    """Each year's probability under the `chosen` years, and how many samples `copula` misfits."""
    samples = round_for_ties(samples)
    reference = np.ascontiguousarray(samples[..., chosen])
    (counts, seen, rank), n = _against(samples, reference), count(reference[0])
    position = gringorten(rank, n)
    new = ~chosen & ~seen & np.isfinite(counts)  # outside the calibration, and unlike its years
    as_if_added = None
    if kendall and ties == "break" and new.any():
        inside = np.ascontiguousarray(counts[..., chosen]), np.ascontiguousarray(rank[..., chosen])
        as_if_added = gringorten(_as_one_more(samples, reference, *inside) + 0.5, n)
    if kendall:
        # A year outside the calibration counts itself too, as those inside do.
        tie_break = position.prod(axis=0) if ties == "break" else 0  # below 1, so it moves no count
        key = round_for_ties(counts + ~seen + tie_break)[None]
        counts, seen, _ = _against(key, np.ascontiguousarray(key[..., chosen]))
    empirical = gringorten(counts + ~seen / 2, n)
    if as_if_added is not None:
        empirical = np.where(new, as_if_added, empirical)
    if copula == "empirical":
        return empirical, 0
    position = np.where(new, gringorten(rank + 0.5, n + 1), position)
    tau = np.mean([kendall_tau(a, b) for a, b in combinations(reference, 2)], axis=0)[:, None]
    signed = copula == "frank" and len(samples) == 2
    theta = theta_from_tau(copula, np.abs(tau) if signed else tau)
    theta = np.where(signed & (tau < 0), -theta, theta)
    joint = archimedean_cdf(position, copula, theta)
    if kendall:
        joint = kendall_archimedean(joint, copula, theta, len(samples))
    standard_error = np.sqrt((4 * n + 10) / (9 * n * (n - 1)))  # of τ, under independence
    opposed = (tau < -2 * standard_error) & (not signed)
    return np.where(opposed, empirical, joint), int(opposed.sum())


@takes_pandas
def msdi(
    *variables: xr.DataArray,
    scale: int = 1,
    kendall: bool = True,
    copula: str = "empirical",
    calibration: tuple[int, int] | None = None,
    ties: str = "break",
) -> xr.DataArray:
    r"""Multivariate Standardized Drought Index (De Michele et al. 2026, equation 11).

    .. math:: S = \Phi^{-1}\big(K(F(x_1, \dots, x_d))\big)

    F and its Kendall function K are estimated for each calendar month and place.

    Parameters
    ----------
    *variables
        Two or more monthly series, such as rain and soil water, where low means dry. They are
        matched by month and by place.
    scale
        Months to accumulate.
    kendall
        False leaves K out. That is the index of Hao and AghaKouchak (2013), which is not
        standard normal and reads too dry.
    copula
        "empirical": F counts the years at or below this one in every variable, and K ranks those
        counts; both as Gringorten positions. Or "clayton", "gumbel", "frank" or "joe", on mean
        ranks, with θ from the mean Kendall's τ of the pairs. Only Frank's of two variables takes
        negative dependence; the others then give way to the empirical one, with a warning.
    calibration
        First and last year from which F and K are estimated. All by default. Any other year is
        ranked as if it were added to those, so it is a record no more often than one variable is.
    ties
        Dry years often have the same count. "break" orders them by the product of their ranks in
        the single variables. "upper", the rule of the paper's study, gives them all the highest of
        their ranks, and so misses many severe droughts in a short record.

    Returns
    -------
    The index. It is NaN where any variable is unknown and, with one warning, in calendar months
    that are too short or in which no variable varies.

    Examples
    --------
    >>> time = xr.date_range("1921-01", periods=1200, freq="MS")
    >>> a, b = (xr.DataArray(x, {"time": time}) for x in np.random.default_rng(1).random((2, 1200)))
    >>> [round(float((msdi(a, b, kendall=k) < -1).mean()), 2) for k in (False, True)]
    [0.45, 0.16]
    """
    if len(variables) < 2:
        raise ValueError("msdi needs two or more variables. For rain alone, use spi.")
    require_count("scale", scale)
    require_choice("copula", copula, ["empirical", *ARCHIMEDEAN])
    require_choice("ties", ties, ["break", "upper"])
    variables = align_exactly(*map(as_totals, variables))
    calendar = Calendar(variables[0])
    chosen = calendar.calibration(calibration)
    require_years(calendar.most_totals(scale, chosen))

    def samples_of(*series: Array) -> Array:
        totals = np.stack([calendar.totals(x, scale).swapaxes(-1, -2) for x in series])
        return np.where(np.isfinite(totals).all(axis=0), totals, np.nan)

    def index(*series: Array) -> Array:
        samples = samples_of(*series)
        fitted = samples[..., chosen]
        usable = ((count(fitted[0]) >= MIN_YEARS) & varies(fitted).any(axis=0))[..., 0]
        result = np.full(samples.shape[1:], np.nan)
        places, misfits = np.argwhere(usable), 0
        for first in range(0, len(places), BATCH):
            at = tuple(places[first : first + BATCH].T)
            joint, opposed = _joint(
                np.ascontiguousarray(samples[:, *at]), chosen, kendall, copula, ties
            )
            result[at], misfits = normal_score(joint), misfits + opposed
        if misfits:
            warnings.warn(
                f"In {misfits} calendar month(s) the variables depend negatively, which the "
                f"{copula} copula cannot describe here, so the empirical one is used for them. "
                "Check that low means dry in every variable.",
                stacklevel=2,
            )
        return calendar.unfold(result.swapaxes(-1, -2))

    takes = [["time"]] * len(variables)
    result = apply_over_dims(index, *variables, takes=takes, gives={"time": calendar.slots.size})
    if (
        result.chunks is None
        and (unfit := np.isnan(calendar.fold(result.values)).all(axis=-2)).any()
    ):
        series = (x.transpose(*result.dims).values for x in variables)
        most = int(count(samples_of(*series)[..., chosen]).max())
        warnings.warn(describe_unfit(unfit, most), stacklevel=2)
    return labelled(
        result,
        variables[0],
        "msdi",
        long_name=f"{scale}-month Multivariate Standardized Drought Index",
        units="1",
        scale=scale,
        kendall=int(kendall),
        copula=copula,
        ties=ties,
        calibration=calendar.years[chosen][[0, -1]].tolist(),
    )


def restandardize(
    naive: xr.DataArray, kendall: Callable[[Array], Array] | None = None
) -> xr.DataArray:
    r"""Make an existing naive MSDI standard normal (De Michele et al. 2026, equation 13).

    .. math:: S = \Phi^{-1}\big(K(\Phi(S_\text{naive}))\big)

    Parameters
    ----------
    naive
        The naive index of Hao and AghaKouchak (2013), over `time` and any other dimensions.
    kendall
        The Kendall function K. By default it is estimated from the index itself for each calendar
        month, which gives what `msdi` would have given with `ties="upper"`.

    Returns
    -------
    The Kendall MSDI, shaped like `naive`.
    """
    if kendall is None:
        result = msdi(naive, naive, kendall=False)  # with one variable, F is the empirical K
    else:
        result = xr.apply_ufunc(lambda s: normal_score(kendall(special.ndtr(s))), naive)
    return labelled(result, naive, "msdi", **{**naive.attrs, "kendall": 1})
