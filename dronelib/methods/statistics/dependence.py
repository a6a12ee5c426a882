"""Rank correlation, trend and autocorrelation, over many series."""

import numpy as np
import xarray as xr
from scipy import fft, stats
from statsmodels.stats.multitest import fdrcorrection

from dronelib.methods.copulas import compiled_fit
from dronelib.methods.core.arrays import Array, apply_over_dims


def kendall_test(a: xr.DataArray, b: xr.DataArray, dim: str) -> xr.Dataset:
    """Kendall's τ-b along `dim`, and its two-sided p-value. Against time it is Mann-Kendall's."""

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
    """The tests along `dim` that pass Benjamini and Hochberg's false discovery rate."""

    def passed(row: Array) -> Array:
        result, known = np.zeros(row.shape, bool), np.isfinite(row)
        result[known] = fdrcorrection(row[known], rate)[0]
        return result

    function = np.vectorize(passed, signature="(n)->(n)")
    return apply_over_dims(function, p, takes=[[dim]], gives={dim: p.sizes[dim]})


def trend_and_memory(series: Array, lags: int = 3) -> tuple[float, float]:
    """The p-values of Mann and Kendall's test for a trend, and of Ljung and Box's for memory."""
    from statsmodels.stats.diagnostic import acorr_ljungbox  # slow to import

    trend = stats.kendalltau(np.arange(series.size), series).pvalue
    return trend, acorr_ljungbox(series, lags=[lags])["lb_pvalue"].item()


def kendall_tau(a: xr.DataArray, b: xr.DataArray, dim: str) -> xr.DataArray:
    """The τ of `kendall_test` alone, for thousands of series in a hundredth of the time."""

    def tau(x: Array, y: Array) -> Array:
        known = np.isfinite(x + y)
        x, y = (np.where(known, each, np.nan).reshape(-1, known.shape[-1]) for each in (x, y))
        varied = [np.fmax.reduce(each, axis=1) > np.fmin.reduce(each, axis=1) for each in (x, y)]
        usable = varied[0] & varied[1] & (np.isfinite(x).sum(axis=1) >= 3)
        return np.where(usable, compiled_fit.kendall_tau(x, y), np.nan).reshape(known.shape[:-1])

    return apply_over_dims(tau, a, b, takes=[[dim], [dim]], gives={})


def correlation_terms(x: xr.DataArray, y: xr.DataArray) -> xr.DataArray:
    """Each case's part in Pearson's r: r plus the case's influence on it.

    Their mean is r, and resampling that mean gives r's interval, also for blocks of cases.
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
    """Pearson's r at lags 0 to `lags` along the last axis, each over the pairs that are known.

    statsmodels' `acf` uses one mean and variance for all lags, which is another statistic.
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
