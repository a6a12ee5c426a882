"""The gamma SPI of a very large grid in one compiled pass, within 1e-6 of `spi`.

NumPy walks each block some forty times, and the incomplete gamma function takes as long again
(docs/performance.md). Here a few cells at a time go through all steps while they are in the cache.

The score needs no special function. With λ the total over its mean, s = ±√(2a(λ - 1 - ln λ)) is
nearly the normal score under a gamma distribution of shape a (Temme 1979). What it lacks is smooth
in s and in 1/√a, so a polynomial that is fitted to SciPy's values gives it. A cell that this does
not cover, such as one with rainless totals, takes the general path.
"""

from functools import cache
from typing import Any

import numpy as np
import xarray as xr
from numpy.polynomial import chebyshev
from scipy import special

from dronelib.methods.core.arrays import MIN_YEARS, Array, require_count
from dronelib.methods.core.compiling import kernel
from dronelib.methods.core.months import Calendar
from dronelib.methods.core.rainless import TRACE_MM, without_traces
from dronelib.methods.indices.monthly import CLIP
from dronelib.methods.indices.standardiser import Standardiser

REACH, LEAST_SHAPE, MOST_SHAPE = 6.0, 1.5, 1e4
CENTRE, HALF = ((LEAST_SHAPE**-0.5 + sign * MOST_SHAPE**-0.5) / 2 for sign in (1, -1))
"""Of the range of 1/√a."""
DEGREES = (20, 14)
TILE = 128


@cache
def _polynomial() -> Array:
    """The score less s, in powers of s/REACH, by Chebyshev polynomials of the scaled 1/√a."""
    x, y = np.meshgrid(*(chebyshev.chebpts1(2 * n + 2) for n in DEGREES))
    s, shape = REACH * x, (CENTRE + HALF * y) ** -2
    ratio = np.where(
        s < 0, *(-special.lambertw(-np.exp(-1 - s**2 / (2 * shape)), k).real for k in (0, -1))
    )
    for _ in range(3):  # Newton's method, since Lambert's function is rough at its branch point
        ratio -= (ratio - 1 - np.log(ratio) - s**2 / (2 * shape)) / (1 - 1 / ratio)
    lower, upper = (
        special.ndtri(f(shape, shape * ratio)) for f in (special.gammainc, special.gammaincc)
    )
    basis = chebyshev.chebvander2d(x.ravel(), y.ravel(), DEGREES)
    fitted = np.linalg.solve(
        basis.T @ basis, basis.T @ (np.where(s < 0, lower, -upper) - s).ravel()
    )
    return np.apply_along_axis(chebyshev.cheb2poly, 0, fitted.reshape(np.add(DEGREES, 1)))


@kernel(error_model="numpy")
def _shape(gap: float) -> float:
    """Solve ln a - ψ(a) = gap, by ψ's asymptotic series six steps up."""
    a = (1 + np.sqrt(1 + 4 * gap / 3)) / (4 * gap)
    for _ in range(2):
        r = 1 / (a + 6)
        excess = np.log(a * r) + r / 2 + r**2 / 12 - r**4 / 120 + r**6 / 252 - r**8 / 240 - gap
        slope = 1 / a - r - r**2 / 2 - r**3 / 6 + r**5 / 30
        for k in range(6):
            excess, slope = excess + 1 / (a + k), slope - 1 / (a + k) ** 2
        a -= excess / slope
    return a


@kernel(error_model="numpy", fastmath={"contract"})
def _month(
    totals: Array, logs: Array, chosen: Array, polynomial: Array, out: Array, other: Array
) -> None:
    """Score one calendar month's totals over (year, cell). Mark in `other` what it cannot."""
    cells = totals.shape[1]
    n, mean, log_mean = np.zeros(cells), np.zeros(cells), np.zeros(cells)
    for year in range(totals.shape[0]):
        if not chosen[year]:
            continue
        for i in range(cells):
            known = not np.isnan(totals[year, i])
            n[i] += known
            mean[i] += totals[year, i] if known else 0.0
            log_mean[i] += logs[year, i] if known else 0.0
    mean /= n
    shape, log_centre = np.empty(cells), np.log(mean)
    for i in range(cells):
        shape[i] = _shape(log_centre[i] - log_mean[i] / n[i])
        other[i] |= n[i] > 0 and not (n[i] >= MIN_YEARS and LEAST_SHAPE < shape[i] < MOST_SHAPE)
    y, terms = (1 / np.sqrt(shape) - CENTRE) / HALF, np.zeros((polynomial.shape[0], cells))
    before, now = y.copy(), np.ones(cells)
    for m in range(polynomial.shape[1]):
        for k in range(polynomial.shape[0]):
            for i in range(cells):
                terms[k, i] += polynomial[k, m] * now[i]
        before, now = now, 2 * y * now - before
    s, extra = np.empty(cells), np.empty(cells)
    for year in range(totals.shape[0]):
        for i in range(cells):
            excess = totals[year, i] / mean[i] - 1
            root = np.sqrt(abs(2 * shape[i] * (excess - logs[year, i] + log_centre[i])))
            s[i], extra[i] = (root if excess > 0 else -root) / REACH, 0.0
            other[i] |= root > REACH
        for k in range(polynomial.shape[0] - 1, -1, -1):
            for i in range(cells):
                extra[i] = extra[i] * s[i] + terms[k, i]
        for i in range(cells):
            out[year, i] = REACH * s[i] + extra[i]


@kernel(error_model="numpy")
def _block(
    rain: Array, scale: int, chosen: Array, polynomial: Array, out: Array, other: Array
) -> None:
    """`rain` and `out` are over (time, cell), and `chosen` marks the calibration's times."""
    steps, cells = rain.shape
    for first in range(0, cells, TILE):
        width = min(TILE, cells - first)
        x = np.empty((steps, width))
        for t in range(steps):
            row = rain[t, first : first + width]
            for i in range(width):
                x[t, i] = 0.0 if row[i] < TRACE_MM else row[i]
        for month in range(12):
            years = (steps - month + 11) // 12
            totals, scores = np.zeros((years, width)), np.empty((years, width), np.float32)
            for year in range(years):
                t = 12 * year + month
                if t < scale - 1:
                    totals[year] = np.nan
                for lag in range(min(scale, t + 1)):
                    for i in range(width):
                        totals[year, i] += x[t - lag, i]
            _month(
                totals,
                np.log(totals),
                chosen[month::12],
                polynomial,
                scores,
                other[first : first + width],
            )
            for year in range(years):
                row = out[12 * year + month, first : first + width]
                for i in range(width):
                    row[i] = scores[year, i]


def large_spi(
    precip: xr.DataArray, scale: int, *, calibration: tuple[int, int] | None, zeros: str, clip: bool
) -> Any:
    """The dask array of `spi`, for rain as `read_series` gives it: in mm, with time first."""
    require_count("scale", scale)
    calendar, rule, polynomial = Calendar(precip), Standardiser(zeros=zeros), _polynomial()
    years = calendar.calibration(calibration)
    chosen = years[calendar.slots // 12]

    def block(values: Array) -> Array:
        rain = np.ascontiguousarray(values).reshape(len(values), -1)
        out, other = np.empty(rain.shape, np.float32), np.zeros(rain.shape[1], bool)
        _block(rain, scale, chosen, polynomial, out, other)
        if other.any():
            totals = calendar.totals(
                without_traces(rain[:, other].T, np.array(TRACE_MM)), scale
            ).swapaxes(1, 2)
            index = rule.index(totals, rule.fit(totals[..., years]), TRACE_MM)
            out[:, other] = calendar.unfold(index.swapaxes(1, 2)).T
        return (out.clip(-CLIP, CLIP) if clip else out).reshape(values.shape)

    whole = precip.chunk(time=-1).data
    return whole.map_blocks(block, meta=np.empty((0,) * whole.ndim, np.float32))
