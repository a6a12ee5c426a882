"""Where a fit stops under the default of R's `optim`, Nash's form of the Nelder-Mead search.

It is here to show where that search stops, not to find a minimum. SciPy's form takes other steps
and has another stopping rule, so it cannot stand in.

Nash (1990), Compact Numerical Methods for Computers, algorithm 19.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from dronelib.methods.core.arrays import Array
from dronelib.methods.minima.fitted_distributions import Law, histogram_l_moments

TOLERANCE = float(np.sqrt(np.finfo(float).eps))
"""R's default `reltol`, about 1.5e-8."""


def nash_simplex(
    function: Callable[[Array], float],
    start: ArrayLike,
    *,
    tolerance: float = TOLERANCE,
    most_calls: int = 500,
) -> tuple[Array, int]:
    """The best point, and the number of calls that it took.

    The search ends once the values at the corners of the simplex differ by less than `tolerance`
    times the value at the start. On a long, flat ridge that is well short of the minimum.
    """
    calls = 0

    def value_at(point: Array) -> float:
        nonlocal calls
        calls += 1
        return value if np.isfinite(value := function(point)) else 1e35

    first = np.asarray(start, float)
    corners = np.vstack([first, first + (0.1 * np.abs(first).max() or 0.1) * np.eye(first.size)])
    values = np.array([value_at(corner) for corner in corners], float)
    close_enough = tolerance * (abs(values[0]) + tolerance)
    while np.ptp(values) > close_enough and calls <= most_calls:
        best, worst = values.argmin(), values.argmax()
        centre = np.delete(corners, worst, axis=0).mean(axis=0)
        mirrored = 2 * centre - corners[worst]
        at_mirror = value_at(mirrored)
        improved = at_mirror < values[worst]
        beyond = at_mirror < values[best]
        if improved:
            corners[worst], values[worst] = mirrored, at_mirror
        trial = centre + (2 if beyond else 0.5) * (corners[worst] - centre)
        if (at_trial := value_at(trial)) < values[worst]:
            corners[worst], values[worst] = trial, at_trial
        elif not improved:
            for other in np.delete(np.arange(len(corners)), best):
                corners[other] = (corners[other] + corners[best]) / 2
                values[other] = value_at(corners[other])
    return corners[values.argmin()], calls


def early_stop(centres: Array, counts: Array) -> Law:
    """The generalized normal at which R's default search for a three-parameter log-normal ends.

    The search starts as in Stagge et al.'s scripts: from a shape of 0.5, and the L-moment values of
    the other two parameters.

    Parameters
    ----------
    centres, counts
        A fine histogram of the sign-flipped minima, as `simulate_minima` gives it: the middle of
        each bin, and the number of values in it.

    Returns
    -------
    A `Law`. Its parameters are NaN if no log-normal has the sample's skew.
    """
    start = Law.from_l_moments("generalized normal", histogram_l_moments(centres, counts))
    if start.kappa >= 0:
        return Law(start.family, np.nan, np.nan, np.nan)
    x, n = centres[counts > 0], counts[counts > 0]

    def minus_log_likelihood(point: Array) -> float:
        shape, log_scale, bound = point
        if shape <= 0 or bound >= x[0]:
            return np.inf
        logs = np.log(x - bound)
        return n @ (
            logs + np.log(shape * np.sqrt(2 * np.pi)) + ((logs - log_scale) / shape) ** 2 / 2
        )

    scale = -start.alpha / start.kappa
    (shape, log_scale, bound), _ = nash_simplex(
        minus_log_likelihood, [0.5, np.log(scale), start.xi - scale]
    )
    return Law(start.family, -shape, shape * np.exp(log_scale), bound + np.exp(log_scale))
