"""Nash's form of the Nelder-Mead search, the default of R's `optim`.

It is here to show where that search stops, not to find a minimum. SciPy's form takes other steps
and has another stopping rule, so it cannot stand in.

Nash (1990), Compact Numerical Methods for Computers, algorithm 19.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from dronelib.methods.arrays import Array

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
