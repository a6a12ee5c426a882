"""The copula fit of `fit_copula`, compiled for many small samples.

A leave-one-out vine needs some 300 fits per cell and lead, and pyvinecopulib spends most of each
on Student t quantiles. Here those come from a table over normal scores and degrees of freedom,
which also serves the vine's second tree, where the data are no longer ranks. Each fit starts
from its own sample alone: a warm start from another fold would carry the held-out year.
docs/performance.md has the speed and the agreement.
"""

import math
from collections.abc import Sequence
from functools import cache

import numpy as np
from scipy import special

from dronelib.methods.copulas.bivariate import EDGE, FAMILIES, Copulas, check_pairs, from_fields
from dronelib.methods.core.arrays import Array
from dronelib.methods.core.compiling import kernel

GAUSSIAN, STUDENT, CLAYTON, GUMBEL, FRANK = range(5)
RHO_LIMIT = 0.999999
SCORE_STEP = 1 / 256
NUS = 1 / np.linspace(1 / 50, 1 / 2, 25)
"""Degrees of freedom within pyvinecopulib's bounds; the likelihood is near a parabola in 1/ν."""

compiled = kernel(error_model="numpy", fastmath={"reassoc", "contract"})


def fit_copulas(
    u: Array, v: Array, families: Sequence[str] = FAMILIES, *, upper_tail: bool = False
) -> Copulas:
    """`fit_copula` for many small samples at once.

    Parameters
    ----------
    u, v
        Probabilities from 0 to 1, with no NaN. A sample has three pairs or more, along the last
        axis.
    families
        Some of "gaussian", "student", "clayton", "gumbel" and "frank".
    upper_tail
        Allow only those forms of Clayton and Gumbel that are tight where v is high.

    Returns
    -------
    `Copulas`, over the other axes of `u`.
    """
    check_pairs(u, v, families)
    shape = u.shape[:-1]
    u, v = (np.clip(x, EDGE, 1 - EDGE).reshape(-1, x.shape[-1]).copy() for x in (u, v))
    wanted = np.array([[family in families] * 2 for family in FAMILIES])  # plain, and turned over
    if upper_tail:
        wanted[CLAYTON, 0] = wanted[GUMBEL, 1] = False
    fields = _select(u, v, special.ndtri(u), special.ndtri(v), wanted, *_tables())
    return from_fields(fields.reshape(5, *shape))


@cache
def _tables() -> tuple[Array, Array, Array]:
    """t quantiles and their log-kernels over (ν, normal score); Frank's θ over τ."""
    scores = np.arange(0, -special.ndtri(EDGE) + 2 * SCORE_STEP, SCORE_STEP)
    nu = NUS[:, None]
    quantile = np.abs(special.stdtrit(nu, special.ndtr(-scores)))
    student = np.stack([quantile, (nu + 1) / 2 * np.log1p(quantile**2 / nu)], axis=-1)
    theta = np.linspace(0.01, 35, 3500)
    debye = np.pi**2 / 6 + theta * np.log1p(-np.exp(-theta)) - special.spence(-np.expm1(-theta))
    return student, np.r_[0, 1 - 4 / theta + 4 * debye / theta**2], np.r_[0, theta]


@compiled
def _kendall_tau(u: Array, v: Array) -> float:
    agree = untied_u = untied_v = 0
    for i in range(u.size):
        for j in range(i):
            a, b = int(u[i] > u[j]) - int(u[i] < u[j]), int(v[i] > v[j]) - int(v[i] < v[j])
            agree, untied_u, untied_v = agree + a * b, untied_u + a * a, untied_v + b * b
    return agree / math.sqrt(untied_u * untied_v) if untied_u and untied_v else 0.0


@compiled
def kendall_tau(us: Array, vs: Array) -> Array:
    """Kendall's τ-b of each row, without its incomplete pairs; zero if a row is constant."""
    tau = np.empty(us.shape[0])
    for k in range(tau.size):
        known = np.isfinite(us[k]) & np.isfinite(vs[k])
        tau[k] = _kendall_tau(us[k][known], vs[k][known])
    return tau


@compiled
def _loglik(family: int, theta: float, a: Array, b: Array) -> float:
    """Log-likelihood from normal scores (Gaussian), u and v (Frank), or -ln u and -ln v."""
    n, total = a.size, 0.0
    if family == GAUSSIAN:
        for i in range(n):
            total += 2 * theta * a[i] * b[i] - theta**2 * (a[i] ** 2 + b[i] ** 2)
        return total / (2 * (1 - theta**2)) - n / 2 * math.log1p(-(theta**2))
    if family == CLAYTON:
        for i in range(n):
            inner = math.exp(theta * a[i]) + math.exp(theta * b[i]) - 1
            total += (1 + theta) * (a[i] + b[i]) - (2 + 1 / theta) * math.log(inner)
        return total + n * math.log1p(theta)
    if family == GUMBEL:
        for i in range(n):
            high, low = math.log(max(a[i], b[i])), math.log(min(a[i], b[i]))
            log_sum = theta * high + math.log1p(math.exp(theta * (low - high)))
            root = math.exp(log_sum / theta)
            total += a[i] + b[i] - root + (theta - 1) * (high + low)
            total += (1 / theta - 2) * log_sum + math.log(root + theta - 1)
        return total
    if abs(theta) < 1e-4:
        return 0.0
    corner = math.exp(-theta)
    for i in range(n):
        x, y = math.exp(-theta * a[i]), math.exp(-theta * b[i])
        total += math.log(x * y / (x + y - x * y - corner) ** 2)
    return total + n * math.log(theta * (1 - corner))


@compiled
def _maximise(family: int, low: float, high: float, a: Array, b: Array) -> tuple[float, float]:
    """Newton's method on differences, falling back on bisection; returns θ and the likelihood."""
    theta, value, step = (low + high) / 2, 0.0, 1e-4 * (high - low)
    low_tried = high_tried = False
    for _ in range(40):
        value = _loglik(family, theta, a, b)
        if step < 1e-12:
            break
        before, after = _loglik(family, theta - step, a, b), _loglik(family, theta + step, a, b)
        slope, bend = (after - before) / (2 * step), (after + before - 2 * value) / step**2
        if slope > 0:
            low, low_tried = theta, True
        else:
            high, high_tried = theta, True
        move = -slope / bend if bend < 0 else math.copysign(math.inf, slope)
        if low < theta + move < high:
            if slope * move < 2e-3:  # so near the top that the parabola is exact
                return theta + move, value + slope * move / 2
            theta += move
        elif high - low < step:
            break
        elif slope > 0:
            theta = (low + high) / 2 if high_tried else high
        else:
            theta = (low + high) / 2 if low_tried else low
    return theta, value


@compiled
def _student_at(
    node: int, rho: float, x: Array, y: Array, table: Array, work: Array
) -> tuple[float, float]:
    """Maximise over ρ at one tabulated ν, by Newton's method in atanh ρ."""
    nu, n, margins = NUS[node], x.size, 0.0
    squares, cross = work[0], work[1]
    for i in range(n):
        px, py = abs(x[i]) / SCORE_STEP, abs(y[i]) / SCORE_STEP
        jx, jy = int(px), int(py)
        fx, fy = px - jx, py - jy
        tx = math.copysign((1 - fx) * table[node, jx, 0] + fx * table[node, jx + 1, 0], x[i])
        ty = math.copysign((1 - fy) * table[node, jy, 0] + fy * table[node, jy + 1, 0], y[i])
        margins += (1 - fx) * table[node, jx, 1] + fx * table[node, jx + 1, 1]
        margins += (1 - fy) * table[node, jy, 1] + fy * table[node, jy + 1, 1]
        squares[i], cross[i] = tx * tx + ty * ty, tx * ty
    for _ in range(50):
        spread, first, second = 1 - rho * rho, 0.0, 0.0
        for i in range(n):
            inverse = 1 / (nu * spread + squares[i] - 2 * rho * cross[i])
            pull = (nu * rho + cross[i]) * inverse
            first, second = first + pull, second + nu * inverse + 2 * pull * pull
        slope = (nu + 2) * first * spread - n * (nu + 1) * rho
        bend = spread * ((nu + 2) * (second * spread - 2 * rho * first) - n * (nu + 1))
        move = min(max(-slope / bend, -0.5), 0.5) if bend < 0 else math.copysign(0.3, slope)
        rho = min(max(math.tanh(math.atanh(rho) + move), -RHO_LIMIT), RHO_LIMIT)
        if abs(move) < 1e-2 or abs(rho) == RHO_LIMIT:
            break
    spread, total = 1 - rho * rho, 0.0
    for i in range(n):
        total += math.log(1 + (squares[i] - 2 * rho * cross[i]) / (nu * spread))
    constant = math.lgamma(nu / 2 + 1) + math.lgamma(nu / 2) - 2 * math.lgamma((nu + 1) / 2)
    return rho, n * (constant - math.log(spread) / 2) - (nu + 2) / 2 * total + margins


@compiled
def _fit_student(rho: float, x: Array, y: Array, table: Array) -> tuple[float, float, float]:
    """Climb the profile likelihood from ν = 50, then refine by a parabola in 1/ν."""
    work = np.empty((2, x.size))
    rhos, values = np.empty(NUS.size), np.empty(NUS.size)
    node = 0
    for node in range(NUS.size):
        rho, values[node] = _student_at(node, rho, x, y, table, work)
        rhos[node] = rho
        if node >= 2 and values[node] < values[node - 1]:
            break
    best = int(np.argmax(values[: node + 1]))
    mid = min(max(best, 1), node - 1)
    slope = (values[mid + 1] - values[mid - 1]) / 2
    bend = values[mid + 1] + values[mid - 1] - 2 * values[mid]
    shift = min(max(-slope / bend, -1.0), 1.0) if bend < 0 else float(best - mid)
    rho = rhos[mid] + abs(shift) * (rhos[mid + (1 if shift > 0 else -1)] - rhos[mid])
    nu = 1 / (1 / NUS[mid] + shift * (1 / NUS[1] - 1 / NUS[0]))
    return rho, min(max(nu, 2.0), 50.0), values[mid] + slope * shift + bend * shift**2 / 2


@compiled
def _theta_at(family: int, tau: float, frank_tau: Array, frank_theta: Array) -> float:
    """The parameter with this Kendall's τ, within pyvinecopulib's bounds."""
    if family == GAUSSIAN:
        return math.sin(min(max(tau, -0.99), 0.99) * math.pi / 2)
    if family == FRANK:
        return math.copysign(frank_theta[np.searchsorted(frank_tau[:-1], abs(tau))], tau)
    tau = min(max(tau, 1e-6), 0.95)
    return min(2 * tau / (1 - tau), 28.0) if family == CLAYTON else 1 / (1 - tau)


@compiled
def _select(
    us: Array,
    vs: Array,
    xs: Array,
    ys: Array,
    wanted: Array,
    table: Array,
    frank_tau: Array,
    frank_theta: Array,
) -> Array:
    """Search as pyvinecopulib does.

    That is, the rotations that suit the sign of τ, and θ within τ ± 0.1; or over its whole range
    if the best there fits worse than independence.
    """
    fields = np.full((5, us.shape[0]), np.inf)
    for k in range(us.shape[0]):
        u, v = us[k], vs[k]
        tau = _kendall_tau(u, v)
        for family in range(len(wanted)):
            rotates = family in (CLAYTON, GUMBEL)
            for turn in range(2 if rotates else 1):
                if not wanted[family, turn]:
                    continue
                rotation, nu = 0, np.nan
                if rotates:  # a quarter turn gives negative dependence
                    rotation = 180 * turn + (0 if tau > 0 else 90)
                if family == STUDENT:
                    start = _theta_at(GAUSSIAN, tau, frank_tau, frank_theta)
                    theta, nu, value = _fit_student(start, xs[k], ys[k], table)
                else:
                    a, b = (xs[k], ys[k]) if family == GAUSSIAN else (u, v)
                    if rotates:
                        a = -np.log(1 - u if rotation in (90, 180) else u)
                        b = -np.log(1 - v if rotation in (180, 270) else v)
                    centre = abs(tau) if rotates else tau
                    for reach in (0.1, 2.0):
                        low = _theta_at(family, centre - reach, frank_tau, frank_theta)
                        high = _theta_at(family, centre + reach, frank_tau, frank_theta)
                        theta, value = _maximise(family, low, high, a, b)
                        if value >= -0.1:
                            break
                aic = 2 * (2 if family == STUDENT else 1) - 2 * value
                if aic < fields[4, k]:
                    fields[:, k] = np.array([family, rotation, theta, nu, aic])
    return fields
