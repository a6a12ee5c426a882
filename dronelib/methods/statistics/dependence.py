"""Rank correlation, trend and autocorrelation, over many series."""

import numpy as np
import xarray as xr
from scipy import fft, stats
from statsmodels.stats.multitest import fdrcorrection

from dronelib.methods.copulas import compiled_fit
from dronelib.methods.core.arrays import Array, apply_over_dims


def kendall_test(a: xr.DataArray, b: xr.DataArray, dim: str) -> xr.Dataset:
    """Test for rank correlation. Against time, this is the Mann-Kendall test for a trend.

    Parameters
    ----------
    a, b
        Values over `dim` and any other dimensions. Pairs with a NaN are left out.
    dim
        The dimension along which the pairs lie, such as "year".

    Returns
    -------
    Over the other dimensions, Kendall's `tau` (τ-b, which allows for ties) and its two-sided `p`.
    Both are NaN for fewer than three pairs.
    """

    def test(x: Array, y: Array) -> tuple[float, float]:
        known = np.isfinite(x + y)
        if known.sum() < 3:
            return np.nan, np.nan
        return tuple(stats.kendalltau(x[known], y[known], method="asymptotic"))

    tau, p = xr.apply_ufunc(
        test, a, b, input_core_dims=[[dim], [dim]], output_core_dims=[[], []], vectorize=True
    )
    return xr.Dataset({"tau": tau, "p": p})


def discoveries(p: xr.DataArray, dim: str, rate: float) -> xr.DataArray:
    """Mark the significant results among many tests (Benjamini and Hochberg 1995).

    Of m sorted p-values, it marks all up to the last one whose rank i gives p ≤ rate · i / m.

    Parameters
    ----------
    p
        The p-values, over `dim` and any other dimensions. NaN counts as no test.
    dim
        The dimension along which the tests form one family, such as "site".
    rate
        The false discovery rate: the share of the marked tests that may be expected to be false.

    Returns
    -------
    True or false for each test.
    """

    def passed(row: Array) -> Array:
        result, known = np.zeros(row.shape, bool), np.isfinite(row)
        result[known] = fdrcorrection(row[known], rate)[0]
        return result

    function = np.vectorize(passed, signature="(n)->(n)")
    return apply_over_dims(function, p, takes=[[dim]], gives={dim: p.sizes[dim]})


def trend_and_memory(series: Array, lags: int = 3) -> tuple[float, float]:
    """Test whether a series may be taken as independent values of one distribution.

    Parameters
    ----------
    series
        Values in their order in time, with no NaN.
    lags
        How many autocorrelations to test together.

    Returns
    -------
    The p-value of the Mann-Kendall test for a trend, and that of the Ljung-Box test for
    autocorrelation.
    """
    from statsmodels.stats.diagnostic import acorr_ljungbox  # slow to import

    trend = stats.kendalltau(np.arange(series.size), series).pvalue
    return trend, acorr_ljungbox(series, lags=[lags])["lb_pvalue"].item()


def kendall_tau(a: xr.DataArray, b: xr.DataArray, dim: str) -> xr.DataArray:
    """Kendall's τ-b without its test, for thousands of series in a hundredth of the time.

    Parameters
    ----------
    a, b, dim
        As in `kendall_test`.

    Returns
    -------
    τ over the other dimensions; NaN for a constant series, or for fewer than three pairs.
    """

    def tau(x: Array, y: Array) -> Array:
        known = np.isfinite(x + y)
        x, y = (np.where(known, each, np.nan).reshape(-1, known.shape[-1]) for each in (x, y))
        varied = [np.fmax.reduce(each, axis=1) > np.fmin.reduce(each, axis=1) for each in (x, y)]
        usable = varied[0] & varied[1] & (np.isfinite(x).sum(axis=1) >= 3)
        return np.where(usable, compiled_fit.kendall_tau(x, y), np.nan).reshape(known.shape[:-1])

    return apply_over_dims(tau, a, b, takes=[[dim], [dim]], gives={})


def correlation_terms(x: xr.DataArray, y: xr.DataArray) -> xr.DataArray:
    r"""Split Pearson's r into a term for each case: r plus the case's influence on it.

    .. math:: r + x_i y_i - r\,(x_i^2 + y_i^2) / 2

    with x and y standardized. The mean of the terms is r. So any way of resampling a mean, also by
    blocks of neighbours, gives an interval for r.

    Parameters
    ----------
    x, y
        Values over the same dimension, such as `site`.

    Returns
    -------
    The terms, over that dimension.
    """
    x, y = (x - x.mean()) / x.std(), (y - y.mean()) / y.std()
    r = (x * y).mean()
    return r + x * y - r * (x**2 + y**2) / 2


def _sums_without_ends(x: Array, lags: int) -> tuple[Array, Array]:
    """For each lag k, the sum without the last k values, and that without the first k."""
    total, nothing = x.sum(axis=-1, keepdims=True), np.zeros((*x.shape[:-1], 1))
    last, first = (
        np.concatenate([nothing, end[..., :lags].cumsum(axis=-1)], axis=-1)
        for end in (x[..., ::-1], x)
    )
    return total - last, total - first


def lagged_correlation(series: Array, lags: int) -> Array:
    """The autocorrelation of series, as Pearson's r between the pairs that are known at each lag.

    statsmodels' `acf` uses one mean and variance for all lags, which is another statistic.

    Parameters
    ----------
    series
        Values at even steps along the last axis, with NaN in their gaps.
    lags
        The greatest lag, in steps.

    Returns
    -------
    r at the lags from 0 to `lags`, along the last axis; NaN where there are fewer than three pairs.
    """
    known = np.isfinite(series)
    x = np.where(known, series, 0)
    size = fft.next_fast_len(series.shape[-1] + lags, real=True)
    values = fft.rfft(x, size)

    def sums(early: Array, late: Array) -> tuple[Array, Array]:
        both = fft.irfft(early.conj() * late, size)
        return both[..., : lags + 1], both[..., -np.arange(lags + 1)]

    if known.all() and lags < x.shape[-1]:  # then plain sums serve, in a third of the time
        n = x.shape[-1] - np.arange(lags + 1)
        (a, b), (aa, bb) = _sums_without_ends(x, lags), _sums_without_ends(x**2, lags)
    else:
        ones, squares = fft.rfft(known, size), fft.rfft(x**2, size)
        n = sums(ones, ones)[0].round()
        (a, b), (aa, bb) = sums(values, ones), sums(squares, ones)
    ab = sums(values, values)[0]
    with np.errstate(all="ignore"):
        r = (n * ab - a * b) / np.sqrt((n * aa - a**2) * (n * bb - b**2))
    return np.where(n > 2, r, np.nan)
