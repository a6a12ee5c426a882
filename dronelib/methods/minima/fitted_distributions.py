"""The generalized normal and the GEV, fitted to a histogram of annual extremes.

Parameters are Hosking's (κ, α, ξ), as in Stagge et al.; lmoments3 does the L-moment fits.
"""

from dataclasses import dataclass

import numpy as np
from lmoments3 import distr
from numpy.typing import ArrayLike
from scipy import optimize, special

from dronelib.methods.core.arrays import Array, require_choice

MAXIMA_FAMILIES = {"generalized normal": distr.gno, "GEV": distr.gev}


@dataclass(frozen=True)
class Law:
    r"""A distribution of annual extremes, in the parameters of Hosking and Wallis (1997).

    .. math:: y = -\ln\big(1 - \kappa (x - \xi) / \alpha\big) / \kappa

    is standard normal under the generalized normal, and standard Gumbel under the GEV.

    Parameters
    ----------
    family
        "generalized normal" or "GEV".
    kappa, alpha, xi
        The shape κ, the scale α and the location ξ.
    """

    family: str
    kappa: float
    alpha: float
    xi: float

    @classmethod
    def from_l_moments(cls, family: str, moments: ArrayLike) -> "Law":
        """The member of a `family` whose mean, L-scale and L-skewness are the `moments`."""
        require_choice("family", family, MAXIMA_FAMILIES)
        fit = MAXIMA_FAMILIES[family].lmom_fit(lmom_ratios=list(np.asarray(moments)[:3]))
        return cls(family, fit["c" if family == "GEV" else "k"], fit["scale"], fit["loc"])

    def _bend(self, x: ArrayLike) -> Array:
        z, kappa = (np.asarray(x) - self.xi) / self.alpha, self.kappa or 1e-12
        return -np.log1p(np.maximum(-kappa * z, -1 + 1e-12)) / kappa

    def survival(self, x: ArrayLike) -> Array:
        """P(X > `x`). For annual extremes, one over that is the return period in years."""
        y = self._bend(x)
        return -np.expm1(-np.exp(-y)) if self.family == "GEV" else special.ndtr(-y)

    def quantile(self, p: ArrayLike) -> Array:
        """The x with P(X ≤ x) = `p`."""
        y = -np.log(-np.log(p)) if self.family == "GEV" else special.ndtri(p)
        kappa = self.kappa or 1e-12
        return self.xi - self.alpha * np.expm1(-kappa * y) / kappa

    def log_density(self, x: ArrayLike) -> Array:
        """The logarithm of the density at `x`."""
        y = self._bend(x)
        core = (
            -y - np.exp(np.minimum(-y, 50))
            if self.family == "GEV"
            else -(y**2 + np.log(2 * np.pi)) / 2
        )
        return core + self.kappa * y - np.log(self.alpha)

    def aic(self, centres: Array, counts: Array) -> float:
        """Akaike's criterion, 6 - 2 ln L, for a fine histogram's `centres` and `counts`."""
        return 6 - 2 * float(counts @ self.log_density(centres))

    def sample_histogram(self, centres: Array, size: int, rng: np.random.Generator) -> Array:
        """The counts in fine bins with these `centres`, of `size` values drawn by `rng`."""
        chances = np.exp(self.log_density(centres))
        return rng.multinomial(size, chances / chances.sum())

    def most_likely(self, centres: Array, counts: Array) -> "Law":
        """The likelihood fit to a histogram's `centres` and `counts`, searched from this one."""
        centres, shares = centres[counts > 0], counts[counts > 0] / counts.sum()
        found = optimize.minimize(
            lambda p: Law(self.family, *p).aic(centres, shares),
            [self.kappa, self.alpha, self.xi],
            method="Nelder-Mead",
            bounds=[(-1, 1), (1e-6, None), (None, None)],
            options={"xatol": 1e-6, "fatol": 1e-12, "maxfev": 5000},
        )
        return Law(self.family, *found.x)

    def refitted(self, centres: Array, parts: Array) -> list["Law"]:
        """The likelihood fits to the parts of the histogram that this distribution was fitted to.

        They lie so near that one step of Newton's method reaches each.

        Parameters
        ----------
        centres
            The middle of each bin.
        parts
            The counts over (part, bin).

        Returns
        -------
        A `Law` for each part.
        """
        seen, steps = parts.sum(axis=0) > 0, 1e-4 * np.eye(3)
        shares = parts[:, seen] / parts.sum(axis=1, keepdims=True)

        def slope(point: Array) -> Array:
            """Of each part's mean log-likelihood, over (parameter, part)."""
            up, down = (
                [Law(self.family, *x).log_density(centres[seen]) for x in point + sign * steps]
                for sign in (1, -1)
            )
            return np.subtract(up, down) @ shares.T / 2e-4

        here = np.array([self.kappa, self.alpha, self.xi])
        bend = [(slope(here + step) - slope(here - step)).mean(axis=1) / 2e-4 for step in steps]
        return [Law(self.family, *(here - step)) for step in np.linalg.solve(bend, slope(here)).T]


def histogram_l_moments(centres: Array, counts: Array) -> Array:
    """The mean, the L-scale and the L-skewness of a large sample, from its fine histogram."""
    edges = np.r_[0, counts.cumsum()] / counts.sum()
    first, second, third = (centres @ np.diff(edges**k) / k for k in (1, 2, 3))
    scale = 2 * second - first
    return np.array([first, scale, (6 * third - 6 * second + first) / scale])


def fit_histogram(family: str, centres: Array, counts: Array) -> Law:
    """Fit a distribution by maximum likelihood, with a search that starts from its L-moment fit.

    Parameters
    ----------
    family
        "generalized normal" or "GEV".
    centres, counts
        A fine histogram of the sign-flipped minima, as `simulate_minima` gives it: the middle of
        each bin, and the number of values in it.

    Returns
    -------
    The fitted `Law`.
    """
    start = Law.from_l_moments(family, histogram_l_moments(centres, counts))
    return start.most_likely(centres, counts)


def aic_advantage(law: Law, rival: Law, centres: Array, histograms: Array) -> Array:
    """How much better one distribution fits than another that has as many parameters.

    Parameters
    ----------
    law, rival
        The two distributions.
    centres
        The middle of each bin.
    histograms
        Counts, with the bins along the last axis.

    Returns
    -------
    For each histogram, the rival's AIC less that of `law`, per 1,000 values. Above zero, `law` is
    the better.
    """
    per_value = 2 * (law.log_density(centres) - rival.log_density(centres))
    return 1000 * (histograms @ per_value) / histograms.sum(axis=-1)


def ratio_curves() -> dict[str, Array]:
    """The curves of an L-moment ratio diagram.

    Returns
    -------
    By the name of each of four three-parameter families, an array whose first row is the L-skewness
    and whose second is the L-kurtosis.
    """
    shapes = {
        "generalized normal": (distr.gno, "k", np.linspace(-0.6, 0.3, 60)),
        "GEV": (distr.gev, "c", np.linspace(-0.2, 0.5, 60)),
        "generalized logistic": (distr.glo, "k", np.linspace(-0.3, 0.15, 60)),
        "Pearson III": (distr.pe3, "skew", np.linspace(-0.8, 1.8, 60)),
    }
    return {
        name: np.array([law.lmom_ratios(nmom=4, loc=0, scale=1, **{key: s})[2:] for s in values]).T
        for name, (law, key, values) in shapes.items()
    }
