"""Kendall functions K(t) = P(C(U) ≤ t): the distribution of a joint probability."""

import numpy as np
import pyvinecopulib as pv
from numpy.typing import ArrayLike
from scipy import special

from dronelib.methods.copulas.bivariate import Copulas
from dronelib.methods.core.arrays import Array, require_choice, require_count

ARCHIMEDEAN = ("clayton", "gumbel", "frank", "joe")


def kendall_extreme_value(t: ArrayLike, tau: ArrayLike) -> Array:
    r"""The Kendall function of any extreme-value copula of two variables, such as Gumbel's.

    .. math:: K(t) = t - (1 - \tau)\,t \ln t

    Parameters
    ----------
    t
        Joint probabilities, from 0 to 1.
    tau
        Kendall's τ of the copula, from 0 for independence to 1. It broadcasts against `t`.

    Returns
    -------
    The probability that C(U, V) is at most `t`.
    """
    return np.asarray(t) - (1 - np.asarray(tau)) * special.xlogy(t, t)


def kendall_archimedean(t: ArrayLike, family: str, theta: ArrayLike, dimension: int = 2) -> Array:
    r"""The Kendall function of an Archimedean copula (McNeil and Nešlehová 2009).

    .. math:: K(t) = \sum_{k=0}^{d-1} \frac{(-s)^k}{k!}\,\psi^{(k)}(s), \qquad s = \psi^{-1}(t)

    where ψ is the inverse of the generator. We take the terms from the power series of ψ(s - sz) in
    z.

    Parameters
    ----------
    t
        Joint probabilities, from 0 to 1.
    family
        "clayton", "gumbel", "frank" or "joe".
    theta
        The copula's θ, which broadcasts against `t`. Only Frank's of two variables may be negative.
    dimension
        The number of variables, d.

    Returns
    -------
    The probability that C(U₁, ..., U_d) is at most `t`.
    """
    require_count("dimension", dimension)
    theta = _check_theta(family, theta, dimension)
    level = np.asarray(t, float)
    inner = np.clip(level, 1e-300, 1 - 1e-9)
    orders = range(1, dimension)
    if family == "clayton":
        ratio = -np.expm1(theta * np.log(inner))
        terms = [inner * special.binom(1 / theta + k - 1, k) * ratio**k for k in orders]
    elif family == "gumbel":
        series = [-np.log(inner) * np.abs(special.binom(1 / theta, k)) for k in orders]
        terms = [inner * term for term in _exp_series(series)]
    else:  # both are functions of 1 - w exp(sz)
        log_rest = -theta * inner if family == "frank" else theta * np.log1p(-inner)
        s, odds = _generator(inner, family, theta), np.expm1(-log_rest)
        series = _minus_log_series([odds * s**k / special.factorial(k) for k in orders])
        if family == "frank":
            terms = [term / theta for term in series]
        else:
            terms = [(inner - 1) * term for term in _exp_series([-h / theta for h in series])]
    return np.where(
        (level <= 0) | (level >= 1), np.clip(level, 0, 1), np.minimum(inner + sum(terms), 1)
    )


def _exp_series(series: list[Array]) -> list[Array]:
    """Coefficients of z, z², ... in exp(a₁z + a₂z² + ...)."""
    terms: list[Array] = [np.ones(())]
    for n in range(1, len(series) + 1):
        terms.append(sum(k * series[k - 1] * terms[n - k] for k in range(1, n + 1)) / np.array(n))
    return terms[1:]


def _minus_log_series(series: list[Array]) -> list[Array]:
    """Coefficients of z, z², ... in -ln(1 - a₁z - a₂z² - ...)."""
    terms: list[Array] = []
    for n in range(1, len(series) + 1):
        terms.append(
            series[n - 1] + sum(k * terms[k - 1] * series[n - k - 1] for k in range(1, n)) / n
        )
    return terms


def _log1mexp(x: Array) -> Array:
    """ln(1 - exp(-x)), accurate at both ends."""
    with np.errstate(divide="ignore"):
        return np.where(x < 0.7, np.log(-np.expm1(-x)), np.log1p(-np.exp(-x)))


def _generator(u: Array, family: str, theta: Array) -> Array:
    if family == "clayton":
        return np.expm1(-theta * np.log(u))
    if family == "gumbel":
        return (-np.log(u)) ** theta
    if family == "frank":
        size = np.abs(theta)
        return _log1mexp(size) - _log1mexp(size * u) + np.maximum(-theta, 0) * (1 - u)
    return -_log1mexp(-theta * np.log1p(-u))


def _check_theta(family: str, theta: ArrayLike, dimension: int) -> Array:
    require_choice("family", family, ARCHIMEDEAN)
    value = np.asarray(theta, float)
    size = np.abs(value) if family == "frank" and dimension <= 2 else value
    if (size <= 0 if family in ("clayton", "frank") else size < 1).any():
        raise ValueError(
            "θ must be above 0 for Clayton and Frank, and 1 or more for Gumbel and Joe."
        )
    return value


def archimedean_cdf(u: Array, family: str, theta: ArrayLike) -> Array:
    """C(u₁, ..., u_d), with the variables along the first axis."""
    theta = _check_theta(family, theta, len(u))
    s = _generator(u, family, theta).sum(axis=0)
    if family == "clayton":
        return np.exp(-np.log1p(s) / theta)
    if family == "gumbel":
        return np.exp(-(s ** (1 / theta)))
    if family == "frank":
        size = np.abs(theta)
        rest = s - _log1mexp(size)
        return np.where(theta > 0, -_log1mexp(rest), np.logaddexp(0, size - rest)) / size
    return -np.expm1(_log1mexp(s) / theta)


def theta_from_tau(family: str, tau: ArrayLike) -> Array:
    """The parameter of the Archimedean copula that has a given Kendall's τ.

    Parameters
    ----------
    family
        "clayton", "gumbel", "frank" or "joe".
    tau
        One value or an array. It is held within 0.001 and 0.89, which all four families reach.

    Returns
    -------
    θ, shaped like `tau`.
    """
    require_choice("family", family, ARCHIMEDEAN)
    model = pv.Bicop(getattr(pv.BicopFamily, family))
    grid = np.linspace(0.001, 0.89, 890)
    return np.interp(np.asarray(tau), grid, [model.tau_to_parameters(each).item() for each in grid])


def kendall_empirical(t: ArrayLike, joint: Array) -> Array:
    """K at `t` from a sample: the share of the `joint` probabilities at or below it."""
    return np.searchsorted(np.sort(joint), t, side="right") / joint.size


def kendall_simulated(
    t: ArrayLike, copula: pv.Bicop | pv.Vinecop, *, n: int = 20_000, seed: int = 1
) -> Array:
    """The Kendall function of any copula, by counting among quasi-random draws.

    Parameters
    ----------
    t
        Joint probabilities, from 0 to 1.
    copula
        A Bicop or a Vinecop of pyvinecopulib.
    n, seed
        The number of draws, and their seed.

    Returns
    -------
    The share of the draws U at which C(U) is at most `t`.
    """
    draws = copula.sample(n, qrng=True, seeds=[seed])
    if isinstance(copula, pv.Bicop):
        return kendall_empirical(t, copula.cdf(draws))
    return kendall_empirical(t, copula.cdf(draws, N=n, seeds=[seed + 1]))


def kendall_by_quadrature(t: ArrayLike, copulas: Copulas) -> Array:
    """K(t) of an array of bivariate copulas, accurate in 1 - K, which return periods need.

    1 - K(t) is the integral over u > t of P(V > v | u), where v solves C(u, v) = t.
    """
    nodes, weights = np.polynomial.legendre.leggauss(24)
    root = (nodes + 1) / 2  # nodes crowd near u = t, where strong dependence makes a steep rise
    level = np.asarray(t, float)[..., None]
    u, each = level + (1 - level) * root**2, copulas[..., None]
    v = np.broadcast_to(level, np.broadcast_shapes(u.shape, each.theta.shape))
    for _ in range(12):  # Newton's method, from the bound v ≥ t
        slope = np.maximum(each.conditional(u, v, given="v"), 1e-9)
        v = np.clip(v + (level - each.cdf(u, v)) / slope, level, (1 + v) / 2)
    above = 1 - each.conditional(u, v, given="u")
    return 1 - ((1 - level) * above * root * weights).sum(axis=-1)
