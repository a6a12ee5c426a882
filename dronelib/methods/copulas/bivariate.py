"""Bivariate copulas, one or a whole array of them, evaluated by pyvinecopulib."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pyvinecopulib as pv
from numpy.typing import ArrayLike

from dronelib.methods.core.arrays import Array, require_choice

FAMILIES = ("gaussian", "student", "clayton", "gumbel", "frank")
EDGE = 1e-10
"""Probabilities are kept this far from 0 and 1, as in pyvinecopulib."""


@dataclass(frozen=True)
class Copulas:
    """Copulas C(u, v) whose fields share one shape, which broadcasts against the arguments.

    `fit_copula` and `Copulas.of` make them. Indexing applies to every field, so
    `copulas[:, None]` evaluates each copula on a row.
    """

    family: Array
    """Position in FAMILIES."""
    rotation: Array
    """Degrees, as in pyvinecopulib; 180 is the survival form."""
    theta: Array
    """θ, or ρ for the Gaussian and the Student t."""
    nu: Array
    """Degrees of freedom; NaN but for the Student t."""
    aic: Array

    @classmethod
    def of(cls, family: str, theta: float, *, nu: float = np.nan, rotation: int = 0) -> "Copulas":
        """One copula from its parameters.

        Parameters
        ----------
        family
            "gaussian", "student", "clayton", "gumbel" or "frank".
        theta
            θ; or the correlation ρ, for the Gaussian and the Student t.
        nu
            The degrees of freedom of the Student t.
        rotation
            0, 90, 180 or 270 degrees, for Clayton and Gumbel. 180 gives the survival form.
        """
        require_choice("family", family, FAMILIES)
        return cls(*map(np.array, (FAMILIES.index(family), rotation, float(theta), nu, np.nan)))

    def __getitem__(self, key: object) -> "Copulas":
        return Copulas(*(np.asarray(field[key]) for field in vars(self).values()))

    @property
    def name(self) -> Array:
        """Such as "Frank", "survival Clayton" or "Gumbel 90°"."""
        titles = ("Gaussian", "Student t", "Clayton", "Gumbel", "Frank")
        forms = {0: "{}", 90: "{} 90°", 180: "survival {}", 270: "{} 270°"}
        describe = np.vectorize(lambda f, r: forms[r].format(titles[f]), otypes=[object])
        return describe(self.family, self.rotation)

    @property
    def tau(self) -> Array:
        """Kendall's τ of the model."""
        return np.vectorize(lambda *spec: _bicop(*spec).tau)(
            self.family, self.rotation, self.theta, self.nu
        )

    def cdf(self, u: ArrayLike, v: ArrayLike) -> Array:
        """C(u, v) = P(U ≤ u, V ≤ v), for probabilities `u` and `v` that broadcast."""
        return self._evaluate("cdf", u, v)

    def pdf(self, u: ArrayLike, v: ArrayLike) -> Array:
        """The density c(u, v), for probabilities `u` and `v` that broadcast."""
        return self._evaluate("pdf", u, v)

    def conditional(self, u: ArrayLike, v: ArrayLike, *, given: str) -> Array:
        r"""The h-function: the distribution of one variable when the other is known.

        .. math:: P(V \le v \mid U = u) = \partial C(u, v) / \partial u

        Parameters
        ----------
        u, v
            Probabilities, which broadcast against each other and the copulas.
        given
            "u" for the formula above, or "v" for P(U ≤ u | V = v).
        """
        require_choice("given", given, ["u", "v"])
        return self._evaluate("hfunc1" if given == "u" else "hfunc2", u, v)

    def quantile_of_v(self, p: ArrayLike, *, given_u: ArrayLike) -> Array:
        """The inverse h-function: the v at which P(V ≤ v | U = `given_u`) equals `p`."""
        return self._evaluate("hinv1", given_u, p)

    def u_behind(self, p: float, *, v: float) -> float:
        """The u at which one copula's P(V ≤ `v` | U = u) is nearest to `p`, within 1e-4."""
        u = np.linspace(1e-4, 1 - 1e-4, 20_000)
        return float(u[np.abs(self.conditional(u, v, given="u") - p).argmin()])

    def _evaluate(self, function: str, u: ArrayLike, v: ArrayLike) -> Array:
        kinds = self.family * 360 + self.rotation
        kind, theta, nu, first, second = np.broadcast_arrays(
            kinds, self.theta, self.nu, np.clip(u, EDGE, 1 - EDGE), np.clip(v, EDGE, 1 - EDGE)
        )
        result = np.full(kind.shape, np.nan)
        known = np.isfinite(theta + first + second)
        for each in np.unique(kinds):
            here = (kind == each) & known
            family, rotation = divmod(int(each), 360)
            if not here.any():
                continue
            if FAMILIES[family] == "frank" and function == "hinv1":
                result[here] = _frank_quantile(first[here], second[here], theta[here])
                continue
            columns = [theta[here], nu[here]] if FAMILIES[family] == "student" else [theta[here]]
            model = pv.Bicop(getattr(pv.BicopFamily, FAMILIES[family]), rotation)
            points = np.array([first[here], second[here]]).T
            result[here] = getattr(model, function)(points, parameters=np.array(columns).T)
        return result


def _bicop(family: int, rotation: int, theta: float, nu: float) -> pv.Bicop:
    parameters = [[theta], [nu]] if FAMILIES[family] == "student" else [[theta]]
    return pv.Bicop(getattr(pv.BicopFamily, FAMILIES[family]), int(rotation), np.array(parameters))


def _frank_quantile(u: Array, p: Array, theta: Array) -> Array:
    """The closed form. pyvinecopulib searches for it, at 30 times the cost of other families."""
    theta = np.where(np.abs(theta) < 1e-6, 1e-6, theta)
    weight = (1 - p) * np.exp(-theta * u)
    return np.log((weight + p) / (weight + p * np.exp(-theta))) / theta


def check_pairs(u: Array, v: Array, families: Sequence[str]) -> None:
    """Refuse what no copula can be fitted to."""
    if not families:
        raise ValueError(f"No copula family was given. Use some of {list(FAMILIES)}.")
    for family in families:
        require_choice("family", family, FAMILIES)
    if u.shape != v.shape or u.shape[-1] < 3:
        raise ValueError(f"A copula needs 3 or more pairs, but u is {u.shape} and v {v.shape}.")
    if not ((u >= 0) & (u <= 1) & (v >= 0) & (v <= 1)).all():
        raise ValueError("A copula is fitted to probabilities: transform to [0, 1] and drop NaN.")


def fit_copula(u: Array, v: Array, families: Sequence[str] = FAMILIES) -> Copulas:
    """Fit a copula by maximum likelihood, and choose its family and rotation by AIC.

    pyvinecopulib does the work, with one call for each sample. For thousands of samples,
    `fit_copulas` is the same estimator and far quicker.

    Parameters
    ----------
    u, v
        Probabilities from 0 to 1, such as `pseudo_observations`, with no NaN. A sample has ten
        pairs or more, along the last axis.
    families
        Some of "gaussian", "student", "clayton", "gumbel" and "frank".

    Returns
    -------
    `Copulas`, with one for each sample.
    """
    check_pairs(u, v, families)
    if u.shape[-1] < 10:
        raise ValueError("pyvinecopulib takes fewer than 10 pairs as independent. Use fit_copulas.")
    controls = pv.FitControlsBicop(
        family_set=[getattr(pv.BicopFamily, family) for family in families],
        selection_criterion="aic",
        preselect_families=False,
    )
    fields = np.full((5, *u.shape[:-1]), np.nan)
    for place in np.ndindex(u.shape[:-1]):
        pairs = np.array([u[place], v[place]]).T
        model = pv.Bicop.from_data(pairs, controls)
        theta, nu = [*model.parameters.ravel(), np.nan][:2]
        family = FAMILIES.index(model.family.name)
        fields[:, *place] = family, model.rotation, theta, nu, model.aic(pairs)
    return from_fields(fields)


def from_fields(fields: Array) -> Copulas:
    """Build copulas from one array with the five fields along its first axis."""
    family, rotation, theta, nu, aic = map(np.asarray, fields)
    return Copulas(family.astype(int), rotation.astype(int), theta, nu, aic)
