"""The gamma distribution function, for many values that share a shape.

SciPy's `gammainc` is three quarters of a gridded SPI's time. Its power series has the same
coefficients for every year of a calendar month, so here a whole sample goes through them at once.
"""

import math
from collections.abc import Callable
from functools import cache

import numpy as np
from scipy import special

from dronelib.methods.core.arrays import Array

LARGEST_SHAPE = 500
FEW = 200_000
"""SciPy is done with so many values before numba has loaded."""


def _series(shapes: Array, values: Array) -> Array:
    """P(a, x) by Horner's rule, or -1 where it would be slow or lose the upper tail's digits."""
    result = np.full(values.shape, -1.0)
    for row, a in enumerate(shapes):
        if not a < LARGEST_SHAPE:
            continue
        x, total, reach = values[row], np.ones(values.shape[1]), a + 4 * math.sqrt(a) + 4
        for k in range(int(reach - a + 8.5 * math.sqrt(reach) + 12), 0, -1):
            step = 1 / (a + k)
            for i in range(x.size):
                total[i] = 1 + total[i] * (x[i] * step)
        constant = math.lgamma(a + 1)
        for i in range(x.size):
            if not x[i] > reach:
                result[row, i] = total[i] * math.exp(a * math.log(x[i]) - x[i] - constant)
    return result


@cache
def _compiled() -> Callable[[Array, Array], Array]:
    from dronelib.methods.core.compiling import kernel

    return kernel(error_model="numpy")(_series)


def gamma_cdf(shape: Array, x: Array) -> Array:
    """P(shape, x), with `shape` over (..., 1) and `x` over (..., value)."""
    shape, x = np.broadcast_arrays(shape, x)
    if x.size < FEW:
        return special.gammainc(shape, x)
    rows = np.array(x, order="C").reshape(-1, x.shape[-1])
    result = _compiled()(shape[..., 0].flatten(), rows).reshape(x.shape)
    rest = result < 0
    result[rest] = special.gammainc(shape[rest], x[rest])
    return result
